#pragma once

#include "ui/window/openworkspace.h"

#include <list>

namespace relaydeck {

/// Opens workspaces, each in place of the window that has asked for it. The new one is read and
/// checked first, so a bad file closes nothing.
class WindowController : public QObject
{
    Q_OBJECT

public:
    explicit WindowController(Clock &clock) : m_clock(clock) {}
    ~WindowController() override;

    Reply openWorkspace(const QString &path) { return open({.path = path}); }
    /// The board joins the station of this workspace, unless it is simulated.
    Reply openBoard(const BoardConfig &config, const QString &path) { return open({path, config}); }
    Reply openComputer(const SshTarget &computer, const std::optional<BoardConfig> &board = {})
    {
        return open({.board = board, .computer = computer});
    }
    Reply openDemo() { return open({}); }
    /// Quits without asking. A second call cuts the quit action short.
    void quit();

    /// The workspace opened last. Null if none is open, as when another program's window shows it.
    OpenWorkspace *current() const { return m_open.empty() ? nullptr : m_open.back().get(); }

signals:
    /// The last workspace has been closed.
    void finished();

private:
    /// With neither a path nor a computer, the demo.
    struct Wanted {
        QString path{};
        std::optional<BoardConfig> board{};
        /// The open workspace whose window this one replaces.
        QPointer<OpenWorkspace> replaces{};
        bool isCopyOfIt = false;
        /// A board to add to the workspace before it is shown.
        std::optional<BoardConfig> addition{};
        std::optional<SshTarget> computer{};
        /// Finishes if the user stops waiting for the station.
        Reply cancellation = Promise<Outcome>().future();
    };

    Reply open(const Wanted &wanted);
    Task<Outcome> reach(WorkspaceSession *session, Wanted wanted);
    Task<Outcome> change(Wanted wanted);
    void adopt(std::unique_ptr<WorkspaceSession> session);
    void openFrom(const Wanted &wanted);
    void checkFinished();

    Clock &m_clock;
    std::list<std::unique_ptr<OpenWorkspace>> m_open;
    /// Declared after `m_open`, which it uses, so that it is destroyed first.
    std::optional<Task<Outcome>> m_opening;
    bool m_isQuitting = false;
};

} // namespace relaydeck
