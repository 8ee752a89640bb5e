#pragma once

#include "app/station/missedoffs.h"
#include "app/station/rulerunner.h"

namespace relaydeck {

/// Keeps a RuleRunner for each rule of the workspace.
class Rules : public QObject
{
    Q_OBJECT

public:
    /// The rules run from the first `reload()` until `stop()` or destruction.
    Rules(Executor &executor, Activities &activities, RunLog &log);
    /// Stops the firings that run, which sends their due offs.
    Reply stop();

    /// Why the rule cannot run in this workspace.
    static Outcome check(const Rule &rule, const Workspace &workspace, const Executor &executor);
    /// Reloads the workspace's rules. A rule whose meaning is unchanged keeps running.
    void reload();
    /// Call it when what a rule remembers has been changed from outside.
    void wake();

    /// The rules that cannot run, or were stopped for triggering each other in a loop.
    QList<Problem> problems() const;
    /// The rules that can run, and that fire by the clock.
    QList<MissedOffs::ScheduledRule> scheduled() const;
    bool mayStartALoad() const;
    /// The name of a rule that runs now, and would be stopped if this workspace came into force.
    std::optional<QString> firingStoppedBy(const Workspace &workspace) const;
    /// The name of a rule that would then fire at once, since its standing trigger is met.
    std::optional<QString> firingStartedBy(const Workspace &workspace) const;

signals:
    void alarm(const relaydeck::Alarm &alarm);
    void happened(const relaydeck::Event &event);
    void problemsChanged();

private:
    using RunnerPtr = std::shared_ptr<RuleRunner>;

    /// With `known`, the rule is not parsed again.
    static Result<CompiledRule> compile(const Rule &rule, const Workspace &workspace,
                                        const Executor &executor,
                                        const ParsedRule *known = nullptr);
    static bool isSame(const RuleRunner &live, const Rule &rule,
                       const Result<CompiledRule> &compiled, const Workspace &workspace);
    RunnerPtr makeRunner(const Rule &rule, const Result<CompiledRule> &compiled);
    void forgetPassing(const QString &rule, bool keepsOver);
    bool firesWhenOffline(const QString &rule, const QString &board) const;
    bool isListenedFor(const When &trigger) const;

    Executor &m_executor;
    Activities &m_activities;
    RunLog &m_log;
    QList<RunnerPtr> m_rules;
    /// The workspace from which the rules were compiled; unset before the first `reload()`.
    std::optional<Workspace> m_workspace;
};

} // namespace relaydeck
