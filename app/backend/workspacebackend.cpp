#include "app/backend/workspacebackend.h"

#include "app/backend/localbackend.h"
#include "app/backend/remotebackend.h"
#include "app/backend/sshdevice.h"
#include "app/backend/stationhost.h"
#include "app/boards/portnames.h"
#include "app/core/replies.h"
#include "app/platform/process.h"
#include "app/platform/streams.h"

namespace relaydeck {
namespace {

using Use = WorkspaceBackend::Use;

constexpr Millis turnStep = 10ms;
constexpr Millis allOffPatience = 1s;
constexpr Millis wakeAfter = 250ms;
constexpr Millis spawnPatience = 1s;
constexpr Millis takeOverPause = 500ms;
constexpr Millis longestSshPause = 8s;
constexpr Millis sshLoginLimit = 20s;
constexpr Millis longestSshDelay = 2s;

bool startsBackgroundStation(Use use)
{
    return use == Use::Waits || use == Use::Watches;
}

Client::Role roleFor(Use use)
{
    return use == Use::Window       ? Client::Role::Window
           : use == Use::LoneWindow ? Client::Role::LoneWindow
                                    : Client::Role::Command;
}

Stay stayFor(Use use)
{
    return use == Use::AllOff ? Stay::AllOff : use == Use::Brief ? Stay::Brief : Stay::Long;
}

} // namespace

WorkspaceBackend::WorkspaceBackend(Clock &clock, Use use, BridgeFactory makeBridge)
    : Backend(clock),
      m_use(use),
      m_makeBridge(std::move(makeBridge)),
      m_takeOverTimer(clock, [this] { m_task = takeOver(); })
{
}

WorkspaceBackend::~WorkspaceBackend()
{
    m_task.reset();
    if (m_current)
        m_current->disconnect(this);
}

Reply WorkspaceBackend::open(const QString &path)
{
    m_path = realPathOf(path);
    return startReaching();
}

Reply WorkspaceBackend::open(const SshTarget &computer)
{
    m_computer = computer;
    const Outcome valid = computer.check();
    return valid ? startReaching() : Reply::ready(valid);
}

Reply WorkspaceBackend::startReaching()
{
    const Promise<Outcome> opened;
    m_task = reachStation(true);
    m_task->then([opened](const Outcome &outcome) { opened.finish(outcome); });
    return opened.future();
}

Outcome WorkspaceBackend::openUnsaved(const WorkspaceConfig &config)
{
    const Result<bool> hosting = tryHosting({}, true);
    return hosting ? m_host->station().store().replace(config) : hosting.error();
}

Result<bool> WorkspaceBackend::tryHosting(const QString &path, bool isPrivate)
{
    using enum StationHost::Kind;
    Result<std::unique_ptr<StationHost>> host =
        StationHost::open(clock(), path,
                          isPrivate                      ? Private
                          : stayFor(m_use) == Stay::Long ? Resident
                                                         : Brief,
                          m_makeBridge);
    if (!host || !*host)
        return host ? Result(false) : host.error();
    m_host = std::move(*host);
    m_host->closed().then(this, [this](const Outcome &) {
        if (m_host->needsSuccessor())
            startBackgroundStation(m_path);
        if (!m_closing)
            emit stationQuit();
    });
    use(std::make_unique<LocalBackend>(m_host->station(), Client{roleFor(m_use), thisProgram()}));
    return true;
}

message::Hello WorkspaceBackend::hello() const
{
    return {.role = roleFor(m_use),
            .stay = stayFor(m_use),
            .name = thisProgram(),
            .wantsBoards = m_wantsBoards};
}

std::unique_ptr<RemoteBackend> WorkspaceBackend::connectOverSsh() const
{
    message::Hello greeting = hello();
    greeting.name = tr("%1 on %2").arg(greeting.name, QSysInfo::machineHostName());
    greeting.isOnOtherComputer = true;
    auto device = std::make_unique<SshDevice>(*m_computer, m_use == Use::AllOff);
    const RemoteBackend::Route route{
        sshLoginLimit, longestSshDelay,
        tr("The other computer has not answered for %1 s: check the network."),
        [ssh = device.get()] { return ssh->ending(); }};
    return std::make_unique<RemoteBackend>(clock(), std::move(device), greeting, route);
}

Task<Outcome> WorkspaceBackend::attachTo(std::unique_ptr<RemoteBackend> remote)
{
    const Reply greeting = remote->ready();
    const Outcome greeted = co_await greeting;
    co_await Sleep(clock(), 0ms); // Let the backend's own code return before it is destroyed.
    m_isRefusedForGood = remote->isRefusedForGood();
    if (!greeted || remote->disconnection())
        co_return greeted ? *remote->disconnection() : greeted;
    connect(remote.get(), &RemoteBackend::lost, this,
            [this, lost = remote.get()] { handleLoss(lost->hasQuit()); });
    use(std::move(remote));
    co_return Done();
}

Task<Outcome> WorkspaceBackend::reachStation(bool givesUp)
{
    if (m_computer) {
        Task<Outcome> attaching = attachTo(connectOverSsh());
        co_return co_await std::move(attaching);
    }
    const Instant start = clock().now();
    std::optional<Instant> spawned;
    qint64 starting = 0;
    std::optional<Error> refusal;
    for (bool isFirst = true;; isFirst = false) {
        const Millis waited = clock().now() - start;
        const bool isPrivate = m_use == Use::Checks || (m_use == Use::Reads && !isFirst)
                               || (m_use == Use::AllOff && waited >= allOffPatience);
        const bool mayHost = isPrivate || (m_use != Use::Reads && !startsBackgroundStation(m_use));
        const Result<bool> hosting = mayHost ? tryHosting(m_path, isPrivate) : false;
        if (!hosting && !isPrivate) {
            const QString sent = co_await sendOffsLeftBehind(&clock(), m_path);
            co_return withRemark(hosting.error(), sent);
        }
        if (!hosting || *hosting)
            co_return hosting ? Outcome(Done()) : hosting.error();

        StationLock lock(m_path);
        if (std::unique_ptr<QLocalSocket> socket = lock.connectToHolder()) {
            const qint64 process = ownPeerOf(socket->socketDescriptor()).value_or(0);
            auto remote = std::make_unique<RemoteBackend>(clock(), std::move(socket), hello());
            connect(remote.get(), &RemoteBackend::stalled, this,
                    [process] { wakeProcess(process); });
            Task<Outcome> attaching = attachTo(std::move(remote));
            const Outcome attached = co_await std::move(attaching);
            if (attached || m_isRefusedForGood)
                co_return attached;
            refusal = attached.error();
        } else if (startsBackgroundStation(m_use) && !processExists(starting)
                   && (!spawned || clock().now() >= *spawned + spawnPatience)) {
            const Result<bool> isFree = lock.tryAcquire();
            lock.release();
            if (isFree && *isFree) {
                spawned = clock().now();
                starting = startBackgroundStation(m_path);
                refusal = Error::unreachable(tr("The station for %1 did not start in the "
                                                "background: try \"serve\", which says why.")
                                                 .arg(m_path));
            } else {
                refusal.reset();
            }
        }
        if (givesUp && clock().now() >= start + turnPatience)
            co_return refusal.value_or(lock.inUseError());
        if (waited >= wakeAfter)
            lock.wakeHolder();
        if (m_use != Use::Reads)
            co_await Sleep(clock(), waited < turnPatience ? turnStep : takeOverPause);
    }
}

void WorkspaceBackend::use(std::unique_ptr<Backend> backend)
{
    // Remove the old boards first, while listeners still see us as disconnected.
    if (m_current)
        m_current->disconnect(this);
    setBoards({});
    m_current = std::move(backend);
    const Backend *current = m_current.get();
    connect(current, &Backend::boardAdded, this, &WorkspaceBackend::showBoards);
    connect(current, &Backend::boardRemoved, this, &WorkspaceBackend::showBoards);
    connect(current, &Backend::workspaceChanged, this,
            [this] { setWorkspace(m_current->workspace()); });
    connect(current, &Backend::statusChanged, this,
            [this] { setStatus(m_current->status(), m_current->disconnection()); });
    connect(current, &Backend::activitiesChanged, this,
            [this] { setActivities(m_current->activities()); });
    connect(current, &Backend::happened, this, [this](const Event &event) {
        if (!isLone() || m_loneBoards.contains(event.boardId))
            emit happened(event);
    });
    connect(current, &Backend::traffic, this, &Backend::traffic);
    connect(current, &Backend::alarm, this, &Backend::alarm);
    connect(current, &Backend::runsChanged, this, &Backend::runsChanged);
    connect(current, &Backend::noticed, this, &Backend::noticed);
    connect(current, &Backend::commandFinished, this, &Backend::commandFinished);
    connect(current, &Backend::switchingAllOff, this, &Backend::switchingAllOff);
    connect(current, &Backend::progressed, this, &Backend::progressed);
    connect(current, &Backend::raiseRequested, this, &Backend::raiseRequested);
    setWorkspace(current->workspace());
    setStatus(current->status());
    setActivities(current->activities());
    if (wantsFrames())
        ask(request::WantFrames());
    showBoards();
}

void WorkspaceBackend::showBoards()
{
    QList<Board *> shown = m_current->boards();
    if (isLone())
        shown.removeIf([this](const Board *board) { return !m_loneBoards.contains(board->id()); });
    const QList<Board *> before = boards();
    setBoards(shown);
    // Automation may not be running for these windows, so keep their boards online ourselves.
    const bool isRemoteWindow = m_computer && m_use == Use::Window;
    if (isLone() || isRemoteWindow) {
        for (Board *board : shown) {
            if (!before.contains(board))
                ask(request::Watch{board->id()});
        }
    }
}

Future<Result<QString>> WorkspaceBackend::join(const BoardConfig &config)
{
    const Future<Result<QString>> joined =
        ask(m_joined.emplace(request::JoinBoard{config, workingFolder()}));
    joined.then(this, [this](const Result<QString> &board) {
        if (board && !m_loneBoards.contains(*board))
            m_loneBoards.append(*board);
        showBoards();
    });
    return joined;
}

Reply WorkspaceBackend::runAutomation()
{
    m_runsAutomation = true;
    return ask(request::RunAutomation());
}

Future<Result<Response>> WorkspaceBackend::submit(RequestId id, const Request &request)
{
    if (!m_current)
        return Future<Result<Response>>::ready(
            Error::unreachable(tr("No station has been reached.")));
    // A relative port is stored in full, and the station may have another working folder.
    Request resolved = request;
    auto *apply = std::get_if<request::ApplyEdit>(&resolved);
    if (BoardConfig *config = apply ? boardConfigIn(apply->edit) : nullptr)
        config->port = portInFolder(tidyPort(config->port), workingFolder());
    const Future<Result<Response>> answer = m_current->submit(id, resolved);
    if (isLone() && apply && std::holds_alternative<edit::AddBoard>(apply->edit)) {
        answer.then(this, [this](const Result<Response> &added) {
            if (added && !workspace().config().boards.isEmpty())
                m_loneBoards.append(workspace().config().boards.last().config.id);
            showBoards();
        });
    }
    return answer;
}

void WorkspaceBackend::handleLoss(bool hasQuit)
{
    if (m_closing)
        return;
    if (hasQuit && (!m_computer || m_use < Use::Window))
        emit stationQuit();
    else if (m_use >= Use::Watches)
        m_takeOverTimer.start(0ms);
}

Task<Outcome> WorkspaceBackend::takeOver()
{
    // Back off over SSH: a host that sees many failed log-ins may ban us.
    const Millis longestPause = m_computer ? longestSshPause : takeOverPause;
    for (Millis pause = takeOverPause;; pause = std::min(2 * pause, longestPause)) {
        const Outcome reached = co_await reachStation(false);
        if (reached)
            break;
        setStatus(status(), reached.error());
        co_await Sleep(clock(), pause);
    }
    if (m_joined)
        join(BoardConfig(m_joined->config));
    if (m_runsAutomation)
        ask(request::RunAutomation{true});
    co_return Done();
}

Reply WorkspaceBackend::close()
{
    m_takeOverTimer.stop();
    m_task.reset();
    if (m_closing)
        return m_host ? m_host->close(false) : *m_closing;
    const Promise<Outcome> closed;
    m_closing = closed.future();
    leaveStation().then(this, [closed](const Outcome &outcome) { closed.finish(outcome); });
    return closed.future();
}

Reply WorkspaceBackend::leaveStation()
{
    // Ignore a failure: if the station has gone, there is nothing left to leave.
    if (!m_host)
        return transformed(this, ask(request::Leave()),
                           [](const Outcome &left) { return left ? left : Done(); });
    if (status().isBrief && status().clients > 1) {
        ask(request::Leave());
        return m_host->closeWhenIdle();
    }
    return m_host->station().isShuttingDown() ? m_host->closed() : m_host->close(false);
}

Task<Outcome> runBackgroundStation(Clock *clock, QString path, Reply interruption,
                                   BridgeFactory makeBridge)
{
    // Retry, since a client that tests whether the lock is free holds it for a moment.
    constexpr int attempts = 10;
    const QString realPath = realPathOf(path);
    for (int attempt = 0; attempt < attempts && !StationLock(realPath).connectToHolder();
         ++attempt) {
        const Result<std::unique_ptr<StationHost>> host =
            StationHost::open(*clock, realPath, StationHost::Kind::Background, makeBridge);
        if (!host) {
            const Outcome sent = co_await tryOffsLeftBehind(clock, realPath);
            if (sent || interruption.isFinished())
                co_return withRemark(host.error(), remarkOf(sent));
            co_await Sleep(*clock, 1s);
            attempt = 0;
            continue;
        }
        if (StationHost *running = host->get()) {
            interruption.then(running, [running](const Outcome &) { running->close(false); });
            const Reply closing = running->closed();
            const Outcome outcome = co_await closing;
            co_await Sleep(*clock, 0ms);
            co_return outcome;
        }
        co_await Sleep(*clock, turnStep);
    }
    co_return Done();
}

Outcome attachStandardStreams(const QString &path)
{
    const StationLock lock(realPathOf(path));
    const std::unique_ptr<QLocalSocket> socket = lock.connectToHolder();
    if (!socket)
        return Error::unreachable(
            Text::tr("No station runs for %1: start the window or \"serve\".").arg(path));
    lock.wakeHolder();
    relayStandardStreams(socket->socketDescriptor());
    return Done();
}

} // namespace relaydeck
