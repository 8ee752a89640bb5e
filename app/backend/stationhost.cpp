#include "app/backend/stationhost.h"

#include "app/backend/clientconnection.h"
#include "app/backend/controlconnection.h"
#include "app/backend/workspacebackend.h"
#include "app/platform/process.h"

namespace relaydeck {
namespace {

/// How long a background station waits for the program that has started it.
constexpr Millis firstClientPatience = 3s;
constexpr Millis socketCheckInterval = 2s;

} // namespace

Result<std::unique_ptr<StationHost>> StationHost::open(Clock &clock, const QString &path, Kind kind,
                                                       const BridgeFactory &makeBridge)
{
    StationLock lock(path);
    const Result<bool> isOurs = kind == Kind::Private ? true : lock.tryAcquire();
    if (!isOurs || !*isOurs)
        return isOurs ? Result(std::unique_ptr<StationHost>()) : isOurs.error();
    auto host = std::make_unique<StationHost>(clock, kind, std::move(lock));
    // Only the station that holds the lock may keep the journal.
    if (const Outcome opened =
            path.isEmpty() ? Done() : host->m_station.open(path, kind != Kind::Private);
        !opened)
        return opened.error();
    if (makeBridge && !path.isEmpty())
        host->addBridge(makeBridge);
    if (kind != Kind::Private) {
        host->takeOverLeftJournals();
        host->listen();
    }
    if (kind == Kind::Background || kind == Kind::Resident)
        host->m_station.store().follow();
    return host;
}

StationHost::StationHost(Clock &clock, Kind kind, StationLock lock)
    : m_kind(kind),
      m_lock(std::move(lock)),
      m_station(clock),
      m_needTimer(clock, [this] { checkNeed(); }),
      m_firstClientTimer(clock, [this] { checkNeed(); }),
      m_socketTimer(clock, [this] { listen(); }),
      m_closedTimer(clock, [this] {
          m_connections.reset();
          m_closed.finish(m_outcome);
      })
{
    m_station.setBrief(kind == Kind::Brief);
    m_station.keeper().sharePorts();
    m_station.keeper().claims().setListening(kind != Kind::Brief);
    connect(&m_station.keeper().claims(), &PortClaims::connected, this,
            [this](QLocalSocket *socket) {
                if (m_connections && m_connections->children().size() < mostConnections
                    && ownPeerOf(socket->socketDescriptor()))
                    new ControlConnection(m_station, socket, m_connections.get());
                else
                    delete socket;
            });
    connect(&m_inhibitor, &SleepInhibitor::aboutToSleep, this,
            [this] { m_station.dueOffs().sendAll(tr("The computer went to sleep.")); });
    connect(&m_server, &QLocalServer::newConnection, this, &StationHost::accept);
    connect(&m_station, &Station::quitRequested, this, [this] { close(true); });
    connect(&m_station, &Station::needChanged, this, [this] {
        if (m_station.status().clients > 0 || !m_station.dueOffs().boardsInUse().isEmpty())
            m_firstClientTimer.stop();
        m_needTimer.start(0ms);
    });
    if (kind == Kind::Background) {
        m_closesWhenIdle = true;
        m_firstClientTimer.start(firstClientPatience);
    }
}

StationHost::~StationHost()
{
    m_station.disconnect(this);
}

void StationHost::addBridge(const BridgeFactory &makeBridge)
{
    m_bridge = makeBridge(m_station.clock(), m_station.store().path(), [this] {
        return std::make_unique<LocalBackend>(m_station,
                                              Client{Client::Role::Bridge, tr("the MQTT bridge")});
    });
    m_station.setBridge(m_bridge.get());
    connect(
        &m_station, &Station::statusChanged, m_bridge.get(),
        [this] {
            m_bridge->setRunning(m_station.automation().isRunning() && !m_station.isShuttingDown());
        },
        Qt::QueuedConnection);
}

// A workspace that was renamed has left its journal under its old name, and perhaps a copy of
// itself, if a station was running then.
void StationHost::takeOverLeftJournals()
{
    const auto isOurs = [this](const DueOff &off) {
        const Result<QString> board = m_station.store().current().match(off.connection);
        return board && !board->isEmpty();
    };
    for (const QString &path : Journal::workspacesBeside(m_station.store().path())) {
        if (QFile::exists(path)) {
            const auto offs = Journal::read(Journal::pathFor(path), m_station.clock());
            if (!offs || !std::ranges::all_of(*offs, isOurs))
                continue;
        }
        const auto lock = std::make_shared<StationLock>(path);
        if (const Result<bool> isFree = lock->tryAcquire(); isFree && *isFree)
            m_station.takeOverJournalOf(path).then(this,
                                                   [lock](const Outcome &) { lock->release(); });
    }
}

// Runs periodically, since logging out removes the runtime folder, and the socket with it.
void StationHost::listen()
{
    m_socketTimer.start(socketCheckInterval);
    // Give up if every due off is overdue and the workspace's folder is gone: it would never end.
    if (m_kind == Kind::Background && m_station.status().clients == 0
        && !m_station.dueOffs().boardsInUse().isEmpty() && m_station.dueOffs().areAllOverdue()
        && m_lock.isLost())
        close(false);
    if (m_server.isListening() && QFile::exists(m_server.fullServerName()))
        return;
    m_server.close();
    for (const QString &path : m_lock.socketPaths()) {
        QLocalServer::removeServer(path); // We hold the lock, so a killed program left this socket.
        if (m_server.listen(path))
            break;
    }
    m_lock.recordSocket(m_server.fullServerName());
}

void StationHost::accept()
{
    while (QLocalSocket *socket = m_server.nextPendingConnection()) {
        // Accept up to twice the limit, so that extra clients can be told why, and All off gets in.
        if (m_connections->children().size() < 2 * mostConnections
            && ownPeerOf(socket->socketDescriptor()))
            new ClientConnection(m_station, socket, std::bind_front(&StationHost::admit, this),
                                 m_connections.get());
        else
            delete socket;
    }
}

Outcome StationHost::admit(Stay stay) const
{
    if (stay == Stay::AllOff && !m_station.hasClosedPorts())
        return Done();
    if (m_connections->children().size() > mostConnections)
        return Error::unreachable(
            tr("%1 already has %2 clients.").arg(thisProgram()).arg(mostConnections));
    if (m_station.isShuttingDown()
        || (m_kind == Kind::Brief && (stay == Stay::Long || m_closesWhenIdle)))
        return Error::unreachable(
            tr("The workspace is in use by %1, which has not finished yet.").arg(thisProgram()));
    return Done();
}

void StationHost::checkNeed()
{
    const DueOffs &dueOffs = m_station.dueOffs();
    m_inhibitor.setActive(!dueOffs.boardsInUse().isEmpty() && !dueOffs.areAllOverdue()
                          && m_kind != Kind::Brief && !m_station.store().path().isEmpty());
    if (m_closesWhenIdle && !m_firstClientTimer.isActive() && !m_station.isShuttingDown()
        && !m_station.isNeeded())
        close(false);
}

Reply StationHost::closeWhenIdle()
{
    m_closesWhenIdle = true;
    m_needTimer.start(0ms);
    return closed();
}

Reply StationHost::close(bool isQuit)
{
    m_isQuit = m_isQuit || isQuit;
    const bool isFirst = !m_station.isShuttingDown();
    if (!isFirst && isQuit)
        return closed();
    if (m_bridge)
        m_bridge->setRunning(false);
    if (isQuit)
        m_station.setBrief(false);
    // Run the quit action only if the user has quit, or no other window or `serve` takes over.
    const Reply ended = m_station.shutDown(isQuit || !m_station.hasAutomationClientElsewhere());
    if (isFirst) {
        ended.then(this, [this](const Outcome &outcome) {
            m_outcome = outcome;
            m_needsSuccessor = m_station.status().isBrief && outcome
                               && !m_station.dueOffs().boardsInUse().isEmpty();
            m_socketTimer.stop();
            m_server.close();
            m_lock.release();
            for (ClientConnection *connection : m_connections->findChildren<ClientConnection *>())
                connection->sayEnded(m_isQuit);
            m_closedTimer.start(0ms);
        });
    }
    return closed();
}

qint64 startBackgroundStation(const QString &path)
{
    return startInBackground(QCoreApplication::applicationFilePath(),
                             {u"--"_s + WorkspaceBackend::backgroundFlag, u"--workspace"_s, path});
}

Task<Outcome> tryOffsLeftBehind(Clock *clock, QString path)
{
    StationLock lock(path);
    if (!QFile::exists(Journal::pathFor(path)))
        co_return Done();
    if (const Result<bool> isFree = lock.tryAcquire(); !isFree || !*isFree)
        co_return Done();

    Station station(*clock);
    station.keeper().sharePorts();
    station.openJournalOf(path);
    if (station.dueOffs().boardsInUse().isEmpty())
        co_return Done();
    const Reply ending = station.shutDown(false);
    const Outcome ended = co_await ending;
    co_await Sleep(*clock, 0ms); // Let the station's own code return before it is destroyed.
    co_return ended ? Done{Text::tr("The offs that were still due have been sent.")} : ended;
}

Task<QString> sendOffsLeftBehind(Clock *clock, QString path)
{
    const Outcome sent = co_await tryOffsLeftBehind(clock, path);
    if (!sent)
        startBackgroundStation(path);
    co_return remarkOf(sent);
}

} // namespace relaydeck
