#pragma once

#include "app/station/scriptrun.h"
#include "app/station/trigger.h"

#include <deque>
#include <list>

namespace relaydeck {

/// Runs the rules of the workspace. Each firing is an activity.
class Rules : public QObject
{
    Q_OBJECT

public:
    static constexpr qsizetype longestChain = 8;
    static constexpr std::size_t mostWaitingFirings = 100;

    /// It runs them for as long as it lives.
    Rules(BoardSet &boards, const WorkspaceStore &store, Executor &executor,
          Activities &activities);
    /// Stops the firings that run, which sends their due offs.
    Reply stop();

    /// Why the rule cannot run in this workspace.
    static Outcome check(const Rule &rule, const Workspace &workspace, const Executor &executor);
    /// Takes the workspace's rules anew. One that means what it meant goes on undisturbed.
    void reload();
    /// Those that cannot run, or have been stopped as a loop.
    QList<Problem> problems() const;

signals:
    void alarm(const relaydeck::Alarm &alarm);
    /// A failure or a skipped firing.
    void happened(const relaydeck::Event &event);
    void problemsChanged();

private:
    struct Compiled {
        Trigger trigger;
        Script script;
        QSet<QString> boards;
    };
    struct Firing {
        QStringList chain;
        Instant time;
    };
    struct Live {
        Rule rule;
        Result<Compiled> compiled;
        std::deque<Firing> waiting{};
        /// The firing that runs.
        std::shared_ptr<ScriptRun> run{};
        ActivityPtr activity{};
        bool isStoppedAsLoop = false;
    };
    using LivePtr = std::shared_ptr<Live>;

    /// Parsing is skipped if its result is known.
    static Result<Compiled> compile(const Rule &rule, const Workspace &workspace,
                                    const Executor &executor, const Compiled *known = nullptr);
    LivePtr takeSame(QList<LivePtr> &old, const Rule &rule, const Result<Compiled> &compiled) const;
    Reply stop(Live &live, const QString &reason);
    void handle(const Event &event);
    void lookAtClock();
    void fire(Live &live, const QStringList &chain);
    void dispatch();
    void start(const LivePtr &live);
    void skipWaiting(Live &live, const QString &reason);
    void record(const Live &live, const QString &value, const QString &text);

    BoardSet &m_boards;
    const WorkspaceStore &m_store;
    Executor &m_executor;
    Activities &m_activities;
    QList<LivePtr> m_rules;
    /// That from which they were compiled.
    Workspace m_workspace;
    QDateTime m_lastLook;
    Timer m_dispatchTimer;
    Timer m_clockTimer;
};

} // namespace relaydeck
