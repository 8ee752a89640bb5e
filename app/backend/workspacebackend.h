#pragma once

#include "app/backend/backend.h"
#include "app/backend/bridgefactory.h"
#include "app/core/task.h"

namespace relaydeck {

namespace message {
struct Hello;
}

class RemoteBackend;
class StationHost;

/// The backend of a workspace, whoever runs it. It finds the station, hosts it or starts one in the
/// background and, for a program that stays, takes over or attaches again when the station goes.
class WorkspaceBackend final : public Backend
{
    Q_OBJECT

public:
    /// What the program is for, which decides what it does when no station runs.
    enum class Use {
        Checks,     ///< reads the file itself, even if a station runs
        Reads,      ///< attaches to a running station; else reads the file itself
        AllOff,     ///< like Brief, but waits at most a second for a busy station
        Brief,      ///< hosts the station until its command is done
        Waits,      ///< starts a background station
        Watches,    ///< like Waits, and starts another whenever the station ends
        Serves,     ///< hosts the station, now or when the present host ends
        Window,     ///< like Serves, for a window
        LoneWindow, ///< like Window, but lists only the board that it has joined
    };
    /// The flag with which `relaydeck-cli` runs as a background station.
    static constexpr auto backgroundFlag = "background-station"_L1;
    static constexpr Millis turnPatience = 10s;

    /// If this backend hosts the station, `makeBridge` creates the station's bridge.
    WorkspaceBackend(Clock &clock, Use use, BridgeFactory makeBridge = {});
    ~WorkspaceBackend() override;

    /// Before `open()`, for a request that needs no names: another program's station then sends no
    /// workspace, boards or events.
    void doWithoutBoards() { m_wantsBoards = false; }
    bool lacksBoards() const { return !m_wantsBoards && !isHost(); }
    Reply open(const QString &path);
    /// Attaches to the station on another computer. Never hosts one in this program.
    Reply open(const SshTarget &computer);
    /// A station of this program alone, which saves nothing.
    Outcome openUnsaved(const WorkspaceConfig &config);
    /// Gives the board's id. See request::JoinBoard.
    Future<Result<QString>> join(const BoardConfig &config);
    /// Runs automation until this program leaves, across any change of host.
    Reply runAutomation();

    bool isHost() const override { return m_host != nullptr; }
    std::optional<SshTarget> otherComputer() const override { return m_computer; }
    QTimeZone timeZone() const override
    {
        return m_current ? m_current->timeZone() : Backend::timeZone();
    }
    bool isLone() const { return m_use == Use::LoneWindow; }
    /// Leaves the station and, as its host, shuts it down. A second call cuts the quit action
    /// short. An error says what may have been left on, or is not saved.
    Reply close();

    ClientId clientId() const override { return m_current ? m_current->clientId() : 0; }
    Future<Result<Response>> submit(RequestId id, const Request &request) override;

signals:
    /// The user has ended the station, so this program should end too.
    void stationQuit();

private:
    Task<Outcome> reachStation(bool givesUp);
    Task<Outcome> takeOver();
    Result<bool> tryHosting(const QString &path, bool isPrivate);
    Reply startReaching();

    message::Hello hello() const;
    std::unique_ptr<RemoteBackend> connectOverSsh() const;
    Task<Outcome> attachTo(std::unique_ptr<RemoteBackend> remote);
    void use(std::unique_ptr<Backend> backend);
    Reply leaveStation();
    void showBoards();
    void handleLoss(bool hasQuit);

    Use m_use;
    BridgeFactory m_makeBridge;
    QString m_path;
    std::optional<SshTarget> m_computer;
    std::optional<request::JoinBoard> m_joined;
    QStringList m_loneBoards;
    bool m_wantsBoards = true;
    bool m_runsAutomation = false;
    bool m_isRefusedForGood = false;
    std::optional<Reply> m_closing;
    std::unique_ptr<StationHost> m_host;
    std::unique_ptr<Backend> m_current;
    std::optional<Task<Outcome>> m_task;
    Timer m_takeOverTimer;
};

/// For the program that was started with `backgroundFlag`. Finishes when the station has ended.
Task<Outcome> runBackgroundStation(Clock *clock, QString path, Reply interruption,
                                   BridgeFactory makeBridge);

/// Joins the standard streams to the station's socket, until the station hangs up.
Outcome attachStandardStreams(const QString &path);

} // namespace relaydeck
