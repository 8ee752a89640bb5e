#include "app/station/rules.h"

#include "app/core/replies.h"
#include "app/station/conditions.h"

namespace relaydeck {

Rules::Rules(BoardSet &boards, const WorkspaceStore &store, Executor &executor,
             Activities &activities, RunLog &log)
    : m_boards(boards),
      m_store(store),
      m_executor(executor),
      m_activities(activities),
      m_log(log),
      m_dispatchTimer(boards.clock(), [this] { dispatch(); })
{
    m_log.load().then(this, [this](const Outcome &) {
        for (const LoadedRulePtr &live : std::as_const(m_rules)) {
            if (const std::optional<QDateTime> due = m_log.lastDueOf(live->rule.name);
                due && live->trigger)
                live->trigger->setLastDue(*due);
        }
    });
    connect(&executor, &Executor::switchingAllOff, this,
            [this](const QSet<QString> &released, bool isEverywhere) {
                for (const LoadedRulePtr &live : std::as_const(m_rules)) {
                    if (!live->waiting.empty()
                        && (isEverywhere || live->compiled->boards.intersects(released)))
                        skipWaiting(*live, tr("All off cancelled it before it ran."));
                }
            });
}

Result<Rules::Compiled> Rules::compile(const Rule &rule, const Workspace &workspace,
                                       const Executor &executor, const ParsedRule *known)
{
    const Result<ParsedRule> parsed = known ? *known : ParsedRule::from(rule, workspace);
    const Result<Plan> plan = parsed ? ScriptRun::plan(parsed->script, executor) : parsed.error();
    // A board that is being connected anew is no fault of the rule.
    if (!plan && plan.error().kind != Error::Kind::Unreachable)
        return plan.error();
    return Compiled{*parsed, executor.boardsOf(plan ? *plan : Plan())};
}

Outcome Rules::check(const Rule &rule, const Workspace &workspace, const Executor &executor)
{
    const Result<Compiled> compiled = compile(rule, workspace, executor);
    return compiled ? Outcome(Done()) : compiled.error();
}

// Whether `rule` continues `live`: same script, and same name or, if renamed, same trigger.
bool Rules::isSame(const LoadedRule &live, const Rule &rule, const Result<Compiled> &compiled,
                   const Workspace &workspace)
{
    if (!compiled || !live.compiled || !live.rule.enabled || !rule.enabled)
        return live.rule.name == rule.name && !compiled && !live.compiled
               && live.compiled.error() == compiled.error();
    return live.compiled->script.hasSameStatementsAs(compiled->script)
           && (live.rule.name == rule.name
               || (live.rule.when == rule.when
                   && std::ranges::count(workspace.automation().rules, live.rule.name, &Rule::name)
                          == 0));
}

std::optional<QString> Rules::firingStoppedBy(const Workspace &workspace) const
{
    for (const LoadedRulePtr &live : m_rules) {
        const auto goesOn = [&](const Rule &rule) {
            return (rule.name == live->rule.name || rule.when == live->rule.when)
                   && isSame(*live, rule, compile(rule, workspace, m_executor), workspace);
        };
        if (live->run
            && (workspace.automation().rulesPaused
                || std::ranges::none_of(workspace.automation().rules, goesOn)))
            return live->rule.name;
    }
    return std::nullopt;
}

void Rules::arm(LoadedRule &live)
{
    live.isStoppedAsLoop = false;
    live.trigger = std::make_unique<Trigger>(
        m_boards, live.compiled->when, m_workspace.automation().location, Trigger::Counts::Changes);
    live.trigger->setLastDue(m_log.lastDueOf(live.rule.name).value_or(QDateTime()));
    connect(live.trigger.get(), &Trigger::fired, this,
            [this, &live](const QStringList &chain) { fire(live, chain); });
    connect(live.trigger.get(), &Trigger::missed, this, [this, &live](const QString &reason) {
        if (!m_workspace.automation().rulesPaused)
            skip(live, reason);
    });
}

void Rules::reload()
{
    const Workspace &workspace = m_store.current();
    const QList<Problem> before = problems();
    QList<LoadedRulePtr> old = std::exchange(m_rules, {});
    const Workspace former = std::exchange(m_workspace, workspace);
    const bool hasSameLocation = former.automation().location == workspace.automation().location;
    const bool hasSameMeanings = hasSameLocation && former.hasSameNamesAs(workspace);
    QHash<QString, LoadedRulePtr> byName;
    for (const LoadedRulePtr &live : std::as_const(old))
        byName.insert(live->rule.name, live);
    for (const Rule &rule : workspace.automation().rules) {
        const LoadedRulePtr namesake = byName.value(rule.name);
        const bool isKnown = hasSameMeanings && namesake && namesake->compiled
                             && namesake->rule == rule && old.contains(namesake);
        const Result<Compiled> compiled =
            compile(rule, workspace, m_executor, isKnown ? &*namesake->compiled : nullptr);
        const auto same = std::ranges::find_if(old, [&](const LoadedRulePtr &live) {
            return isKnown && !rule.enabled ? live == namesake
                                            : isSame(*live, rule, compiled, workspace);
        });
        if (same == old.end() && !compiled && rule.enabled)
            emit alarm({Problem{Problem::Kind::Rule, rule.name, compiled.error().message}.text()});
        const LoadedRulePtr live = m_rules.emplace_back(
            same != old.end() ? old.takeAt(same - old.begin())
                              : std::make_shared<LoadedRule>(LoadedRule{rule, compiled}));
        const bool keepsTrigger = live->trigger && live->compiled->when == compiled->when
                                  && (hasSameLocation || subjectOf(compiled->when));
        live->rule = rule;
        live->compiled = compiled;
        if (compiled && rule.enabled && !keepsTrigger)
            arm(*live);
    }
    for (const LoadedRulePtr &live : std::as_const(old)) {
        live->trigger.reset();
        stop(*live, tr("The rule was changed."));
    }
    for (const LoadedRulePtr &live :
         workspace.automation().rulesPaused ? m_rules : QList<LoadedRulePtr>())
        stop(*live, tr("The rules were paused."));
    if (problems() != before)
        emit problemsChanged();
}

QList<Problem> Rules::problems() const
{
    QList<Problem> found;
    for (const LoadedRulePtr &live : m_rules) {
        if (!live->compiled || live->isStoppedAsLoop)
            found.append({Problem::Kind::Rule, live->rule.name,
                          live->compiled ? tr("Rules are triggering each other, so it was stopped: "
                                              "change it to start it again.")
                                         : live->compiled.error().message});
    }
    return found;
}

Reply Rules::stop()
{

    QList<Reply> ends;
    for (const LoadedRulePtr &live : std::exchange(m_rules, {})) {
        live->trigger.reset();
        ends.append(stop(*live, tr("Automation has ended.")));
    }
    return allOf(&m_activities, ends);
}

Reply Rules::stop(LoadedRule &live, const QString &reason)
{
    skipWaiting(live, reason);
    if (!live.activity)
        return Reply::ready(Done());
    return m_activities.stop(
        [running = live.activity.get()](const Activity &activity) { return &activity == running; },
        Error::cancelled(reason));
}

void Rules::fire(LoadedRule &live, const QStringList &chain)
{
    if (live.isStoppedAsLoop || m_workspace.automation().rulesPaused)
        return;
    if (live.trigger->lastDue().isValid())
        m_log.noteDue(live.rule.name, live.trigger->lastDue());
    if (chain.size() > longestChain && chain.contains(live.rule.name)) {
        live.isStoppedAsLoop = true;
        live.waiting.clear();
        const QString text = tr("Rules are triggering each other, so \"%1\" was stopped: change it "
                                "to start it again.")
                                 .arg(live.rule.name);
        record(live, u"failed"_s, text);
        m_log.follow(RunLog::Kind::Rule, live.rule.name, Reply::ready(Error::unsafe(text)));
        emit alarm({text});
        emit problemsChanged();
    } else if (live.waiting.size() >= mostWaitingFirings) {
        skip(live, tr("%1 firings were already waiting.").arg(mostWaitingFirings));
    } else {
        live.waiting.push_back({chain, m_boards.clock().now()});
        m_dispatchTimer.start(0ms); // Deferred, since a board's code is still on the stack.
    }
}

void Rules::dispatch()
{
    for (const LoadedRulePtr &live : QList(m_rules)) {
        while (!live->run && !live->waiting.empty()) {
            const QStringList chain = live->waiting.front().chain;
            if (takeFiring(*live))
                start(live, chain);
        }
        const Rule::Again again = live->rule.again.value_or(Rule::Again::Queue);
        if (!live->run || !live->run->isWaiting() || again == Rule::Again::Queue
            || live->activity->stopReason)
            continue;
        if (again == Rule::Again::Ignore)
            skipWaiting(*live, tr("It was still running."));
        bool restarts = false;
        while (!live->waiting.empty())
            restarts = takeFiring(*live) || restarts;
        if (restarts)
            live->run->restartWait();
    }
}

/// Takes the first firing that waits. False if it has been skipped.
bool Rules::takeFiring(LoadedRule &live)
{
    const Instant time = live.waiting.front().time;
    live.waiting.pop_front();
    Outcome allowed = m_boards.clock().hasOverslept(time)
                          ? Outcome(Error::late(tr("The computer has slept since it fired.")))
                          : Done();
    for (const When &condition : std::as_const(live.compiled->conditions))
        allowed = allowed ? checkCondition(condition, m_boards) : allowed;
    if (!allowed)
        skip(live, allowed.error().message);
    return bool(allowed);
}

void Rules::start(const LoadedRulePtr &live, const QStringList &chain)
{
    const Rule &rule = live->rule;
    live->activity = std::make_shared<Activity>(Activity{
        .info = {.kind = ActivityKind::Rule, .description = rule.name, .owner = tr("the station")},
        .origin = {Cause::Rule, Rule::authorOf(rule.name), chain + QStringList{rule.name}}});
    const auto run = live->run = std::make_shared<ScriptRun>(
        m_boards.clock(), m_executor, m_activities, live->compiled->script, live->activity,
        rule.offWhenStopped ? ScriptRun::OffOnStop::WhatItSwitchesOffLater
                            : ScriptRun::OffOnStop::Nothing);
    if (rule.again.value_or(Rule::Again::Queue) != Rule::Again::Queue)
        run->outlastPulses();
    connect(run.get(), &ScriptRun::startedWaiting, this, [this] { m_dispatchTimer.start(0ms); });
    const Reply running = ScriptRun::start(run);
    m_log.follow(RunLog::Kind::Rule, rule.name, running);
    running.then(this, [this, live](const Outcome &outcome) {
        live->run.reset();
        live->activity.reset();
        m_dispatchTimer.start(0ms);
        if (outcome)
            return;
        const bool wasStopped = outcome.error().kind == Error::Kind::Cancelled;
        const QString text =
            (wasStopped ? tr("Rule \"%1\" was cut short. %2") : tr("Rule \"%1\" failed. %2"))
                .arg(live->rule.name, outcome.error().message);
        record(*live, wasStopped ? u"stopped"_s : u"failed"_s, text);
        if (!wasStopped)
            emit alarm({text});
    });
}

void Rules::skipWaiting(LoadedRule &live, const QString &reason)
{
    for (std::size_t left = std::exchange(live.waiting, {}).size(); left > 0; --left)
        skip(live, reason);
}

void Rules::skip(const LoadedRule &live, const QString &reason)
{
    m_log.noteSkipped(live.rule.name, reason);
    record(live, u"skipped"_s, tr("Rule \"%1\" was skipped. %2").arg(live.rule.name, reason));
}

// The event is filed under the board that the rule watches, or else under one that it switches.
void Rules::record(const LoadedRule &live, const QString &value, const QString &text)
{
    const auto subject = subjectOf(live.compiled->when);
    const QSet<QString> &boards = live.compiled->boards;
    const Device *device = m_boards.find(subject            ? subject->board
                                         : boards.isEmpty() ? QString()
                                                            : *std::ranges::min_element(boards));
    emit happened({.time = m_boards.clock().wallTime(),
                   .board = device ? device->name() : QString(),
                   .kind = EventKind::Error,
                   .name = live.rule.name,
                   .value = value,
                   .cause = Cause::Rule,
                   .detail = text,
                   .boardId = device ? device->id() : QString()});
}

} // namespace relaydeck
