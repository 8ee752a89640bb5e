#pragma once

#include "app/backend/bridgefactory.h"
#include "app/backend/remotebackend.h"
#include "app/core/task.h"

class QLocalSocket;

namespace relaydeck {

struct Child;
class Demo;
class StationHost;
class StationLock;

/// A program's use of one station, as its host or as its client, and as that for its whole life.
/// Call one of the `host` or `attach` functions, once.
class WorkspaceSession : public QObject
{
    Q_OBJECT

public:
    /// How long to wait for a station that is busy, starting or ending.
    static constexpr Millis patience = 10s;
    static constexpr Millis allOffPatience = 1s;

    WorkspaceSession(Clock &clock, message::Hello hello);
    ~WorkspaceSession() override;

    /// For the window and `serve`. If a station runs already, becomes its client instead.
    Reply host(const QString &path, const BridgeFactory &makeBridge);
    /// A station of this program alone, which saves nothing.
    Outcome hostUnsaved();
    /// The same, with the demo in it.
    Outcome hostDemo();
    /// Starts a background station if none runs, and again whenever the station is lost. Without
    /// a path, that station is for this client alone, and saves nothing.
    Reply attach(const QString &path);
    Reply attach(const SshTarget &computer);
    /// To the station of another workspace, which has claimed the port.
    Reply attachToHolderOf(const QString &port);

    Backend &backend() { return m_local ? *m_local : m_remote; }
    bool isLone() const { return m_hello.role == Client::Role::LoneWindow; }
    /// Whether the station has been started by this session, in this program or in the background.
    bool hasStartedStation() const { return m_hasStartedStation; }

    /// Leaves the station and, as its host, shuts it down. A second call cuts the quit action
    /// short. An error says what may have been left on, or is not saved. Finishes from the event
    /// loop, so the session can then be destroyed.
    Reply close();

signals:
    /// The user has quit the station or, with an error, it is lost for good.
    void ended(const relaydeck::Outcome &outcome);

private:
    Reply start(Task<Outcome> task);
    /// Nothing if another program runs the station.
    std::optional<Outcome> tryHosting(const QString &path, const BridgeFactory &makeBridge);
    /// The socket is null while the station's lock is held by a program that does not listen.
    Result<Child> connectOrStart(const QString &path, StationLock &lock, bool mayStart);
    /// `makeBridge` is set if this program may become the host.
    Task<Outcome> reachStation(QString path, std::optional<BridgeFactory> makeBridge);
    Reply attachThrough(std::unique_ptr<QLocalSocket> socket, qint64 process);
    Task<Outcome> reachComputer();
    void handleLoss();
    Task<Outcome> attachAgain();
    Task<Outcome> leave();

    Clock &m_clock;
    message::Hello m_hello;
    /// Empty if a lost station is not to be replaced.
    std::function<Task<Outcome>()> m_reach;
    /// Empty unless the workspace is a file on this computer.
    QString m_path;
    bool m_hasStartedStation = false;
    std::optional<Reply> m_closing;
    std::unique_ptr<StationHost> m_host;
    std::unique_ptr<Demo> m_demo;
    std::unique_ptr<Backend> m_local;
    RemoteBackend m_remote{m_clock};
    std::optional<Task<Outcome>> m_task;
};

} // namespace relaydeck
