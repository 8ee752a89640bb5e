#include "app/station/rules.h"

#include "app/core/replies.h"

namespace relaydeck {

Rules::Rules(BoardSet &boards, const WorkspaceStore &store, Executor &executor,
             Activities &activities)
    : m_boards(boards),
      m_store(store),
      m_executor(executor),
      m_activities(activities),
      m_dispatchTimer(boards.clock(), [this] { dispatch(); }),
      m_clockTimer(boards.clock(), [this] { lookAtClock(); })
{
    connect(&boards, &BoardSet::happened, this, &Rules::handle);
    connect(&executor, &Executor::switchingAllOff, this,
            [this](const QSet<QString> &released, bool isEverywhere) {
                for (const LivePtr &live : std::as_const(m_rules)) {
                    if (!live->waiting.empty()
                        && (isEverywhere || live->compiled->boards.intersects(released)))
                        skipWaiting(*live, tr("All off came first."));
                }
            });
}

Result<Rules::Compiled> Rules::compile(const Rule &rule, const Workspace &workspace,
                                       const Executor &executor, const Compiled *known)
{
    const Result<When> when =
        known ? known->trigger.when() : parseWhen(rule.when, workspace.catalog());
    const Result<Script> script = known  ? known->script
                                  : when ? Script::parse(rule.script, workspace.vocabulary())
                                         : when.error();
    const Result<Plan> plan = script ? ScriptRun::plan(*script, executor) : script.error();
    // A board that is being connected anew is no fault of the rule.
    if (!plan && plan.error().kind != Error::Kind::Unreachable)
        return plan.error();
    return Compiled{Trigger(*when), *script, executor.boardsOf(plan ? *plan : Plan())};
}

Outcome Rules::check(const Rule &rule, const Workspace &workspace, const Executor &executor)
{
    const Result<Compiled> compiled = compile(rule, workspace, executor);
    return compiled ? Outcome(Done()) : compiled.error();
}

// By its name or, if it was renamed, by what it does.
Rules::LivePtr Rules::takeSame(QList<LivePtr> &old, const Rule &rule,
                               const Result<Compiled> &compiled) const
{
    const QList<Rule> &rules = m_store.current().automation().rules;
    const auto isSame = [&](const LivePtr &live) {
        if (!compiled || !live->compiled || !live->rule.enabled || !rule.enabled)
            return live->rule.name == rule.name && !compiled && !live->compiled
                   && live->compiled.error() == compiled.error();
        return live->compiled->script.hasSameStatementsAs(compiled->script)
               && (live->rule.name == rule.name
                   || (live->rule.when == rule.when
                       && std::ranges::count(rules, live->rule.name, &Rule::name) == 0));
    };
    const auto same = std::ranges::find_if(old, isSame);
    return same == old.end() ? nullptr : old.takeAt(same - old.begin());
}

void Rules::reload()
{
    const Workspace &workspace = m_store.current();
    const QList<Problem> before = problems();
    QList<LivePtr> old = std::exchange(m_rules, {});
    const bool hasSameNames = std::exchange(m_workspace, workspace).hasSameNamesAs(workspace);
    for (const Rule &rule : workspace.automation().rules) {
        const Live *next = old.isEmpty() ? nullptr : old.first().get();
        const bool isKnown = hasSameNames && next && next->compiled && next->rule.when == rule.when
                             && next->rule.script == rule.script;
        Result<Compiled> compiled =
            compile(rule, workspace, m_executor, isKnown ? &*next->compiled : nullptr);
        LivePtr live = takeSame(old, rule, compiled);
        if (live && compiled && live->compiled->trigger.when() == compiled->trigger.when()) {
            compiled->trigger = live->compiled->trigger;
        } else if (compiled) {
            compiled->trigger.prime(m_boards);
            if (live)
                live->isStoppedAsLoop = false;
        } else if (!live && rule.enabled) {
            emit alarm({Problem{Problem::Kind::Rule, rule.name, compiled.error().message}.text()});
        }
        if (!live)
            live = std::make_shared<Live>(Live{rule, compiled});
        live->rule = rule;
        live->compiled = compiled;
        m_rules.append(live);
    }
    for (const LivePtr &live : std::as_const(old))
        stop(*live, tr("The rule was changed."));
    for (const LivePtr &live : workspace.automation().rulesPaused ? m_rules : QList<LivePtr>())
        stop(*live, tr("The rules were paused."));
    if (!m_clockTimer.isActive()) {
        m_lastLook = m_boards.clock().wallTime().toLocalTime();
        m_clockTimer.start(1s);
    }
    if (problems() != before)
        emit problemsChanged();
}

QList<Problem> Rules::problems() const
{
    QList<Problem> found;
    for (const LivePtr &live : m_rules) {
        if (!live->compiled || live->isStoppedAsLoop)
            found.append({Problem::Kind::Rule, live->rule.name,
                          live->compiled ? tr("Rules are feeding each other, so it was stopped: "
                                              "change it to start it again.")
                                         : live->compiled.error().message});
    }
    return found;
}

Reply Rules::stop()
{
    m_boards.disconnect(this);
    m_clockTimer.stop();
    QList<Reply> ends;
    for (const LivePtr &live : std::exchange(m_rules, {}))
        ends.append(stop(*live, tr("Automation has ended.")));
    return allOf(&m_activities, ends);
}

Reply Rules::stop(Live &live, const QString &reason)
{
    skipWaiting(live, reason);
    if (!live.activity)
        return Reply::ready(Done());
    return m_activities.stop(
        [running = live.activity.get()](const Activity &activity) { return &activity == running; },
        Error::cancelled(reason));
}

void Rules::lookAtClock()
{
    const QDateTime now = m_boards.clock().wallTime().toLocalTime();
    for (const LivePtr &live : std::as_const(m_rules)) {
        if (!live->compiled || !live->compiled->trigger.isScheduled())
            continue;
        m_clockTimer.start(1s);
        if (live->compiled->trigger.firesBetween(m_lastLook, now))
            fire(*live, {});
    }
    m_lastLook = now;
}

void Rules::handle(const Event &event)
{
    for (const LivePtr &live : QList(m_rules)) {
        if (live->compiled && live->compiled->trigger.firesOn(event))
            fire(*live, event.ruleChain);
    }
}

void Rules::fire(Live &live, const QStringList &chain)
{
    if (!live.rule.enabled || live.isStoppedAsLoop || m_store.current().automation().rulesPaused)
        return;
    if (chain.size() > longestChain && chain.contains(live.rule.name)) {
        live.isStoppedAsLoop = true;
        live.waiting.clear();
        const QString text =
            tr("Rules are feeding each other, so \"%1\" was stopped: change it to start it again.")
                .arg(live.rule.name);
        record(live, u"failed"_s, text);
        emit alarm({text});
        emit problemsChanged();
    } else if (live.waiting.size() >= mostWaitingFirings) {
        record(live, u"skipped"_s,
               tr("Rule \"%1\" was skipped: %2 firings are already waiting.")
                   .arg(live.rule.name)
                   .arg(mostWaitingFirings));
    } else {
        live.waiting.push_back({chain, m_boards.clock().now()});
        m_dispatchTimer.start(0ms); // Events come from deep inside a board.
    }
}

void Rules::dispatch()
{
    for (const LivePtr &live : QList(m_rules)) {
        if (!live->run && !live->waiting.empty())
            start(live);
        const Rule::Again again = live->rule.again.value_or(Rule::Again::Queue);
        if (!live->run || !live->run->isWaiting() || live->waiting.empty()
            || again == Rule::Again::Queue || live->activity->stopReason)
            continue;
        if (again == Rule::Again::Ignore) {
            skipWaiting(*live, tr("It is still running."));
        } else {
            live->waiting.clear();
            live->run->restartWait();
        }
    }
}

void Rules::start(const LivePtr &live)
{
    const Firing firing = live->waiting.front();
    live->waiting.pop_front();
    if (m_boards.clock().hasOverslept(firing.time)) {
        m_dispatchTimer.start(0ms);
        return record(*live, u"skipped"_s,
                      tr("Rule \"%1\" was skipped: the computer has slept since it fired.")
                          .arg(live->rule.name));
    }
    const Rule &rule = live->rule;
    live->activity = std::make_shared<Activity>(Activity{
        .info = {.kind = ActivityKind::Rule, .description = rule.name, .owner = tr("the station")},
        .origin = {Cause::Rule, Rule::authorOf(rule.name), firing.chain + QStringList{rule.name}}});
    const auto run = live->run = std::make_shared<ScriptRun>(
        m_boards.clock(), m_executor, m_activities, live->compiled->script, live->activity,
        rule.offWhenStopped ? ScriptRun::Undertakes::WhatItSwitchesOffLater
                            : ScriptRun::Undertakes::Nothing);
    if (rule.again.value_or(Rule::Again::Queue) != Rule::Again::Queue)
        run->outlastPulses();
    connect(run.get(), &ScriptRun::startedWaiting, this, [this] { m_dispatchTimer.start(0ms); });
    ScriptRun::start(run).then(this, [this, live](const Outcome &outcome) {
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

void Rules::skipWaiting(Live &live, const QString &reason)
{
    for (std::size_t left = std::exchange(live.waiting, {}).size(); left > 0; --left)
        record(live, u"skipped"_s, tr("Rule \"%1\" was skipped. %2").arg(live.rule.name, reason));
}

// It is filed under the board that the rule watches, or else under one that it switches.
void Rules::record(const Live &live, const QString &value, const QString &text)
{
    const auto subject = subjectOf(live.compiled->trigger.when());
    const QSet<QString> &boards = live.compiled->boards;
    const Device *device = m_boards.find(subject            ? subject->first.board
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
