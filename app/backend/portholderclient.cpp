#include "app/backend/portholderclient.h"

#include "app/backend/controlconnection.h"
#include "app/boards/portnames.h"
#include "app/platform/console.h"
#include "app/platform/portclaims.h"
#include "app/platform/process.h"

#include <QDir>
#include <QJsonArray>
#include <QJsonDocument>

namespace relaydeck {
namespace {

constexpr Millis holderCheckInterval = 250ms;
constexpr Millis acceptPatience = 10s;
constexpr Millis interruptPatience = 2s;

} // namespace

PortHolderClient::PortHolderClient(const Backend &backend, const Board &held, const Board *scope,
                                   const JobText &text, Assumption assumption)
    : m_clock(backend.clock()), m_port(held.traits().linePort)
{
    const bool isAllOff = text.words.value(0) == u"all-off";
    const QStringList safety =
        scope && !isAllOff ? backend.workspace().safetyOnPort(m_port) : QStringList();
    m_message = withoutEmpty(
        {{u"version"_s, controlVersion},
         {u"workspace"_s, scope && scope->isGuest() ? QString() : backend.status().path},
         {u"board"_s, scope ? toJson(scope->config()) : QJsonObject()},
         {u"folder"_s, QDir::currentPath()},
         {u"guarded"_s, !safety.isEmpty()},
         {u"safety"_s, QJsonArray::fromStringList(safety)},
         {u"words"_s, QJsonArray::fromStringList(text.words)},
         {u"script"_s, text.script},
         {u"json"_s, text.json},
         {u"assume"_s, assumption == Assumption::Nothing  ? QString()
                       : assumption == Assumption::AllOff ? u"off"_s
                                                          : u"last"_s}});
}

Future<std::optional<int>> PortHolderClient::start()
{
    for (const QString &path : PortClaims::socketsFor(socketKeyOf(m_port))) {
        m_socket.abort();
        m_socket.connectToServer(path);
        if (m_socket.state() == QLocalSocket::ConnectedState)
            break;
    }
    if (m_socket.state() != QLocalSocket::ConnectedState)
        return Future<std::optional<int>>::ready(std::nullopt);
    m_holder = ownPeerOf(m_socket.socketDescriptor()).value_or(0);
    connect(&m_socket, &QLocalSocket::readyRead, this, &PortHolderClient::read);
    connect(
        &m_socket, &QLocalSocket::disconnected, this,
        [this] { m_isAccepted ? giveUp() : m_exitCode.finish(std::nullopt); },
        Qt::QueuedConnection);
    m_message[u"deadline"] =
        qint64((m_clock.now() + acceptPatience - 2s).time_since_epoch().count());
    sendControlMessage(m_socket, m_message);
    m_checksLeft = static_cast<int>(acceptPatience / holderCheckInterval);
    m_checkTimer.start(holderCheckInterval);
    return m_exitCode.future();
}

void PortHolderClient::read()
{
    std::optional<int> code;
    while (m_socket.canReadLine() && !code) {
        const QJsonObject reply = QJsonDocument::fromJson(m_socket.readLine()).object();
        m_isAccepted = true;
        if (reply.contains(u"out"))
            emit printed(reply[u"out"].toString());
        if (reply.contains(u"err"))
            emit remarked(reply[u"err"].toString());
        if (reply.contains(u"exit"))
            code = reply[u"exit"].toInt();
    }
    if (code)
        m_exitCode.finish(code);
}

void PortHolderClient::interrupt(int signalNumber)
{
    if (std::exchange(m_interruption, signalNumber))
        return;
    sendControlMessage(m_socket, {{u"interrupt"_s, signalNumber}});
    m_checksLeft = static_cast<int>(interruptPatience / holderCheckInterval);
    m_checkTimer.start(holderCheckInterval);
}

void PortHolderClient::checkProgress()
{
    if (m_isAccepted && !m_interruption)
        return;
    if (--m_checksLeft <= 0)
        return giveUp();
    wakeProcess(m_holder);
    m_checkTimer.start(holderCheckInterval);
}

void PortHolderClient::giveUp()
{
    if (m_exitCode.future().isFinished())
        return;
    m_socket.abort();
    // Signal 0 means that our output's reader has left. The holder then closing is no failure.
    if (m_interruption == 0)
        return m_exitCode.finish(0);
    const Error silent = Error::unreachable(
        tr("The program that holds %1 ended or hung before it had answered: check the outputs.")
            .arg(m_port));
    emit remarked(silent.message);
    m_exitCode.finish(exitCodeOf(silent));
}

} // namespace relaydeck
