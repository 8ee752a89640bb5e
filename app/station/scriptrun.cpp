#include "app/station/scriptrun.h"

#include "app/core/duration.h"
#include "app/core/replies.h"
#include "app/station/conditions.h"
#include "app/station/trigger.h"

namespace relaydeck {
namespace {

constexpr Millis shortestPulseCheck = 10ms;
constexpr Millis longestPulseCheck = 250ms;
constexpr Millis boardCheckInterval = 20ms;
/// Time for the contacts to open between two pulses.
constexpr Millis restBetweenPulses = 50ms;
/// If the commands between two waits take less than this, their time is taken off the second wait.
constexpr Millis longestCatchUp = 250ms;

/// A `wait-for` reads the board that it watches.
Result<Plan> planOf(const Script::Statement &statement, const Executor &executor)
{
    if (const auto *command = std::get_if<Command>(&statement))
        return executor.plan(*command);
    const auto *wait = std::get_if<Script::WaitFor>(&statement);
    if (!wait)
        return Plan();
    if (const std::optional<Subject> subject = subjectOf(wait->when))
        return executor.plan(command::Status{subject->board});
    const Outcome located =
        checkLocationFor(wait->when, executor.workspace().automation().location);
    return located ? Result(Plan()) : located.error();
}

/// Calls the visitor with the place and the plan of each line, until something fails.
Outcome visitPlans(const Script &script, const Executor &executor,
                   const std::function<Outcome(qsizetype, const Plan &)> &visitor)
{
    for (qsizetype place = 0; place < script.lines.size(); ++place) {
        const Result<Plan> plan = planOf(script.lines[place].statement, executor);
        if (const Outcome visited = plan ? visitor(place, *plan) : plan.error(); !visited)
            return Script::errorAt(script.lines[place].number, visited.error());
    }
    return Done();
}

} // namespace

Result<Plan> ScriptRun::plan(const Script &script, const Executor &executor)
{
    Plan whole;
    const Outcome planned = visitPlans(script, executor, [&whole](qsizetype, const Plan &plan) {
        whole += plan;
        return Done();
    });
    return planned ? Result(whole) : planned.error();
}

ScriptRun::ScriptRun(Clock &clock, Executor &executor, Activities &activities, Script script,
                     ActivityPtr activity, OffOnStop undertakes)
    : m_clock(clock),
      m_executor(executor),
      m_activities(activities),
      m_script(std::move(script)),
      m_undertakes(undertakes),
      m_issuer{std::move(activity), clock.now()}
{
    m_issuer.activity->hasLaterSteps = true;
}

Reply ScriptRun::start(const std::shared_ptr<ScriptRun> &run)
{
    Activities &activities = run->m_activities;
    const ActivityPtr activity = run->m_issuer.activity;
    const Reply ended = activities.start(activity, [run, &activities, activity] {
        return activities.attach(*activity, run->run());
    });
    return transformed(&activities, ended, [weak = std::weak_ptr(run)](const Outcome &outcome) {
        const std::shared_ptr<ScriptRun> alive = weak.lock();
        return outcome || !alive
                   ? outcome
                   : Error{outcome.error().kind, outcome.error().message + alive->relaysLeftText()};
    });
}

QString ScriptRun::relaysLeftText() const
{
    QStringList parts;
    for (const auto &[board, relays] : m_issuer.activity->relaysLeft.asKeyValueRange()) {
        if (const Device *device = m_executor.boards().find(board); device && relays.any())
            parts.append(tr("%1/%2 (last seen on: %3)")
                             .arg(device->name(), relays.toText(),
                                  (relays & device->state().relaysOn()).toText()));
    }
    return parts.isEmpty() ? QString()
                           : u' ' + tr("These relays stay as they are: %1.").arg(parts.join(u", "));
}

Task<Outcome> ScriptRun::prepare()
{
    Activity &activity = *m_issuer.activity;
    Plan withLocks;
    const auto note = [&](qsizetype place, const Plan &plan) {
        activity.boards += m_executor.boardsOf(plan);
        const auto *command = std::get_if<Command>(&m_script.lines[place].statement);
        const bool isAllOff = command && std::holds_alternative<command::AllOff>(*command);
        for (const Step &step : plan) {
            if (Guard::dependsOnUnknownState(step))
                withLocks.append(step);
            for (const int index : (isAllOff ? step.device->state().allRelays()
                                             : step.relays.value_or(RelayRequest()).off)
                                       .indices())
                m_lastOffs[{step.device->id(), index}] = place;
        }
        return Done();
    };
    Outcome outcome = visitPlans(m_script, m_executor, note);
    if (!outcome)
        co_return outcome;
    const Reply learning = m_executor.learnLockedRelays(withLocks);
    outcome = co_await learning;

    for (const Instant latest = m_clock.now() + m_patience; m_patience > 0ms;) {
        QStringList missing;
        for (const QString &board : std::as_const(activity.boards)) {
            if (const Device *device = m_executor.boards().find(board);
                device && !device->state().isUsable())
                missing.append(device->name());
        }
        if (missing.isEmpty() || m_clock.now() >= latest) {
            missing.sort();
            if (!missing.isEmpty())
                emit boardsMissing(missing);
            m_issuer.wantedAt = m_clock.now();
            break;
        }
        co_await Sleep(m_clock, boardCheckInterval);
    }
    co_return visitPlans(m_script, m_executor, [this](qsizetype, const Plan &plan) {
        return m_executor.guard().check(plan);
    });
}

Task<Outcome> ScriptRun::run()
{
    Outcome outcome = co_await prepare();
    ActivityInfo &info = m_issuer.activity->info;

    std::optional<command::Pulse> lastPulse;
    const double total = m_script.stepCount();
    double done = 0;
    for (ScriptCursor cursor(m_script);
         outcome && !cursor.isAtEnd() && !m_issuer.activity->stopReason; cursor.advance()) {
        const Script::Line &line = cursor.line();
        std::tie(info.round, info.rounds) = cursor.round();
        info.line = line.number;
        info.share = done++ / total;
        m_activities.noteProgress();
        if (const auto *command = std::get_if<Command>(&line.statement)) {
            outcome = co_await runCommand(cursor.place());
            if (const auto *pulse = std::get_if<command::Pulse>(command))
                lastPulse = *pulse;
            if (outcome)
                emit lineDone(*command, *outcome);
        } else if (const auto *pause = std::get_if<Script::Wait>(&line.statement)) {
            outcome = co_await wait(pause->duration);
        } else if (const auto *until = std::get_if<Script::WaitFor>(&line.statement)) {
            Task<Outcome> waiting = waitFor(*until);
            outcome = co_await std::move(waiting);
        } else if (std::holds_alternative<Script::End>(line.statement)) {
            co_await Sleep(m_clock, 0ms); // Even an empty loop lets the event loop turn.
        }
        if (!outcome) {
            const QString round =
                info.rounds > 0
                    ? u' ' + tr("That was in round %1 of %2.").arg(info.round).arg(info.rounds)
                    : QString();
            co_return Script::errorAt(line.number,
                                      {outcome.error().kind, outcome.error().message + round});
        }
    }
    if (outcome && m_outlastsPulses && lastPulse && pulseLeft(lastPulse->relays)) {
        m_pulse = lastPulse;
        emit startedWaiting();
        outcome = co_await awaitPulses(lastPulse->relays);
        m_pulse.reset();
    }
    co_return outcome ? Done() : outcome;
}

Task<Outcome> ScriptRun::wait(Millis duration)
{
    // Counted from the end of the last wait, so that a thousand rounds do not drift.
    const Instant now = m_clock.now();
    const bool onTime = m_waitEnd && now - *m_waitEnd <= std::min(longestCatchUp, duration / 2);
    startWait(duration, onTime ? *m_waitEnd : now);
    emit startedWaiting();
    do {
        co_await Sleep(m_clock, *m_waitEnd - m_clock.now());
    } while (m_clock.now() < *m_waitEnd);
    m_wait.reset();
    m_issuer.activity->info.end.reset();
    m_issuer.wantedAt = *m_waitEnd;
    co_return Done();
}

Task<Outcome> ScriptRun::waitFor(Script::WaitFor wanted)
{
    BoardSet &boards = m_executor.boards();
    const std::optional<Subject> subject = subjectOf(wanted.when);
    if (Device *device = subject ? boards.find(subject->board) : nullptr)
        device->keepEverythingRead();
    const Promise<Outcome> end;
    const Trigger trigger(boards, wanted.when, m_executor.workspace().automation().location,
                          Trigger::Counts::PresentState);
    connect(&trigger, &Trigger::fired, this, [end] { end.finish(Done()); });
    connect(&trigger, &Trigger::missed, this,
            [end](const QString &reason) { end.finish(Error::late(reason)); });
    m_timeout.emplace(m_clock, [this, end, wanted, subject] {
        const QString found =
            subject ? u' ' + remarkOf(checkCondition(wanted.when, m_executor.boards())) : QString();
        end.finish(Error::rejected(
            (tr("\"%1\" did not come within %2.").arg(wanted.text, formatDuration(*wanted.timeout))
             + found)
                .trimmed()));
    });
    if (wanted.timeout)
        startWait(*wanted.timeout, m_clock.now());
    emit startedWaiting();
    const Reply ending = end.future();
    const Outcome outcome = co_await ending;
    m_timeout.reset();
    m_wait.reset();
    m_waitEnd.reset();
    m_issuer.activity->info.end.reset();
    m_issuer.wantedAt = m_clock.now();
    co_await Sleep(m_clock, 0ms); // Let the reporting board's code return first.
    co_return outcome;
}

void ScriptRun::startWait(Millis length, Instant from)
{
    ActivityInfo &info = m_issuer.activity->info;
    m_wait = info.length = length;
    info.end = m_waitEnd = from + length;
    if (m_timeout)
        m_timeout->startAt(*m_waitEnd);
    m_activities.noteProgress();
}

void ScriptRun::restartWait()
{
    if (m_wait) {
        startWait(*m_wait, m_clock.now());
    } else if (m_pulse) {
        m_issuer.wantedAt = m_clock.now();
        m_reply = m_executor.perform(*m_pulse, m_issuer);
    }
}

std::optional<Millis> ScriptRun::pulseLeft(const ChannelList &relays) const
{
    std::optional<Millis> left;
    for (const BoardChannels &part : relays) {
        const Device *device = m_executor.boards().find(part.board);
        for (const int index :
             device ? (part.channels & m_pulsed.value(part.board)).indices() : QList<int>()) {
            if (const std::optional<Countdown> &timer = device->state().relay(index).countdown();
                timer && !timer->switchesOn)
                left = std::max(left.value_or(0ms), timer->remaining(m_clock.now()));
        }
    }
    return left;
}

// Waits for the latest command's reply, and for this script's pulses on these relays to end.
Task<Outcome> ScriptRun::awaitPulses(ChannelList relays)
{
    for (;;) {
        const Reply reply = m_reply;
        [[maybe_unused]] const Outcome perhapsOvertaken = co_await reply;
        if (!m_reply.isFinished())
            continue;
        const std::optional<Millis> left = pulseLeft(relays);
        ActivityInfo &info = m_issuer.activity->info;
        if (!m_reply.result() || !left) {
            info.end.reset();
            co_return m_reply.result();
        }
        if (const Instant end = m_clock.now() + *left; *left > 0ms && info.end != end) {
            info.end = end;
            info.length = *left;
            m_activities.noteProgress();
        }
        // Poll, since a button or another command may end the pulse early.
        const Millis pause = std::clamp(*left, shortestPulseCheck, longestPulseCheck);
        m_issuer.wantedAt = m_clock.now() + pause;
        co_await Sleep(m_clock, pause);
    }
}

void ScriptRun::noteUse(qsizetype place, const Plan &plan)
{
    m_issuer.offIfCutShort.clear();
    for (const Step &step : plan) {
        if (!step.relays)
            continue;
        const QString &board = step.device->id();
        RelayMask &offIfCutShort = m_issuer.offIfCutShort[board];
        for (const int index : step.relays->on.indices()) {
            const auto off = m_lastOffs.find({board, index});
            offIfCutShort.set(index, m_undertakes == OffOnStop::Everything
                                         || (m_undertakes != OffOnStop::Nothing
                                             && off != m_lastOffs.end() && off->second > place));
        }
        m_issuer.activity->relaysLeft[board] |= m_undertakes == OffOnStop::Nothing
                                                    ? step.relays->on | step.relays->off
                                                    : step.relays->on - offIfCutShort;
    }
}

Task<Outcome> ScriptRun::runCommand(qsizetype place)
{
    const Command command = std::get<Command>(m_script.lines.at(place).statement);
    const auto *pulse = std::get_if<command::Pulse>(&command);
    if (pulse) {
        // Wait for the script's earlier pulse on these relays to end: a second pulse would only
        // prolong it.
        const Outcome earlier = co_await awaitPulses(pulse->relays);
        if (!earlier)
            co_return earlier;
        bool mustRest = false;
        for (const BoardChannels &part : pulse->relays) {
            mustRest = mustRest || (m_pulsed.value(part.board) & part.channels).any();
            m_pulsed[part.board] |= part.channels;
        }
        if (mustRest)
            co_await Sleep(m_clock, restBetweenPulses);
    }
    const Result<Plan> steps = m_executor.plan(command);
    noteUse(place, steps ? *steps : Plan());
    const bool waits = pulse && steps && std::ranges::any_of(*steps, [](const Step &step) {
                           return RelayWriter::computerTimes(*step.device, *step.relays);
                       });
    m_reply = m_executor.perform(command, m_issuer);
    if (waits) {
        m_pulse = *pulse;
        emit startedWaiting();
    }
    const ChannelList none;
    const Instant started = m_clock.now();
    const Outcome outcome = co_await awaitPulses(none);
    m_pulse.reset();
    if (waits)
        m_issuer.wantedAt = started + *pulse->length;
    co_return outcome;
}

} // namespace relaydeck
