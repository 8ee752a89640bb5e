#pragma once

#include "app/backend/workspacesession.h"
#include "ui/window/mainwindow.h"

class QSystemTrayIcon;

namespace relaydeck {

/// A workspace that this program has open: its session and its window. Closed with "Keep running",
/// it goes on without a window, in the tray where there is one.
class OpenWorkspace : public QObject
{
    Q_OBJECT

public:
    /// The session must have reached its station. Its automation starts, unless it is for a lone
    /// board or another computer.
    explicit OpenWorkspace(std::unique_ptr<WorkspaceSession> session);
    ~OpenWorkspace() override;

    WorkspaceSession &session() const { return *m_session; }
    Backend &backend() const { return m_backend; }
    /// Null while the workspace is kept running without a window.
    MainWindow *window() const { return m_window.get(); }
    void showWindow();

    /// Asks the user any closing questions. Finishes when the window has gone and the ports that
    /// are to be freed are free, or as cancelled if the user cancels.
    Reply closeWindow(bool isSavedElsewhere = false);
    /// Closes without asking. Another window or `serve`, if attached, goes on.
    Reply leave();

signals:
    void windowMade(relaydeck::MainWindow *window);
    /// This object can now be destroyed.
    void finished();

private:
    Task<Outcome> askAndClose(bool isSavedElsewhere);
    void dropWindow();
    void keepRunning();
    void endIfIdle();

    std::unique_ptr<WorkspaceSession> m_session;
    Backend &m_backend = m_session->backend();
    std::unique_ptr<MainWindow> m_window;
    std::unique_ptr<QMenu> m_trayMenu;
    QSystemTrayIcon *m_tray = nullptr;
    std::optional<Task<Outcome>> m_closing;
    std::optional<Promise<Outcome>> m_closed;
    std::optional<Reply> m_left;
};

} // namespace relaydeck
