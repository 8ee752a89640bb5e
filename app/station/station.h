#pragma once

#include "app/boards/boardset.h"
#include "app/record/history.h"
#include "app/station/ownership.h"
#include "app/station/rules.h"
#include "app/station/watchdog.h"
#include "app/workspace/workspace.h"

class QTemporaryDir;

namespace relaydeck {

/// All of Relaydeck that needs no window, put together: the boards, the way to command them, their
/// workspace and their history.
class Station : public QObject
{
    Q_OBJECT

public:
    explicit Station(Clock &clock);
    ~Station() override;

    Clock &clock() const { return m_boardSet.clock(); }
    BoardSet &boardSet() { return m_boardSet; }
    Executor &executor() { return m_executor; }
    Workspace &workspace() { return m_workspace; }
    /// Null until `record()`.
    History *history() const { return m_history.get(); }

    Ownership &ownership() { return m_ownership; }

    /// For those who come too late to hear `alarm()`.
    const QString &latestAlarm() const { return m_latestAlarm; }

    Outcome automate(const std::function<Outcome(Automation &)> &change);
    void pauseRules(bool paused);
    /// Whether quitting would cut short a pulse, a delay or a time limit.
    bool isTiming() const;
    bool hasBusyCallers() const;

    /// Claims each port before it is opened and, if asked to, takes other programs' commands.
    void share(bool listening);
    /// Keeps a history: beside the workspace or, with none, until the program ends.
    void record();
    /// For the window and `serve`: records, shares, follows the workspace, keeps every board
    /// online, and runs the rules and the start-up action.
    void run();
    /// Runs the quit action, ends what the computer is timing, and saves. An error says what may
    /// have been left on.
    Reply shutDown();

signals:
    /// The history or its trouble.
    void historyChanged();
    /// A broken interlock, or a rule or an action that has failed.
    void alarm(const QString &text);
    /// News that needs no action, such as a raised size limit of the history.
    void noticed(const QString &text);
    /// A second window was started on this workspace.
    void raiseRequested();

private:
    void openHistory();

    Reply runAction(const QString &script);

    Ownership m_ownership;
    BoardSet m_boardSet;
    Executor m_executor{m_boardSet};
    Workspace m_workspace{m_boardSet};
    Watchdog m_watchdog{m_executor};
    std::unique_ptr<Rules> m_rules;
    std::unique_ptr<ScriptRunner> m_action;
    std::unique_ptr<QTemporaryDir> m_scratch;
    QString m_latestAlarm;
    QString m_historyPath;
    std::unique_ptr<History> m_history;
};

} // namespace relaydeck
