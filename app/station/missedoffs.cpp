#include "app/station/missedoffs.h"

#include "app/station/clocktrigger.h"
#include "app/station/conditions.h"

namespace relaydeck {
namespace {

/// Every schedule has fired within so many days, the sun permitting.
constexpr int daysToLookBack = 8;
/// A clock that loses more than this between two looks has been set back.
constexpr Millis leastStepBack = 5s;
constexpr Millis conditionCheck = 1s;

} // namespace

MissedOffs::MissedOffs(Executor &executor, RunLog &log) : m_executor(executor), m_log(log)
{
    connect(&executor.boards(), &BoardSet::happened, this, &MissedOffs::handle);
}

void MissedOffs::setRules(const QList<ScheduledRule> &rules)
{
    m_rules = rules;
    if (std::ranges::all_of(rules, &Outputs::isEmpty, &ScheduledRule::leftOff)) {
        m_timer.stop();
        m_lookedAt.reset();
    } else if (!m_timer.isActive()) {
        m_log.load().then(this, [this](const Outcome &) { m_timer.start(0ms); });
    }
}

// Every station follows the outputs, since a command may take one over while no rules run.
void MissedOffs::handle(const Event &event)
{
    const bool isOutput = event.kind == EventKind::Relay || event.kind == EventKind::AnalogOutput;
    if (!isOutput || m_executor.workspace().automation().rules.isEmpty())
        return;
    const bool isOn = event.value == u"on" || event.value.toDouble() != 0;
    if (isOn
        && (event.learnedAtConnect || event.cause == Cause::Connect
            || event.cause == Cause::Declared))
        return;
    const Bank bank{event.boardId, event.channel()->kind};
    const int index = event.channel()->index;
    const bool isLeftOn = isOn && event.cause == Cause::Rule
                          && std::ranges::any_of(m_rules, [&](const ScheduledRule &rule) {
                                 return rule.leftOff.value(bank).has(index);
                             });
    m_log.load().then(
        this, [this, isLeftOn, output = Outputs{{bank, RelayMask::only(index)}}](const Outcome &) {
            m_log.setLeftOn(isLeftOn ? m_log.leftOn() | output : m_log.leftOn() - output);
        });
}

void MissedOffs::lookAtClock()
{
    const Clock &clock = m_executor.boards().clock();
    const QDateTime now = clock.wallTime();
    const QDateTime before = m_log.watchedUntil().isValid() ? m_log.watchedUntil() : now;
    const Millis passed(before.msecsTo(now));
    const std::optional<Instant> lookedAt = std::exchange(m_lookedAt, clock.now());
    m_log.setWatchedUntil(now, std::ranges::any_of(m_rules, [&](const ScheduledRule &rule) {
                              return !(rule.leftOff & m_log.leftOn()).isEmpty()
                                     && lastFiring(rule, before, now).isValid();
                          }));

    if (passed < clock.now() - lookedAt.value_or(clock.now()) - leastStepBack)
        catchUp(m_log.leftOn(), now.addDays(-daysToLookBack), now);
    else if (!lookedAt || passed >= ClockTrigger::grace || m_isBehind)
        catchUp(m_log.leftOn(), before, now);
    else
        catchUp(m_heldUp | heldUp(), before, now);
    m_heldUp = heldUp();
    m_isBehind = std::ranges::any_of(m_rules, [&](const ScheduledRule &rule) {
        const QDateTime last = m_log.lastDueOf(rule.name).value_or(now);
        return now < last && last < now.addDays(1);
    });

    bool isUndecided = false;
    for (const ScheduledRule &rule : std::as_const(m_rules)) {
        const Outputs waiting = settle(rule);
        m_log.setMissedOffs(rule.name, waiting);
        isUndecided = isUndecided || !waiting.isEmpty();
    }
    m_timer.start(isUndecided ? conditionCheck : ClockTrigger::checkInterval);
}

// Invalid if the rule has no firing after `from`, up to and including `to`.
QDateTime MissedOffs::lastFiring(const ScheduledRule &rule, const QDateTime &from,
                                 const QDateTime &to) const
{
    const Site site{m_executor.boards().clock().timeZone(),
                    m_executor.workspace().automation().location};
    const auto *interval = std::get_if<Interval>(&rule.when);
    const QDateTime earliest =
        interval ? to.addMSecs(-interval->period.count()) : to.addDays(-daysToLookBack);
    QDateTime last;
    for (QDateTime next = nextFiring(rule.when, std::max(from, earliest), site);
         next.isValid() && next <= to; next = nextFiring(rule.when, next, site)) {
        if (std::ranges::none_of(rule.conditions, [&](const When &condition) {
                const auto *between = std::get_if<when::Between>(&condition);
                return between && !between->includes(next, site);
            }))
            last = next;
    }
    return last;
}

Outputs MissedOffs::heldUp() const
{
    if (m_executor.workspace().automation().rulesPaused)
        return m_log.leftOn();
    Outputs locked;
    for (const Bank &bank : m_log.leftOn().keys()) {
        if (const Device *device = m_executor.boards().find(bank.board))
            locked[{bank.board}] = device->state().lockedRelays();
    }
    return m_log.leftOn() & locked;
}

void MissedOffs::catchUp(const Outputs &chosen, const QDateTime &from, const QDateTime &to)
{
    for (const auto &[bank, outputs] : chosen.asKeyValueRange()) {
        for (const int index : outputs.indices()) {
            const ScheduledRule *latest = nullptr;
            QDateTime latestTime = from;
            for (const ScheduledRule &rule : std::as_const(m_rules)) {
                const QDateTime time =
                    rule.switched.value(bank).has(index) ? lastFiring(rule, from, to) : QDateTime();
                if (time.isValid() && time > latestTime)
                    std::tie(latest, latestTime) = std::pair(&rule, time);
            }
            if (!latest)
                continue;
            const Outputs output{{bank, RelayMask::only(index)}};
            for (const ScheduledRule &rule : std::as_const(m_rules)) {
                const Outputs missed = m_log.missedOffsOf(rule.name);
                m_log.setMissedOffs(rule.name, &rule == latest ? missed | (output & rule.leftOff)
                                                               : missed - output);
            }
        }
    }
}

Outputs MissedOffs::settle(const ScheduledRule &rule)
{
    Outputs missed = m_log.missedOffsOf(rule.name) & rule.leftOff;
    Outputs due = missed - m_heldUp;
    if (due.isEmpty())
        return missed;
    for (const When &condition : rule.conditions) {
        const Outcome met = subjectOf(condition)
                                ? checkCondition(condition, Surroundings::of(m_executor.boards()))
                                : Done();
        if (!met)
            return met.error().kind == Error::Kind::Rejected ? missed - due : missed;
    }
    due.removeIf(
        [this](const auto &entry) { return !m_executor.boards().find(entry.key().board); });
    sendLateOffs(m_executor, due, rule.name);
    return missed - due;
}

void sendLateOffs(Executor &executor, const Outputs &outputs, const QString &rule)
{
    for (const auto &[bank, wanted] : outputs.asKeyValueRange()) {
        const Device *device = executor.boards().find(bank.board);
        if (!device)
            continue;
        const BoardState &state = device->state();
        DueOffs::Entry off{{bank, wanted, DueOff::Reason::Command, state.now(), state.now()}};
        if (bank.kind == ChannelKind::Relay)
            off.outputs -= state.lockedRelays() | state.normallyClosedRelays();
        off.origin = {Cause::Rule, MissedOffs::tr("%1, late").arg(Rule::authorOf(rule)), {rule}};
        off.stamp = executor.dueOffs().newStamp();
        if (off.outputs.any())
            executor.dueOffs().add(off);
    }
}

} // namespace relaydeck
