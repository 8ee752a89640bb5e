#pragma once

#include "app/station/runlog.h"
#include "app/station/scriptrun.h"
#include "app/station/trigger.h"
#include "app/workspace/parsedrule.h"

#include <QObject>

#include <deque>

namespace relaydeck {

/// Runs the rules of the workspace. Each firing is an activity.
class Rules : public QObject
{
    Q_OBJECT

public:
    static constexpr qsizetype longestChain = 8;
    static constexpr std::size_t mostWaitingFirings = 100;

    /// The rules run from the first `reload()` until `stop()` or destruction.
    Rules(BoardSet &boards, const WorkspaceStore &store, Executor &executor, Activities &activities,
          RunLog &log);

    /// Stops the firings that run, which sends their due offs.
    Reply stop();

    /// Why the rule cannot run in this workspace.
    static Outcome check(const Rule &rule, const Workspace &workspace, const Executor &executor);

    /// Reloads the workspace's rules. A rule whose meaning is unchanged keeps running.
    void reload();
    /// The rules that cannot run, or were stopped for triggering each other in a loop.
    QList<Problem> problems() const;
    /// The name of a rule that runs now, and would be stopped if this workspace came into force.
    std::optional<QString> firingStoppedBy(const Workspace &workspace) const;

signals:
    void alarm(const relaydeck::Alarm &alarm);
    /// A failure or a skipped firing.
    void happened(const relaydeck::Event &event);
    void problemsChanged();

private:
    struct Compiled : ParsedRule {
        QSet<QString> boards;
    };
    struct Firing {
        QStringList chain;
        Instant time;
    };
    struct LoadedRule {
        Rule rule;
        Result<Compiled> compiled;
        /// Null unless the rule is enabled and can run.
        std::unique_ptr<Trigger> trigger{};
        /// Queued firings. The conditions are checked when a firing leaves the queue.
        std::deque<Firing> waiting{};
        /// The firing that runs.
        std::shared_ptr<ScriptRun> run{};
        ActivityPtr activity{};
        bool isStoppedAsLoop = false;
    };
    using LoadedRulePtr = std::shared_ptr<LoadedRule>;

    /// With `known`, the rule is not parsed again.
    static Result<Compiled> compile(const Rule &rule, const Workspace &workspace,
                                    const Executor &executor, const ParsedRule *known = nullptr);
    static bool isSame(const LoadedRule &live, const Rule &rule, const Result<Compiled> &compiled,
                       const Workspace &workspace);
    void arm(LoadedRule &live);
    Reply stop(LoadedRule &live, const QString &reason);
    void fire(LoadedRule &live, const QStringList &chain);
    void dispatch();
    bool takeFiring(LoadedRule &live);
    void start(const LoadedRulePtr &live, const QStringList &chain);
    void skip(const LoadedRule &live, const QString &reason);
    void skipWaiting(LoadedRule &live, const QString &reason);
    void record(const LoadedRule &live, const QString &value, const QString &text);

    BoardSet &m_boards;
    const WorkspaceStore &m_store;
    Executor &m_executor;
    Activities &m_activities;
    RunLog &m_log;
    QList<LoadedRulePtr> m_rules;
    /// The workspace from which the rules were compiled.
    Workspace m_workspace;
    Timer m_dispatchTimer;
};

} // namespace relaydeck
