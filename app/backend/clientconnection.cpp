#include "app/backend/clientconnection.h"

#include "app/core/replies.h"

namespace relaydeck {
namespace {

/// How long a new client waits for the workspace's file to be read again.
constexpr Millis fileCheckPatience = 500ms;
constexpr qsizetype mostUnsent = 16;

bool changesSomething(const Request &request)
{
    return std::holds_alternative<request::Execute>(request)
           || std::holds_alternative<request::RunScript>(request)
           || std::holds_alternative<request::ApplyEdit>(request)
           || std::holds_alternative<request::ScanPort>(request)
           || std::holds_alternative<request::TestBoard>(request)
           || std::holds_alternative<request::SetMqtt>(request)
           || std::holds_alternative<request::AtLogin>(request)
           || std::holds_alternative<request::Quit>(request);
}

} // namespace

ClientConnection::ClientConnection(Station &station, QLocalSocket *socket, Admission admission,
                                   QObject *parent)
    : QObject(parent), m_station(station), m_socket(socket), m_admission(std::move(admission))
{
    socket->setParent(this);
    socket->setReadBufferSize(clientMessageLimit);
    connect(socket, &QLocalSocket::readyRead, this, &ClientConnection::read);
    connect(socket, &QLocalSocket::bytesWritten, this, &ClientConnection::catchUp);
    connect(socket, &QLocalSocket::disconnected, this, &QObject::deleteLater);
}

ClientConnection::~ClientConnection()
{
    m_socket->disconnect(this);
    flush();
    m_phase = Phase::Closed;
    m_backend.reset();
}

void ClientConnection::sayEnded(bool isQuit)
{
    for (const StationMessage &answer : std::exchange(m_heldAnswers, {}))
        send(answer);
    send(message::Ended{isQuit});
}

void ClientConnection::read()
{
    if (m_silenceTimer.isActive())
        m_silenceTimer.start(clientSilenceLimit);
    while ((m_phase == Phase::AwaitsHello || m_phase == Phase::Attached)
           && m_socket->canReadLine()) {
        const Result<ClientMessage> received = decodeClientMessage(m_socket->readLine());
        if (!received)
            return refuse(received.error(), false);
        if (std::holds_alternative<message::Hello>(*received) != (m_phase == Phase::AwaitsHello))
            return refuse(
                Error::badInput(tr("The first message, and only that, must be \"hello\".")), false);
        std::visit([this](const auto &given) { handle(given); }, *received);
    }
    if (m_socket->bytesAvailable() >= clientMessageLimit && !m_socket->canReadLine())
        refuse(
            Error::badInput(
                tr("The message is too long: the limit is %1 MiB.").arg(clientMessageLimit >> 20U)),
            false);
}

void ClientConnection::refuse(const Error &error, bool isTemporary)
{
    send(message::Refused{error, isTemporary});
    m_phase = Phase::Closed;
    deleteLater();
}

void ClientConnection::handle(const message::Hello &hello)
{
    if (hello.version != protocolVersion)
        return refuse(Error::unreachable(
                          tr("%1 speaks control protocol %2, not %3: run one version of Relaydeck.")
                              .arg(thisProgram())
                              .arg(protocolVersion)
                              .arg(hello.version)),
                      false);
    if (const Outcome admitted = m_admission(hello.stay); !admitted)
        return refuse(admitted.error(), true);
    m_phase = Phase::Admitted;
    m_wantsBoards = hello.wantsBoards;
    // Reload the workspace first, so that a hand edit just saved applies to the client's command.
    const Reply checked =
        hello.stay == Stay::AllOff ? Reply::ready(Done()) : m_station.store().synchronise();
    withTimeout(m_station.clock(), checked, fileCheckPatience, Done(), this)
        .then(this, [this, hello](const Outcome &) {
            if (const Outcome admitted = m_admission(hello.stay); !admitted)
                return refuse(admitted.error(), true);
            attach({hello.role, hello.name.left(100), true, hello.isOnOtherComputer});
            QMetaObject::invokeMethod(this, &ClientConnection::read, Qt::QueuedConnection);
        });
}

void ClientConnection::attach(const Client &client)
{
    m_phase = Phase::Attached;
    m_backend = std::make_unique<LocalBackend>(m_station, client);
    const Backend *backend = m_backend.get();
    connect(backend, &Backend::statusChanged, this,
            [this] { sendUnlessBehind(message::StatusChanged{m_backend->status()}); });
    connect(backend, &Backend::activitiesChanged, this,
            [this] { sendUnlessBehind(message::ActivitiesChanged{m_backend->activities()}); });
    connect(backend, &Backend::traffic, this, [this](const Traffic &traffic) {
        if (!sendUnlessBehind(traffic))
            ++m_lost->frames;
    });
    connect(backend, &Backend::progressed, this, [this](RequestId id, const Progress &progress) {
        if (!sendUnlessBehind(message::Progressed{id, progress}))
            ++m_lost->events;
    });
    connect(backend, &Backend::alarm, this,
            [this](const Alarm &alarm) { sendUnlessBehind(alarm); });
    connect(backend, &Backend::runsChanged, this,
            [this](const RunRecord &record) { sendUnlessBehind(message::RunsChanged{record}); });
    connect(backend, &Backend::noticed, this,
            [this](const QString &text) { sendUnlessBehind(message::Noticed{text}); });
    connect(backend, &Backend::switchingAllOff, this,
            [this] { sendUnlessBehind(message::SwitchingAllOff()); });
    if (client.isOnOtherComputer) {
        m_timeZone = QString::fromLatin1(m_station.clock().timeZone().id());
        m_silenceTimer.start(clientSilenceLimit);
    } else {
        connect(backend, &Backend::raiseRequested, this,
                [this] { sendUnlessBehind(message::RaiseRequested()); });
    }
    if (m_wantsBoards)
        mirrorBoards();
    sendSnapshot();
}

void ClientConnection::mirrorBoards()
{
    const Backend *backend = m_backend.get();
    connect(backend, &Backend::boardAdded, this, [this](const Board *board) {
        mirror(board);
        sendWhole(*board);
        sendBoardList();
    });
    connect(backend, &Backend::boardRemoved, this, [this](const Board *board) {
        board->state().disconnect(this);
        m_sentTraits.remove(board);
        if (!m_station.isShuttingDown()) // At shutdown the client keeps its boards, as stale.
            sendBoardList();
    });
    connect(backend, &Backend::workspaceChanged, this, [this] {
        sendUnlessBehind(message::WorkspaceChanged{m_backend->workspace().config().toJson()});
    });
    connect(backend, &Backend::happened, this, [this](const Event &event) {
        if (!sendUnlessBehind(event))
            ++m_lost->events;
    });
    connect(backend, &Backend::commandFinished, this,
            [this](const QString &board, const Outcome &outcome) {
                sendUnlessBehind(outcome ? message::CommandFinished{board, outcome->note}
                                         : message::CommandFinished{board, {}, outcome.error()});
            });
    for (const Board *board : backend->boards())
        mirror(board);
}

void ClientConnection::mirror(const Board *board)
{
    const BoardState &state = board->state();
    connect(&state, &BoardState::conditionChanged, this, [this, board] {
        sendBoard(*board, {.config = board->config(), .condition = board->state().condition()});
    });
    connect(&state, &BoardState::channelChanged, this, [this, board](ChannelId id) {
        sendBoard(*board, {.channels = {{id, board->state().channel(id)}}});
    });
    connect(&state, &BoardState::settingChanged, this, [this, board](const QString &key) {
        sendBoard(*board, {.config = board->config(),
                           .settings = {{key, board->state().settings().value(key)}}});
    });
}

void ClientConnection::sendBoard(const Board &board, message::BoardChanged change)
{
    if (m_lost)
        return;
    change.board = board.id();
    const bool isReading = change.channels.size() == 1
                           && change.channels.first().first.kind == ChannelKind::AnalogInput;
    if (const BoardTraits traits = isReading ? m_sentTraits.value(&board) : board.traits();
        std::exchange(m_sentTraits[&board], traits) != traits || change.isWhole)
        change.traits = traits;
    if (change.isWhole)
        send(change);
    else
        sendUnlessBehind(change);
}

void ClientConnection::sendWhole(const Board &board)
{
    message::BoardChanged whole{.isWhole = true,
                                .config = board.config(),
                                .condition = board.state().condition(),
                                .settings = board.state().settings()};
    for (const ChannelId id : board.state().channelIds())
        whole.channels.append({id, board.state().channel(id)});
    sendBoard(board, whole);
}

void ClientConnection::sendBoardList()
{
    message::BoardList list;
    for (const Board *board : m_backend->boards())
        list.boards.append(board->id());
    if (!m_lost)
        send(list);
}

void ClientConnection::sendSnapshot()
{
    handle(message::Ping());
    if (m_wantsBoards) {
        send(message::WorkspaceChanged{m_backend->workspace().config().toJson()});
        for (const Board *board : m_backend->boards())
            sendWhole(*board);
        sendBoardList();
    }
    send(message::StatusChanged{m_station.status()});
    send(message::ActivitiesChanged{m_backend->activities()});
    send(message::Ready{.client = m_backend->clientId(), .timeZone = m_timeZone});
    flush();
}

void ClientConnection::handle(const message::Ping & /*ping*/)
{
    m_backend->renewLeases();
    sendUnlessBehind(message::Time{m_station.clock().now().time_since_epoch().count()});
}

void ClientConnection::handle(const message::Call &call)
{
    if (++m_openRequests > 2 * mostOpenRequests)
        return refuse(Error::rejected(tr("The client does not read its answers.")), false);
    const auto *execute = std::get_if<request::Execute>(&call.request);
    const bool isAllOff = execute && std::holds_alternative<command::AllOff>(execute->command);
    const bool isLate = call.deadline && Instant(Millis(*call.deadline)) < m_station.clock().now()
                        && changesSomething(call.request);
    using Answer = Future<Result<Response>>;
    const Answer answer =
        isLate ? Answer::ready(Error::unreachable(
                     tr("The request reached the station too late, so nothing was done.")))
        : m_openRequests > mostOpenRequests && !isAllOff
            ? Answer::ready(Error::rejected(
                  tr("%1 requests are already open: send them more slowly.").arg(mostOpenRequests)))
            : m_backend->submit(call.id, call.request);
    answer.then(this, [this, id = call.id](const Result<Response> &result) {
        const message::Answered answered =
            result ? message::Answered{id, *result} : message::Answered{id, {}, result.error()};
        if (m_lost || m_socket->bytesToWrite() > backlogLimit) {
            m_lost = m_lost.value_or(message::Lost());
            return m_heldAnswers.append(answered);
        }
        --m_openRequests;
        send(answered);
        flush();
    });
}

// Encoding waits for the event loop, so that it does not delay the next frame to a board.
void ClientConnection::send(const StationMessage &message)
{
    if (m_phase == Phase::Closed)
        return;
    m_unsent.append(message);
    if (m_unsent.size() == 1)
        QMetaObject::invokeMethod(this, &ClientConnection::writeUnsent, Qt::QueuedConnection);
    else if (m_unsent.size() == mostUnsent)
        writeUnsent();
}

void ClientConnection::writeUnsent()
{
    for (const StationMessage &message : std::exchange(m_unsent, {})) {
        if (m_socket->state() == QLocalSocket::ConnectedState)
            m_socket->write(encodeMessage(message));
    }
}

void ClientConnection::flush()
{
    writeUnsent();
    m_socket->flush();
}

bool ClientConnection::sendUnlessBehind(const StationMessage &message)
{
    if (!m_lost && m_socket->bytesToWrite() > backlogLimit)
        m_lost.emplace();
    if (!m_lost)
        send(message);
    return !m_lost;
}

void ClientConnection::catchUp()
{
    if (!m_lost || m_socket->bytesToWrite() > 0)
        return;
    send(*std::exchange(m_lost, std::nullopt));
    sendSnapshot();
    m_openRequests -= static_cast<int>(m_heldAnswers.size());
    for (const StationMessage &answer : std::exchange(m_heldAnswers, {}))
        send(answer);
}

} // namespace relaydeck
