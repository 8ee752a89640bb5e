#pragma once

#include "app/backend/bridgefactory.h"
#include "app/backend/protocol/messages.h"
#include "app/backend/stationlock.h"
#include "app/platform/sleepinhibitor.h"
#include "app/station/station.h"

#include <QLocalServer>

namespace relaydeck {

/// Runs a station in this program, and accepts clients from other programs.
class StationHost : public QObject
{
    Q_OBJECT

public:
    enum class Kind {
        Private,    ///< it takes no lock, so no other program finds it by its workspace
        Brief,      ///< for a command that does not wait; it ends when its callers are done
        Background, ///< it ends by itself once nothing needs it
        Resident,   ///< in a window or `serve`
    };
    static constexpr qsizetype mostConnections = 200;

    /// Null if another program runs the workspace. The path may be empty for a Private host.
    static Result<std::unique_ptr<StationHost>> open(Clock &clock, const QString &path, Kind kind,
                                                     const BridgeFactory &makeBridge = {});
    StationHost(Clock &clock, Kind kind, StationLock lock);
    ~StationHost() override;

    Station &station() { return m_station; }

    /// Shuts the station down. Unless the user has quit it, a window, `serve` or `watch` that is
    /// attached takes over. Finishes when the host can be destroyed.
    Reply close(bool isQuit);
    /// Like `close()`, but only once nothing needs the station any more.
    Reply closeWhenIdle();
    Reply closed() const { return m_closed.future(); }
    /// Once it has closed: whether a background station must see to offs that it has left.
    bool needsSuccessor() const { return m_needsSuccessor; }
    bool hasQuit() const { return m_isQuit; }

private:
    void addBridge(const BridgeFactory &makeBridge);
    void takeOverLeftJournals();
    void listen();
    void accept();
    Outcome admit(Stay stay) const;
    void checkNeed();

    Kind m_kind;
    StationLock m_lock;
    Station m_station;
    std::unique_ptr<Bridge> m_bridge;
    QLocalServer m_server;
    SleepInhibitor m_inhibitor{tr("A relay must still be switched off.")};
    bool m_closesWhenIdle = false;
    bool m_isQuit = false;
    bool m_needsSuccessor = false;
    Promise<Outcome> m_closed;
    Outcome m_outcome = Done();
    Timer m_needTimer;
    Timer m_firstClientTimer;
    Timer m_socketTimer;
    Timer m_closedTimer;
    /// The parent of the connections. Declared last, so that they are destroyed before the station.
    std::unique_ptr<QObject> m_connections = std::make_unique<QObject>();
};

/// Returns its process id.
qint64 startBackgroundStation(const QString &path);

/// For a workspace that is damaged or gone: sends all the offs in its journal now, since no station
/// can run that would send them in time. The note says what was done, if anything.
Task<Outcome> tryOffsLeftBehind(Clock *clock, QString path);
/// The same, and a background station goes on trying if that fails.
Task<QString> sendOffsLeftBehind(Clock *clock, QString path);

} // namespace relaydeck
