#include "app/backend/remotebackend.h"

#include "app/boards/portnames.h"

#include <QLocalSocket>

namespace relaydeck {

RemoteBackend::RemoteBackend(Clock &clock) : Backend(clock), m_pingTimer(clock, [this] { ping(); })
{
    setStatus({}, Error::unreachable(tr("No station has been reached.")));
}

RemoteBackend::~RemoteBackend()
{
    if (m_device)
        m_device->disconnect(this);
}

Reply RemoteBackend::attach(std::unique_ptr<QIODevice> device, const message::Hello &hello,
                            StationRoute route)
{
    m_device = std::move(device);
    m_route = std::move(route);
    m_ready = {};
    m_detached = {};
    m_isRefusedForGood = false;
    m_ending.reset();
    m_silentPings = 0;
    connect(m_device.get(), &QIODevice::readyRead, this, &RemoteBackend::read);
    connect(
        m_device.get(), &QIODevice::readChannelFinished, m_device.get(),
        [this] {
            read();
            if (isOpen())
                detach(m_route.ending());
        },
        Qt::QueuedConnection);
    send(hello);
    m_pingTimer.start(pingInterval);
    return m_ready.future();
}

Reply RemoteBackend::leave()
{
    const Promise<Outcome> left;
    ask(request::Leave()).then(this, [this, left](const Outcome &outcome) {
        if (disconnection())
            left.finish(Done());
        else if (m_ending) // Its files are closed only when the connection is.
            m_detached.future().then(this,
                                     [left, outcome](const Outcome &) { left.finish(outcome); });
        else
            left.finish(outcome);
    });
    return left.future();
}

void RemoteBackend::send(const ClientMessage &message)
{
    if (!m_device->isWritable())
        return;
    m_device->write(encodeMessage(message));
    if (auto *socket = qobject_cast<QLocalSocket *>(m_device.get()))
        socket->flush();
}

Future<Result<Response>> RemoteBackend::askAny(RequestId id, const Request &request)
{
    if (effectOf(request) == Effect::Stands)
        m_standing.append(request);
    if (!m_clockOffset) // The station has not admitted us.
        return Future<Result<Response>>::ready(*disconnection());
    // A relative port is stored in full, and the station has another working folder.
    Request sent = request;
    auto *apply = std::get_if<request::ApplyEdit>(&sent);
    if (BoardConfig *config = apply ? boardConfigIn(apply->edit) : nullptr)
        config->port = portInFolder(tidyPort(config->port), workingFolder());
    if (auto *automation = std::get_if<request::RunAutomation>(&sent);
        automation && !otherComputer())
        automation->timeZone = QString::fromLatin1(clock().timeZone().id());

    const Future<Result<Response>> answer = m_open[id].future();
    const auto *execute = std::get_if<request::Execute>(&request);
    Instant deadline = m_lastHeard + clientSilenceLimit;
    const bool isAllOff = execute && std::holds_alternative<command::AllOff>(execute->command);
    if (!isAllOff)
        deadline = std::min(deadline, clock().now() + m_route.longestDelay);
    send(message::Call{id, sent, (deadline + m_latestOffset).time_since_epoch().count()});
    if (execute)
        showAsPending(execute->command, answer);
    // Without waiting for the station's word: a value that a slider holds back must not follow it.
    if (isAllOff)
        emit switchingAllOff();
    return answer;
}

// Marks the relays as pending locally: over a slow network the station's report comes too late.
void RemoteBackend::showAsPending(const Command &command, const Future<Result<Response>> &answer)
{
    ChannelList relays;
    bool on = true;
    if (const auto *pulse = std::get_if<command::Pulse>(&command))
        relays = pulse->relays;
    else if (const auto *given = std::get_if<command::Switch>(&command); given && !given->after)
        std::tie(relays, on) = std::tie(given->relays, given->on);
    else if (const auto *byHand = std::get_if<command::Override>(&command))
        std::tie(relays, on) = std::tie(byHand->relays, byHand->on);
    for (const BoardChannels &part : std::as_const(relays)) {
        const auto found = m_mirrors.find(part.board);
        if (found == m_mirrors.end())
            continue;
        MirrorBoard *mirror = found->second.get();
        const int mark = mirror->expect(part.channels, on);
        answer.then(mirror,
                    [mirror, mark](const Result<Response> &) { mirror->stopExpecting(mark); });
    }
}

// Counts unanswered pings instead of elapsed time, since this program may have been stopped too.
void RemoteBackend::ping()
{
    const Millis limit = disconnection() ? m_route.connectTimeout : stationSilenceLimit;
    if (++m_silentPings > limit / pingInterval)
        return detach(Error::unreachable(m_route.silenceText.arg(limit / 1s)));
    m_pingTimer.start(pingInterval);
    if (m_silentPings > 1 || disconnection())
        m_route.wake();
    if (m_clockOffset) // The station has admitted us.
        send(message::Ping());
}

void RemoteBackend::read()
{
    const QPointer alive(this);
    // Any byte ends the silence: on a slow link, one message can take longer than the timeout.
    if (m_device->bytesAvailable() > 0) {
        m_silentPings = 0;
        m_lastHeard = clock().now();
    }
    while (alive && isOpen() && m_device->canReadLine()) {
        // A remote shell's greeting may precede the first message on the same line.
        const QByteArray line = m_device->readLine();
        // Ignore lines that do not decode, such as a newer station's new messages.
        if (const auto received =
                decodeStationMessage(line.mid(line.indexOf("{\"")), m_clockOffset.value_or(0ms)))
            take(*received);
    }
    if (alive && isOpen() && m_device->bytesAvailable() > stationMessageLimit)
        detach(Error::unreachable(
            tr("The station has sent a line of over %1 MiB.").arg(stationMessageLimit >> 20U)));
}

void RemoteBackend::take(const StationMessage &received)
{
    using namespace message;
    std::visit(
        Overloaded{
            [this](const Refused &refused) {
                m_isRefusedForGood = !refused.isTemporary;
                detach(refused.error);
            },
            [this](const Time &time) {
                m_latestOffset = Instant(Millis(time.now)) - clock().now();
                m_clockOffset = std::max(m_latestOffset, m_clockOffset.value_or(m_latestOffset));
            },
            [this](const Ready &ready) { take(ready); },
            [this](const WorkspaceChanged &changed) {
                const Result<WorkspaceConfig> config = WorkspaceConfig::fromJson(changed.workspace);
                const Result<Workspace> workspace =
                    config ? Workspace::from(*config) : config.error();
                m_isRefusedForGood = !workspace;
                workspace ? setWorkspace(*workspace)
                          : detach(workspace.error().at(tr("The station's workspace")));
            },
            [this](const StatusChanged &changed) { setStatus(changed.status, disconnection()); },
            [this](const ActivitiesChanged &changed) { setActivities(changed.activities); },
            [this](const BoardChanged &change) { take(change); },
            [this](const BoardList &list) { take(list); },
            [this](const Event &event) { emit happened(event); },
            [this](const Traffic &frame) { emit traffic(frame); },
            [this](const Alarm &raised) { emit alarm(raised); },
            [this](const CommandFinished &finished) {
                emit commandFinished(finished.board, finished.error ? Outcome(*finished.error)
                                                                    : Done{finished.note});
            },
            [this](const RunsChanged &changed) { emit runsChanged(changed.record); },
            [this](const Noticed &notice) { emit noticed(notice.text); },
            [this](const SwitchingAllOff &) { emit switchingAllOff(); },
            [this](const RaiseRequested &) { emit raiseRequested(); },
            [this](const Progressed &step) { emit progressed(step.id, step.progress); },
            [this](const Answered &answered) {
                if (const auto open = m_open.extract(answered.id); !open.empty())
                    open.mapped().finish(answered.error ? Result<Response>(*answered.error)
                                                        : answered.response.value_or(Done()));
            },
            [this](const Lost &missed) {
                emit noticed(tr("This program did not keep up with the station. Events missed: %1. "
                                "Frames missed: %2.")
                                 .arg(missed.events)
                                 .arg(missed.frames));
            },
            [this](const Ended &ended) { m_ending = ended; },
        },
        received);
}

void RemoteBackend::take(const message::Ready &ready)
{
    m_isRefusedForGood = ready.version != protocolVersion;
    if (m_isRefusedForGood)
        return detach(Error::unreachable(
            tr("The station speaks control protocol %1, not %2: run one version of Relaydeck.")
                .arg(ready.version)
                .arg(protocolVersion)));
    m_clockOffset = m_clockOffset.value_or(0ms);
    const bool isBack = std::exchange(m_client, ready.client) != 0 && disconnection();
    m_zoneId = ready.timeZone.toLatin1();
    setStatus(status());
    if (isBack)
        resume();
    m_ready.finish(Done());
}

void RemoteBackend::resume()
{
    for (const Board *board : boards()) {
        for (const Event &event : board->state().snapshot())
            emit happened(event);
    }
    for (Request request : std::exchange(m_standing, {})) {
        if (auto *automation = std::get_if<request::RunAutomation>(&request))
            automation->resumes = true;
        std::visit([this](const auto &given) { ask(given); }, request);
    }
    if (wantsFrames())
        ask(request::WantFrames());
}

void RemoteBackend::take(const message::BoardChanged &change)
{
    const auto known = m_mirrors.find(change.board);
    if (known != m_mirrors.end() && (!change.isWhole || known->second->canTake(change)))
        return known->second->take(change);
    std::unique_ptr<MirrorBoard> mirror =
        change.isWhole ? MirrorBoard::create(clock(), change) : nullptr;
    if (!mirror)
        return;
    mirror->take(change);
    // A mirror raises only one event itself: going offline when its station is lost.
    connect(&mirror->state(), &BoardState::happened, this, &Backend::happened);
    m_replaced.push_back(std::exchange(m_mirrors[change.board], std::move(mirror)));
}

void RemoteBackend::take(const message::BoardList &list)
{
    std::map<QString, std::unique_ptr<MirrorBoard>> before = std::exchange(m_mirrors, {});
    const auto replaced = std::exchange(m_replaced, {});
    QList<Board *> listed;
    for (const QString &id : list.boards) {
        if (auto node = before.extract(id); !node.empty())
            listed.append(m_mirrors.insert(std::move(node)).position->second.get());
    }
    setBoards(listed);
}

void RemoteBackend::detach(const Error &reason)
{
    const bool wasReady = !disconnection();
    const Promise<Outcome> ready = m_ready;
    if (isOpen()) {
        m_device->disconnect(this);
        if (auto *socket = qobject_cast<QLocalSocket *>(m_device.get()))
            socket->abort(); // Discard unsent requests, so that none arrives late.
        m_device->close();
    }
    m_pingTimer.stop();
    m_clockOffset.reset();
    setStatus(status(), reason);
    setActivities({});
    for (const auto &[id, mirror] : m_mirrors)
        mirror->loseStation(reason);
    m_detached.finish(Done());
    for (const auto &[id, promise] : std::exchange(m_open, {}))
        promise.finish(Error::unreachable(
            tr("The connection was lost before the station had answered: check the outputs.")));
    if (wasReady)
        emit lost();
    ready.finish(reason);
}

} // namespace relaydeck
