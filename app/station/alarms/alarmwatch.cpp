#include "app/station/alarms/alarmwatch.h"

namespace relaydeck {
namespace {

constexpr Millis lookInterval = 1s;
constexpr Millis longestQuietAbsence = 1min;
constexpr Millis settlingTime = 30s;

bool hasAlarmLimits(const ChannelPreferences &preferences)
{
    return preferences.bands.alarmBelow || preferences.bands.alarmAbove;
}

} // namespace

AlarmWatch::AlarmWatch(Alarms &alarms, const AutomationRunner::Parts &parts,
                       const AutomationRunner &automation, const Recorder &recorder)
    : m_alarms(alarms), m_parts(parts), m_automation(automation), m_recorder(recorder)
{
    connect(&parts.boards, &BoardSet::happened, this, &AlarmWatch::handle);
    connect(&alarms, &Alarms::changed, this, &AlarmWatch::wake);
    connect(&automation, &AutomationRunner::statusChanged, this, &AlarmWatch::wake);
    connect(&recorder, &Recorder::troubleChanged, this, [this] {
        if (m_recorder.isFailing() && m_automation.isRunning())
            emit alarm({m_recorder.trouble(), Alarm::Kind::History});
    });
}

// A gauge raises an alarm in its alarm band, and when it can no longer tell whether it is there.
void AlarmWatch::handle(const Event &event)
{
    if (event.kind == EventKind::Link)
        wake();
    if (event.kind == EventKind::Band && event.value == keyOf(Band::Alarm))
        emit alarm({tr("%1 on %2 read %3.").arg(event.name, event.board, event.detail),
                    Alarm::Kind::Band,
                    {},
                    event.boardId,
                    event.channel()});
    if (event.kind != EventKind::Reading || event.value == u"good")
        return;
    const BoardEntry *board = m_parts.store.current().findBoard(event.boardId);
    if (board && hasAlarmLimits(board->preferencesOf(*event.channel())))
        emit alarm({tr("%1 on %2 has no good value. %3").arg(event.name, event.board, event.detail),
                    Alarm::Kind::NoValue,
                    {},
                    event.boardId,
                    event.channel()});
}

void AlarmWatch::wake()
{
    if (!m_timer.isActive())
        m_timer.start(lookInterval);
}

void AlarmWatch::look()
{
    const Instant now = m_parts.boards.clock().now();
    if (!m_automation.isRunning()) {
        m_settledAt.reset();
    } else if (!m_settledAt) {
        m_settledAt = now + settlingTime;
        if (m_recorder.isFailing())
            emit alarm({m_recorder.trouble(), Alarm::Kind::History});
    }
    const bool awaitsABoard = lookForAbsentBoards();
    if (!m_parts.store.current().config().boards.isEmpty() || !m_parts.store.trouble())
        m_alarms.endWhere(std::bind_front(&AlarmWatch::isOver, this));
    if (awaitsABoard || std::ranges::any_of(m_alarms.list(), &Alarm::isActive))
        wake();
}

// Only automation keeps every board online.
bool AlarmWatch::lookForAbsentBoards()
{
    const Instant now = m_parts.boards.clock().now();
    const QHash<QString, Instant> before = std::exchange(m_away, {});
    for (const Device *device : m_parts.boards.devices()) {
        const BoardState &state = device->state();
        if (!m_automation.isRunning() || device->isGuest() || state.isUsable())
            continue;
        Instant &due = m_away[device->id()] = before.value(device->id(), now + longestQuietAbsence);
        if (now < due)
            continue;
        due = Instant::max();
        emit alarm({tr("%1 has been offline for a minute. %2")
                        .arg(device->name(), state.trouble().value_or(Error()).message)
                        .trimmed(),
                    Alarm::Kind::Offline,
                    {},
                    device->id()});
    }
    return std::ranges::any_of(std::as_const(m_away),
                               [](Instant due) { return due != Instant::max(); });
}

bool AlarmWatch::isRuleEnabled(const QString &name) const
{
    return std::ranges::any_of(
        m_parts.store.current().automation().rules,
        [&name](const Rule &rule) { return rule.name == name && rule.enabled; });
}

// The run of a level may take hours, so one that has got under way counts.
bool AlarmWatch::isRuleWell(const QString &name) const
{
    QList<Run> runs = m_parts.log.runsOf(name);
    runs.removeIf([](const Run &run) {
        return run.result != Run::Result::Done && run.result != Run::Result::Running
               && run.result != Run::Result::Failed;
    });
    const Run last = runs.value(0, {.result = Run::Result::Failed});
    return last.result == Run::Result::Done
           || (last.result == Run::Result::Running
               && m_parts.log.memoryOf(name).passing == RuleMemory::Passing::CutShort
               && Millis(last.start.msecsTo(m_parts.boards.clock().wallTime())) > settlingTime);
}

bool AlarmWatch::isOverOnItsBoard(const Alarm &alarm) const
{
    const Device *device = m_parts.boards.find(alarm.board);
    if (!device)
        return !m_parts.store.current().findBoard(alarm.board);
    const BoardState &state = device->state();
    if (!alarm.channel || alarm.channel->index >= state.count(alarm.channel->kind))
        return state.isUsable();
    const Channel &channel = state.channel(*alarm.channel);
    const bool mattersStill = alarm.subject.isEmpty() ? hasAlarmLimits(channel.preferences)
                                                      : isRuleEnabled(alarm.subject);
    return !mattersStill
           || (channel.isKnown()
               && (alarm.kind != Alarm::Kind::Band || channel.band != Band::Alarm));
}

bool AlarmWatch::isOver(const Alarm &alarm) const
{
    using enum Alarm::Kind;
    using Passing = RuleMemory::Passing;
    const bool runs = m_automation.isRunning() && m_parts.log.load().isFinished();
    switch (alarm.kind) {
    case Band:
    case NoValue:
    case Offline:
        return isOverOnItsBoard(alarm);
    case LateOff:
        // After a restart an off is only due at first, and overdue once it has failed again.
        return std::ranges::none_of(m_parts.executor.dueOffs().entriesOf(alarm.board),
                                    std::bind_front(&DueOffs::isDue, &m_parts.executor.dueOffs()));
    case Broken:
        return runs
               && std::ranges::none_of(m_automation.brokenRules() + m_parts.controllers.problems(),
                                       [&alarm](const Problem &problem) {
                                           return problem.alarm().isSameFaultAs(alarm);
                                       });
    case RuleFailed:
        return runs && (!isRuleEnabled(alarm.subject) || isRuleWell(alarm.subject));
    case RuleRests:
        return runs
               && (!isRuleEnabled(alarm.subject)
                   || !QList{Passing::Halted, Passing::Suspended}.contains(
                       m_parts.log.memoryOf(alarm.subject).passing));
    case ControllerBlind:
    case ControllerStuck:
    case Tripped:
    case Paused:
        return runs && m_parts.controllers.isOver(alarm);
    case History:
        return !m_recorder.isFailing() && m_settledAt
               && m_parts.boards.clock().now() > *m_settledAt;
    case Unsent:
        return m_alarms.messenger().isWell(alarm.subject);
    case Incident:
        break;
    }
    return true;
}

} // namespace relaydeck
