#pragma once

#include "app/boards/deck.h"
#include "app/command/executor.h"
#include "app/history/history.h"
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

    Clock &clock() const { return m_deck.clock(); }
    Deck &deck() { return m_deck; }
    Executor &executor() { return m_executor; }
    Workspace &workspace() { return m_workspace; }
    /// Null until `record()`.
    History *history() const { return m_history.get(); }

    /// Keeps a history: beside the workspace or, with none, until the program ends.
    void record();
    /// For the window and `serve`: records, follows the workspace, and keeps every board online.
    void run();
    /// Ends what the computer is timing and saves. An error says what may have been left on.
    Reply windUp();

signals:
    /// The history or its trouble.
    void historyChanged();

private:
    void openHistory();

    Deck m_deck;
    Executor m_executor{m_deck};
    Workspace m_workspace{m_deck};
    std::unique_ptr<QTemporaryDir> m_scratch;
    QString m_historyPath;
    std::unique_ptr<History> m_history;
};

} // namespace relaydeck
