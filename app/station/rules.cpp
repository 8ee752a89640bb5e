#include "app/station/rules.h"

#include "app/core/replies.h"
#include "app/station/conditions.h"

namespace relaydeck {

Rules::Rules(Executor &executor, Activities &activities, RunLog &log)
    : m_executor(executor), m_activities(activities), m_log(log)
{
    connect(&executor, &Executor::switchingAllOff, this,
            [this](const QSet<QString> &boards, bool isEverywhere, bool staysOff) {
                if (!staysOff)
                    return;
                for (const RunnerPtr &live : std::as_const(m_rules))
                    live->noteAllOff(boards, isEverywhere);
            });
}

Result<CompiledRule> Rules::compile(const Rule &rule, const Workspace &workspace,
                                    const Executor &executor, const ParsedRule *known)
{
    const Result<ParsedRule> parsed = known ? *known : ParsedRule::from(rule, workspace);
    const Result<ScriptEffects> effects =
        parsed ? ScriptEffects::of(parsed->script, executor) : parsed.error();
    if (effects)
        return CompiledRule{*parsed, *effects};
    // A board that is being connected anew is no fault of the rule.
    if (effects.error().kind == Error::Kind::Unreachable)
        return CompiledRule{*parsed, std::nullopt};
    return effects.error();
}

Outcome Rules::check(const Rule &rule, const Workspace &workspace, const Executor &executor)
{
    const Result<CompiledRule> compiled = compile(rule, workspace, executor);
    return compiled ? Outcome(Done()) : compiled.error();
}

// Whether `rule` continues `live`: same script, and same name or, if renamed, same trigger.
bool Rules::isSame(const RuleRunner &live, const Rule &rule, const Result<CompiledRule> &compiled,
                   const Workspace &workspace)
{
    const Rule &old = live.rule();
    if (!compiled || !live.compiled() || !old.enabled || !rule.enabled)
        return old.name == rule.name && !compiled && !live.compiled()
               && live.compiled().error() == compiled.error();
    return live.compiled()->script.hasSameStatementsAs(compiled->script)
           && (old.name == rule.name
               || (old.when == rule.when
                   && std::ranges::count(workspace.automation().rules, old.name, &Rule::name)
                          == 0));
}

std::optional<QString> Rules::firingStoppedBy(const Workspace &workspace) const
{
    for (const RunnerPtr &live : m_rules) {
        const auto goesOn = [&](const Rule &rule) {
            return (rule.name == live->rule().name || rule.when == live->rule().when)
                   && isSame(*live, rule, compile(rule, workspace, m_executor), workspace);
        };
        if (live->isRunning()
            && (workspace.automation().rulesPaused
                || std::ranges::none_of(workspace.automation().rules, goesOn)))
            return live->rule().name;
    }
    return std::nullopt;
}

std::optional<QString> Rules::firingStartedBy(const Workspace &workspace) const
{
    if (workspace.automation().rulesPaused)
        return std::nullopt;
    for (const Rule &rule : workspace.automation().rules) {
        const Result<When> when = parseWhen(rule.when, workspace.vocabulary());
        if (!rule.enabled || !when || !isStanding(*when)
            || !checkTrigger(*when, m_executor.boards()))
            continue;
        const Result<CompiledRule> compiled = compile(rule, workspace, m_executor);
        const auto changesNothing = [&](const RunnerPtr &live) {
            if (!live->compiled() || live->compiled()->when != *when)
                return false;
            const bool isOver = live->rule().name == rule.name
                                && m_log.memoryOf(rule.name).passing == RuleMemory::Passing::Over;
            return isOver
                   || (isSame(*live, rule, compiled, workspace)
                       && live->compiled()->conditions == compiled->conditions
                       && !m_workspace->automation().rulesPaused);
        };
        if (compiled && std::ranges::none_of(m_rules, changesNothing))
            return rule.name;
    }
    return std::nullopt;
}

Rules::RunnerPtr Rules::makeRunner(const Rule &rule, const Result<CompiledRule> &compiled)
{
    const auto live = std::make_shared<RuleRunner>(
        RuleRunner::Parts{m_executor, m_activities, m_log,
                          std::bind_front(&Rules::firesWhenOffline, this),
                          std::bind_front(&Rules::isListenedFor, this)},
        rule, compiled);
    connect(live.get(), &RuleRunner::alarm, this, &Rules::alarm);
    connect(live.get(), &RuleRunner::happened, this, &Rules::happened);
    connect(live.get(), &RuleRunner::stoppedAsLoop, this, &Rules::problemsChanged);
    if (!compiled && rule.enabled)
        emit alarm(Problem{ItemKind::Rule, rule.name, compiled.error().message}.alarm());
    return live;
}

void Rules::forgetPassing(const QString &rule, bool keepsOver)
{
    m_log.load().then(this, [this, rule, keepsOver](const Outcome &) {
        if (!keepsOver || m_log.memoryOf(rule).passing != RuleMemory::Passing::Over)
            m_log.remember(rule, {RuleMemory::Passing::NotRun});
    });
}

void Rules::reload()
{
    const Workspace workspace = m_executor.workspace();
    const QList<Problem> before = problems();
    QList<RunnerPtr> old = std::exchange(m_rules, {});
    const std::optional<Workspace> former = std::exchange(m_workspace, workspace);
    const bool hasSameLocation =
        former && former->automation().location == workspace.automation().location;
    const bool hasSameMeanings = hasSameLocation && former->hasSameNamesAs(workspace);
    QHash<QString, RunnerPtr> byName;
    for (const RunnerPtr &live : std::as_const(old))
        byName.insert(live->rule().name, live);

    QList<RunnerPtr> toArm;
    // By name, the rules that have been added or changed, and whether their trigger is the same.
    QMap<QString, bool> edited;
    for (const Rule &rule : workspace.automation().rules) {
        const RunnerPtr namesake = byName.value(rule.name);
        const bool isKnown = hasSameMeanings && namesake && namesake->compiled()
                             && namesake->rule() == rule && old.contains(namesake);
        const Result<CompiledRule> compiled =
            compile(rule, workspace, m_executor, isKnown ? &*namesake->compiled() : nullptr);
        const auto same = std::ranges::find_if(old, [&](const RunnerPtr &live) {
            return isKnown && !rule.enabled ? live == namesake
                                            : isSame(*live, rule, compiled, workspace);
        });
        const bool isNew = same == old.end();
        const RunnerPtr predecessor = isNew ? namesake : *same;
        const RunnerPtr live = m_rules.emplace_back(isNew ? makeRunner(rule, compiled)
                                                          : old.takeAt(same - old.begin()));

        if (compiled && rule.enabled) {
            const bool meansTheSame = predecessor && predecessor->compiled()
                                      && predecessor->compiled()->when == compiled->when;
            const bool hasSameTrigger =
                meansTheSame || (predecessor && predecessor->rule().when == rule.when);
            if (former && (isNew || !hasSameTrigger))
                edited.insert(rule.name, hasSameTrigger);
            if (isNew || !meansTheSame || (!hasSameLocation && !subjectOf(compiled->when)))
                toArm.append(live);
        }
        live->update(rule, compiled);
    }

    for (const RunnerPtr &live : std::as_const(old))
        live->retire(tr("The rule was changed or removed."));
    for (const auto &[name, hasSameTrigger] : std::as_const(edited).asKeyValueRange())
        forgetPassing(name, hasSameTrigger);
    for (const RunnerPtr &live : std::as_const(toArm))
        live->arm();
    if (workspace.automation().rulesPaused) {
        for (const RunnerPtr &live : QList(m_rules))
            live->stop(tr("The rules were paused."));
    }
    wake();
    if (problems() != before)
        emit problemsChanged();
}

void Rules::wake()
{
    for (const RunnerPtr &live : std::as_const(m_rules))
        live->wake();
}

bool Rules::firesWhenOffline(const QString &rule, const QString &board) const
{
    return std::ranges::any_of(m_rules, [&](const RunnerPtr &live) {
        const auto *link =
            live->compiled() ? std::get_if<when::Link>(&live->compiled()->when) : nullptr;
        return link && !link->online && link->board == board && live->rule().name == rule;
    });
}

bool Rules::isListenedFor(const When &trigger) const
{
    return std::ranges::any_of(m_rules, [&trigger](const RunnerPtr &live) {
        return live->isArmed() && live->compiled()->when == trigger;
    });
}

QList<Problem> Rules::problems() const
{
    QList<Problem> found;
    for (const RunnerPtr &live : m_rules) {
        if (!live->compiled())
            found.append({ItemKind::Rule, live->rule().name, live->compiled().error().message});
        else if (live->isStoppedAsLoop())
            found.append({ItemKind::Rule, live->rule().name,
                          tr("Rules are triggering each other, so it was stopped: change it to "
                             "start it again.")});
    }
    return found;
}

QList<MissedOffs::ScheduledRule> Rules::scheduled() const
{
    QList<MissedOffs::ScheduledRule> found;
    for (const RunnerPtr &live : m_rules) {
        if (live->isArmed() && !subjectOf(live->compiled()->when))
            found.append({live->rule().name, live->compiled()->when, live->compiled()->conditions,
                          live->effects().switched(), live->effects().leftOff()});
    }
    return found;
}

bool Rules::mayStartALoad() const
{
    return !m_workspace->automation().rulesPaused
           && std::ranges::any_of(m_rules, [](const RunnerPtr &live) {
                  return live->isArmed() && live->effects().mayStartALoad;
              });
}

Reply Rules::stop()
{
    QList<Reply> ends;
    for (const RunnerPtr &live : std::exchange(m_rules, {}))
        ends.append(live->retire(tr("Automation has ended.")));
    return allOf(&m_activities, ends);
}

} // namespace relaydeck
