#include "app/station/rulerunner.h"

#include "app/command/sentence.h"
#include "app/station/conditions.h"
#include "app/station/missedoffs.h"

namespace relaydeck {
namespace {

/// How often a standing trigger that cannot run yet is looked at again.
constexpr Millis passingCheck = 1s;
constexpr Millis longestRetryPause = 30s;
/// A crash and a clock set back may repeat a firing of a shorter interval. That spares an SD card.
constexpr Millis shortestNotedInterval = 1min;

} // namespace

RuleRunner::RuleRunner(Parts parts, Rule rule, Result<CompiledRule> compiled)
    : m_parts(std::move(parts)), m_rule(std::move(rule)), m_compiled(std::move(compiled))
{
    update(m_rule, m_compiled);
}

void RuleRunner::update(const Rule &rule, const Result<CompiledRule> &compiled)
{
    m_rule = rule;
    m_compiled = compiled;
    if (compiled && compiled->effects)
        m_effects = *compiled->effects;
}

void RuleRunner::arm()
{
    m_isArmed = true;
    m_isStoppedAsLoop = false;
    m_attempts = {};
    m_clockTrigger.reset();
    m_stateTrigger.reset();
    m_pressTrigger.reset();
    if (const auto *press = std::get_if<when::Pressed>(&m_compiled->when))
        return watchPresses(*press);
    // A link's trigger remembers nothing, and must not miss a board that is quicker than the file.
    if (std::holds_alternative<when::Link>(m_compiled->when))
        return watchState();
    m_parts.log.load().then(this, [this](const Outcome &) {
        if (m_isArmed)
            subjectOf(m_compiled->when) ? watchState() : watchClock();
    });
}

void RuleRunner::watchClock()
{
    const ClockTrigger *trigger = &m_clockTrigger.emplace(
        boards().clock(), m_compiled->when, m_parts.executor.workspace().automation().location,
        m_parts.log.lastDueOf(m_rule.name).value_or(QDateTime()));
    connect(trigger, &ClockTrigger::fired, this, [this](const QDateTime &due) {
        m_parts.log.noteDue(m_rule.name, due);
        const auto *interval = std::get_if<Interval>(&m_compiled->when);
        const bool mustNotRepeat =
            mayStartALoad() && (!interval || interval->period >= shortestNotedInterval);
        fire({.noted = mustNotRepeat ? m_parts.log.saveAtOnce() : Reply::ready(Done())});
    });
    connect(trigger, &ClockTrigger::missed, this, [this](const QString &reason) {
        if (!isPaused())
            skip(reason);
    });
}

void RuleRunner::watchState()
{
    const RuleMemory known = memory();
    std::optional<bool> lastState = known.lastState;
    if (isStanding() && known.passing != Passing::Unknown && known.passing != Passing::NotRun)
        lastState = true;
    const StateTrigger *trigger = &m_stateTrigger.emplace(boards(), m_compiled->when, lastState);
    if (isStanding() && !mayStartALoad())
        m_stateTrigger->countDoubtAsOn();
    connect(trigger, &StateTrigger::changed, this,
            isStanding() ? &RuleRunner::handlePassing : &RuleRunner::handleChange);
    connect(trigger, &StateTrigger::becameTrue, this, [this] {
        if (isStanding())
            wake();
        else if (lastingOf(m_compiled->when) > 0ms && !m_isCancelled)
            fire({});
    });
    connect(trigger, &StateTrigger::wentMissing, this, [this](const QString &reason) {
        // A run that waits for the value reports its own failure.
        if (!std::holds_alternative<when::Crosses>(m_compiled->when) || m_run || isPaused())
            return;
        const Subject gauge = *subjectOf(m_compiled->when);
        emit alarm({tr("Rule \"%1\" cannot watch its level. %2").arg(m_rule.name, reason),
                    Alarm::Kind::NoValue, m_rule.name, gauge.board, gauge.channel});
    });
}

void RuleRunner::watchPresses(const when::Pressed &press)
{
    const When twice = when::Pressed{press.board, press.index, when::Pressed::Kind::Double};
    connect(&m_pressTrigger.emplace(boards(), press, std::bind_front(m_parts.isListenedFor, twice)),
            &PressTrigger::fired, this, [this] { fire({}); });
}

// Only a rule with offs to send makes up for a change that it has missed.
bool RuleRunner::remembersItsState() const
{
    return std::holds_alternative<when::Changes>(m_compiled->when) && !isStanding()
           && (!mayStartALoad() || !m_effects.leftOff().isEmpty());
}

void RuleRunner::handleChange(const StateTrigger::Change &change)
{
    using Kind = StateTrigger::Change::Kind;
    const bool state = *m_stateTrigger->state();
    const auto *channel = std::get_if<when::Changes>(&m_compiled->when);
    m_isCancelled = false;
    if (isPaused()) // The change is found when the rules are resumed.
        return;
    const Outputs offs = m_effects.leftOff();
    if (remembersItsState())
        remember({.lastState = state});

    const bool isMet = state || (channel && !channel->to);
    const bool isLate = change.kind == Kind::Found && channel;
    // A loss is no change of a value, so it has no event to be seen by.
    const bool isSeen =
        change.kind == Kind::Seen || std::holds_alternative<when::Lost>(m_compiled->when);
    if (!isMet || (!isSeen && !isLate) || lastingOf(m_compiled->when) > 0ms)
        return;
    // A press that is found late must not open a gate, but a float switch must still stop a pump.
    if (isLate && mayStartALoad()) {
        if (!offs.isEmpty() && meetsConditions(true)) {
            sendLateOffs(m_parts.executor, offs, m_rule.name);
            skip(tr("Its trigger was found late, so only its offs were sent."));
        }
        return;
    }
    if (change.isAllOff && mayStartALoad())
        m_parts.log.noteSkipped(m_rule.name, tr("All off starts nothing that switches on."));
    else
        fire({change.ruleChain, change.isAllOff});
}

void RuleRunner::handlePassing(const StateTrigger::Change &change)
{
    if (m_stateTrigger->state() == false) {
        m_attempts = {};
        remember({Passing::NotRun});
    } else if (change.isAllOff && mayStartALoad()) {
        m_attempts.hasToldOfHalt = true;
        remember({Passing::Suspended});
    } else if (memory().passing == Passing::Unknown) {
        // An earlier version may have run the rule for this very passing.
        const bool isHarmless =
            !mayStartALoad() && !std::holds_alternative<when::Crosses>(m_compiled->when);
        remember({isHarmless ? Passing::NotRun : Passing::Halted});
        if (!isHarmless)
            m_parts.log.noteSkipped(
                m_rule.name, tr("Its trigger was met already when the rule was first read."));
    }
}

void RuleRunner::noteAllOff(const QSet<QString> &boards, bool isEverywhere)
{
    if (!m_isArmed || (!isEverywhere && !m_effects.boards.intersects(boards)))
        return;
    skipWaiting(tr("All off cancelled it before it ran."));
    if (!mayStartALoad() || m_run || !m_stateTrigger || m_stateTrigger->state() != true)
        return;
    m_isCancelled = true;
    if (const RuleMemory known = memory();
        isStanding() && (known.passing == Passing::NotRun || known.passing == Passing::CutShort))
        remember({Passing::Suspended, known.progress});
}

Reply RuleRunner::stop(const QString &reason)
{
    skipWaiting(reason);
    if (!m_activity)
        return Reply::ready(Done());
    return m_parts.activities.stop(
        [running = m_activity.get()](const Activity &activity) { return &activity == running; },
        Error::cancelled(reason));
}

Reply RuleRunner::retire(const QString &reason)
{
    if (std::exchange(m_isArmed, false) && m_run && memory().passing == Passing::CutShort)
        remember({Passing::CutShort, m_run->progress()});
    m_clockTrigger.reset();
    m_stateTrigger.reset();
    m_pressTrigger.reset();
    m_held.reset();
    return stop(reason);
}

void RuleRunner::fire(Firing firing)
{
    if (m_isStoppedAsLoop || isPaused())
        return;
    if (firing.chain.size() > longestChain && firing.chain.contains(m_rule.name)) {
        m_isStoppedAsLoop = true;
        m_waiting.clear();
        const QString text = tr("Rules are triggering each other, so \"%1\" was stopped: change it "
                                "to start it again.")
                                 .arg(m_rule.name);
        record(u"failed"_s, text);
        m_parts.log.follow(RunLog::Kind::Rule, m_rule.name, Reply::ready(Error::unsafe(text)));
        Alarm broken = Problem{ItemKind::Rule, m_rule.name}.alarm();
        broken.text = text;
        emit alarm(broken);
        emit stoppedAsLoop();
    } else if (m_waiting.size() >= mostWaitingFirings) {
        skip(tr("%1 firings were already waiting.").arg(mostWaitingFirings));
    } else {
        firing.time = boards().clock().now();
        // Deferred, since a board's code is still on the stack.
        m_waiting.emplace_back(firing).noted.then(this, [this](const Outcome &) { wake(); });
    }
}

void RuleRunner::dispatch()
{
    const std::shared_ptr<RuleRunner> alive = shared_from_this();
    if (!m_isArmed || !m_compiled->effects)
        return;
    if (const std::optional<bool> known = memory().lastState;
        m_stateTrigger && m_stateTrigger->state().has_value() && m_stateTrigger->state() != known
        && remembersItsState())
        handleChange(
            {known ? StateTrigger::Change::Kind::Found : StateTrigger::Change::Kind::First});
    const auto hasFiring = [this] {
        return !m_waiting.empty() && m_waiting.front().noted.isFinished();
    };
    while (!m_run && hasFiring()) {
        const Firing firing = m_waiting.front();
        if (takeFiring())
            start(firing);
    }
    if (m_stateTrigger && isStanding() && m_stateTrigger->isTrue() && !isPaused())
        considerPassing();
    if (!m_run || !hasFiring() || m_activity->stopReason)
        return;

    // Whatever has fired the rule again has not taken its offs from it.
    m_run->reclaimOffs();
    const Rule::Again again = m_rule.again.value_or(Rule::Again::Queue);
    if (!m_run->isWaiting() || again == Rule::Again::Queue)
        return;
    if (again == Rule::Again::Ignore)
        skipWaiting(tr("It was still running."));
    bool restarts = false;
    while (hasFiring())
        restarts = takeFiring() || restarts;
    if (restarts)
        m_run->restartWait();
}

void RuleRunner::considerPassing()
{
    const RuleMemory known = memory();
    if (known.passing == Passing::Halted || known.passing == Passing::Suspended) {
        const QString text =
            known.passing == Passing::Suspended
                ? tr("Rule \"%1\" is not tried again after All off, although %2. Enable it again "
                     "to run it now.")
                : tr("Rule \"%1\" is not tried again, although %2: it has timed out, was stopped, "
                     "or was found so at its first reading. Enable it again to run it now.");
        if (mayStartALoad() && !std::exchange(m_attempts.hasToldOfHalt, true))
            emit alarm({text.arg(m_rule.name, stateInWords(m_compiled->when,
                                                           m_parts.executor.workspace().catalog())),
                        Alarm::Kind::RuleRests, m_rule.name});
        return;
    }
    if (m_run && known.passing == Passing::NotRun) {
        remember({Passing::CutShort, m_progress});
        fire({});
    }
    if (m_run || (known.passing != Passing::NotRun && known.passing != Passing::CutShort))
        return;

    const Instant now = boards().clock().now();
    const bool isBlocked = now < m_attempts.next || (m_attempts.obstacle && m_attempts.obstacle());
    if (isBlocked || !meetsConditions(!std::exchange(m_attempts.hasNotedSkip, true)))
        m_dispatchTimer.start(passingCheck);
    else
        start({}, known.progress);
}

/// Takes the first firing that waits. False if it has been skipped.
bool RuleRunner::takeFiring()
{
    const Instant time = m_waiting.front().time;
    m_waiting.pop_front();
    if (!boards().clock().hasOverslept(time))
        return meetsConditions(true);
    skip(tr("The computer has slept since it fired."));
    return false;
}

// A false condition is ordinary, and shows only among the rule's runs. A missing value is an alarm.
bool RuleRunner::meetsConditions(bool notesSkip)
{
    const Surroundings surroundings =
        Surroundings::of(boards(), m_parts.executor.workspace().automation().location);
    for (const When &condition : std::as_const(m_compiled->conditions)) {
        const Outcome met = checkCondition(condition, surroundings);
        if (met)
            continue;
        const std::optional<Subject> subject = subjectOf(condition);
        const Device *device = subject ? boards().find(subject->board) : nullptr;
        const bool isMissing = met.error().kind == Error::Kind::Unreachable && device
                               && device->state().link() != LinkState::Connecting;
        const Channel *channel = isMissing ? surroundings.channelOf(*subject) : nullptr;
        const std::optional<Instant> gap = channel ? std::optional(channel->since) : std::nullopt;
        if (std::exchange(m_toldGap, gap) != gap && gap) {
            skip(met.error().message);
            emit alarm({tr("Rule \"%1\" cannot check its condition, and does not run. %2")
                            .arg(m_rule.name, met.error().message),
                        Alarm::Kind::NoValue, m_rule.name, subject->board, subject->channel});
        } else if (notesSkip) {
            m_parts.log.noteSkipped(m_rule.name, met.error().message);
        }
        return false;
    }
    m_toldGap.reset();
    return true;
}

void RuleRunner::start(const Firing &firing, const RunProgress &progress)
{
    m_activity = std::make_shared<Activity>(
        Activity{.info = {.kind = ActivityKind::Rule,
                          .description = m_rule.name,
                          .owner = tr("the station")},
                 .origin = {Cause::Rule, Rule::authorOf(m_rule.name),
                            firing.chain + QStringList{m_rule.name}, firing.isOfAllOff}});
    const auto run = m_run = std::make_shared<ScriptRun>(
        boards().clock(), m_parts.executor, m_parts.activities,
        Future<Result<Script>>::ready(m_compiled->script), m_activity,
        m_rule.offWhenStopped ? OffOnStop::WhatItSwitchesOffLater : OffOnStop::Nothing);
    if (m_rule.again.value_or(Rule::Again::Queue) != Rule::Again::Queue)
        run->outlastPulses();
    if (isStanding()) {
        m_progress = progress;
        if (m_stateTrigger && m_stateTrigger->state() == true)
            remember({Passing::CutShort, progress});
        run->resumeFrom(progress, [&log = m_parts.log] { return log.saveAtOnce(); });
        connect(run.get(), &ScriptRun::progressed, this, [this](const RunProgress &reached) {
            m_progress = reached;
            if (m_isArmed && memory().passing == Passing::CutShort)
                remember({Passing::CutShort, reached});
        });
    }
    connect(run.get(), &ScriptRun::startedWaiting, this, &RuleRunner::wake);
    connect(run.get(), &ScriptRun::watching, this, &RuleRunner::watchHeldRelays);

    const Reply running = ScriptRun::start(run);
    m_parts.log.follow(RunLog::Kind::Rule, m_rule.name, running);
    running.then(this,
                 [alive = shared_from_this()](const Outcome &outcome) { alive->finish(outcome); });
}

void RuleRunner::watchHeldRelays(const std::optional<Subject> &awaited)
{
    m_held.reset();
    if (!awaited || !awaited->channel)
        return;
    m_held = std::make_unique<HeldRelays>(boards(), m_activity->switchedOn,
                                          [this, board = awaited->board](const QString &rule) {
                                              return m_parts.firesWhenOffline(rule, board);
                                          });
    // Queued, since the end of the run destroys the sender.
    connect(
        m_held.get(), &HeldRelays::dropped, this,
        [this, activity = m_activity](const QString &reason, bool isUnexplained) {
            if (activity->stopReason)
                return;
            m_attempts.unexplainedOffs += isUnexplained ? 1 : 0;
            m_parts.activities.stop(
                [&activity](const Activity &running) { return &running == activity.get(); },
                Error::unreachable(reason));
        },
        Qt::QueuedConnection);
    if (awaited->channel->kind != ChannelKind::AnalogInput)
        return;
    connect(m_held.get(), &HeldRelays::takenAway, this, [this](const QString &reason) {
        if (!m_activity->stopReason)
            emit alarm(
                {tr("Rule \"%1\" may wait in vain for its level. %2").arg(m_rule.name, reason)});
    });
}

void RuleRunner::finish(const Outcome &outcome)
{
    const QString outlook = m_isArmed && isStanding() && memory().passing == Passing::CutShort
                                ? settlePassing(outcome)
                                : QString();
    if (isStanding() && m_run->hasTimedOut())
        skipWaiting(tr("The run before it has timed out."));
    m_run.reset();
    m_activity.reset();
    m_held.reset();
    wake();
    if (outcome)
        return;

    const bool wasStopped = outcome.error().kind == Error::Kind::Cancelled;
    const QString text =
        (wasStopped ? tr("Rule \"%1\" was cut short. %2 %3") : tr("Rule \"%1\" failed. %2 %3"))
            .arg(m_rule.name, outcome.error().message, outlook)
            .trimmed();
    record(wasStopped ? u"stopped"_s : u"failed"_s, text);
    if (wasStopped || (!outlook.isEmpty() && std::exchange(m_attempts.lastAlarm, text) == text))
        return;
    const auto needsState = [this](const QString &board) {
        const Device *device = boards().find(board);
        return device && device->traits().needsRelayState;
    };
    const auto unknown = std::ranges::find_if(std::as_const(m_effects.boards), needsState);
    emit alarm({.text = text,
                .kind = Alarm::Kind::RuleFailed,
                .subject = m_rule.name,
                .boardToClear = unknown == m_effects.boards.cend() ? QString() : *unknown});
}

// Decides whether a standing trigger's run is tried again, and says so.
QString RuleRunner::settlePassing(const Outcome &outcome)
{
    const std::optional<Origin> &by = m_activity->stoppedBy;
    if (outcome) {
        remember({Passing::Over});
        return {};
    }
    if (by && by->isAllOff) {
        remember({Passing::Suspended, m_run->progress()});
        return {};
    }
    // A relay that goes off by itself a second time is more likely somebody's doing than a power
    // cut.
    if (by || m_run->hasTimedOut() || m_attempts.unexplainedOffs > 1) {
        remember({Passing::Halted});
        m_attempts = {.hasToldOfHalt = true};
        return tr("It is not tried again until its trigger is met anew, or you enable it again.");
    }
    remember({Passing::CutShort, m_run->progress()});
    m_attempts.pause = std::clamp(2 * m_attempts.pause, passingCheck, longestRetryPause);
    m_attempts.next = boards().clock().now() + m_attempts.pause;
    m_attempts.obstacle = m_run->obstacle();
    return tr("It is tried again as soon as it can run.");
}

void RuleRunner::skipWaiting(const QString &reason)
{
    for (std::size_t left = std::exchange(m_waiting, {}).size(); left > 0; --left)
        skip(reason);
}

void RuleRunner::skip(const QString &reason)
{
    m_parts.log.noteSkipped(m_rule.name, reason);
    record(u"skipped"_s, tr("Rule \"%1\" was skipped. %2").arg(m_rule.name, reason));
}

// The event is filed under the board that the rule watches, or else under one that it switches.
void RuleRunner::record(const QString &value, const QString &text)
{
    const std::optional<Subject> subject = subjectOf(m_compiled->when);
    QString board = subject ? subject->board : QString();
    if (!subject && !m_effects.boards.isEmpty())
        board = *std::ranges::min_element(std::as_const(m_effects.boards));
    const Device *device = boards().find(board);
    emit happened({.time = boards().clock().wallTime(),
                   .board = device ? device->name() : QString(),
                   .kind = EventKind::Error,
                   .name = m_rule.name,
                   .value = value,
                   .cause = Cause::Rule,
                   .detail = text,
                   .boardId = device ? device->id() : QString()});
}

} // namespace relaydeck
