#pragma once

#include "app/boards/boardset.h"
#include "app/record/history.h"
#include "app/workspace/workspacestore.h"

class QTemporaryDir;

namespace relaydeck {

/// Gives the station's events to the history: beside the workspace or, if that has no file, in a
/// folder that lasts until the program ends. The database is opened only when it is needed.
class Recorder : public QObject
{
    Q_OBJECT

public:
    Recorder(BoardSet &boards, const WorkspaceStore &store);
    ~Recorder() override;

    /// For the window and `serve`: guests, and boards that no file has, are recorded too.
    void recordEverything();
    void record(const Event &event);
    /// Records the board as offline: its state is unknown until its port is opened again.
    void recordClosing(const Device &device);

    /// The history, for queries. A short command's query creates no file beside the workspace.
    History &history();
    QString trouble() const { return m_history ? m_history->trouble() : QString(); }
    bool isFailing() const { return m_history && m_history->isFailing(); }
    Reply flush() { return m_history ? m_history->flush() : Reply::ready(Done()); }

signals:
    void troubleChanged();
    void noticed(const QString &text);

private:
    History &open(bool isBesideWorkspace);
    void applyWorkspace();

    BoardSet &m_boards;
    const WorkspaceStore &m_store;
    /// The workspace as of the last change, for the names that its boards had.
    Workspace m_named;
    bool m_recordsEverything = false;
    bool m_isBesideWorkspace = false;
    std::unique_ptr<QTemporaryDir> m_scratch;
    std::unique_ptr<History> m_history;
};

} // namespace relaydeck
