#include "app/backend/controlconnection.h"

#include "app/boards/portnames.h"
#include "app/core/replies.h"
#include "app/platform/console.h"
#include "app/platform/process.h"

#include <QJsonDocument>

namespace relaydeck {
namespace {

constexpr Millis workspaceCheckPatience = 500ms;

QStringList textsIn(const JsonNode &list)
{
    QStringList texts;
    for (const JsonNode &item : list.items())
        texts.append(item.text());
    return texts;
}

} // namespace

void sendControlMessage(QLocalSocket &socket, const QJsonObject &message)
{
    if (socket.state() != QLocalSocket::ConnectedState)
        return;
    socket.write(QJsonDocument(message).toJson(QJsonDocument::Compact) + '\n');
    socket.flush();
}

ControlConnection::ControlConnection(Station &station, QLocalSocket *socket, QObject *parent)
    : QObject(parent),
      m_station(station),
      m_socket(socket),
      m_backend(std::make_unique<LocalBackend>(
          station, Client{.name = tr("a caller (process %1)")
                                      .arg(ownPeerOf(socket->socketDescriptor()).value_or(0))}))
{
    socket->setParent(this);
    socket->setReadBufferSize(controlMessageLimit);
    connect(socket, &QLocalSocket::readyRead, this, &ControlConnection::read);
    connect(socket, &QLocalSocket::disconnected, this, &ControlConnection::close,
            Qt::QueuedConnection);
}

ControlConnection::~ControlConnection()
{
    m_socket->disconnect(this);
    m_done = true;
}

// A script may send its request and hang up at once. That ends a hold or a pulse, but what the
// boards already have in their queues still goes out.
void ControlConnection::close()
{
    if (!m_asked || m_done)
        return deleteLater();
    m_given.future().then(this, [this](const Outcome &) {
        QList<Reply> drained;
        for (Device *device : m_station.boards().devices()) {
            if (device->hasWrites())
                drained.append(device->drain());
        }
        allOf(this, drained).then(this, [this](const Outcome &) { deleteLater(); });
    });
}

void ControlConnection::read()
{
    while (m_socket->canReadLine() && !m_done) {
        const JsonNode message(QJsonDocument::fromJson(m_socket->readLine()).object());
        if (!std::exchange(m_asked, true)) {
            sendControlMessage(*m_socket, {{u"accepted"_s, true}, {u"version"_s, controlVersion}});
            // Reload the workspace first, so that a change just saved applies to the command.
            const Reply checked = textsIn(message[u"words"_s]).value(0) == u"all-off"
                                      ? Reply::ready(Done())
                                      : m_station.store().synchronise();
            withTimeout(m_station.clock(), checked, workspaceCheckPatience, Done(), this)
                .then(this, [this, message](const Outcome &) { begin(message); });
        } else {
            m_signal = static_cast<int>(std::clamp(message[u"interrupt"_s].number(0), 0.0, 64.0));
            m_given.future().then(this, [this](const Outcome &) {
                if (m_runner)
                    m_runner->interrupt(m_signal);
            });
        }
    }
    if (m_socket->bytesAvailable() >= controlMessageLimit)
        finish(Error::badInput(
            tr("The message is too long: the limit is %1 MiB.").arg(controlMessageLimit >> 20U)));
}

Future<Result<QString>> ControlConnection::boardFor(const JsonNode &message)
{
    using Found = Future<Result<QString>>;
    const QString workspace = message[u"workspace"_s].text();
    const BoardConfig config = boardConfigFrom(message[u"board"_s]);
    if (!workspace.isEmpty() && workspace == m_station.store().path())
        return Found::ready(config.name.isEmpty() ? QString()
                                                  : m_backend->workspace().boardNamed(config.name));
    const QStringList wanted = textsIn(message[u"safety"_s]);
    const QStringList known = m_backend->workspace().safetyOnPort(tidyPort(config.port));
    const bool keepsAll =
        !wanted.isEmpty() && std::ranges::all_of(wanted, [&known](const QString &setting) {
            return known.contains(setting);
        });
    if (config.type.isEmpty() || (message[u"guarded"_s].flag() && !keepsAll))
        return Found::ready(Error::unreachable(
            tr("The port is held by %1, which has another workspace: close that program first.")
                .arg(thisProgram())));
    return m_backend->ask(request::JoinBoard{config, message[u"folder"_s].text()});
}

void ControlConnection::begin(const JsonNode &message)
{
    if (message[u"version"_s].number(0) != controlVersion)
        return finish(Error::badInput(
            tr("This program speaks version %1 of the control protocol, in lines of JSON.")
                .arg(controlVersion)));
    const auto now = static_cast<double>(m_station.clock().now().time_since_epoch().count());
    if (message[u"deadline"_s].number(now) < now)
        return finish(Error::unreachable(tr("The request came too late, so nothing was done.")));
    boardFor(message).then(this, [this, message](const Result<QString> &board) {
        board ? run(message, *board) : finish(board.error());
    });
}

void ControlConnection::run(const JsonNode &message, const QString &board)
{
    const JobText text{textsIn(message[u"words"_s]), message[u"script"_s].text(),
                       message[u"json"_s].flag()};
    // A guest has no stored "assume" in the workspace, so the one in the message's board counts.
    const bool isGuest = !m_backend->workspace().findBoard(board);
    const QString assumed =
        message[u"assume"_s].text(isGuest ? message[u"board"_s][u"assume"_s].text() : QString());
    const Result<Job> job = parseJob(text, m_backend->workspaceOf(board), board);
    if (!job || !message.verdict())
        return finish(job ? message.verdict() : job.error());
    if (std::holds_alternative<job::Serve>(*job))
        return finish(Error::unreachable(tr("%1 already holds these boards.").arg(thisProgram())));
    if (!assumed.isEmpty())
        m_backend->ask(request::Prepare{.board = board,
                                        .assume = assumed == u"off" ? Assumption::AllOff
                                                                    : Assumption::LastWritten});

    m_runner = std::make_unique<JobRunner>(*m_backend, board, text.json);
    connect(m_runner.get(), &JobRunner::remarked, this,
            [this](const QString &line) { sendControlMessage(*m_socket, {{u"err"_s, line}}); });
    connect(m_runner.get(), &JobRunner::printed, this, [this](const QString &line) {
        // A caller that has stopped reading must not fill our memory.
        if (m_socket->bytesToWrite() > controlMessageLimit)
            return deleteLater();
        sendControlMessage(*m_socket, {{u"out"_s, line}});
    });
    m_runner->start(*job).then(this, [this](const Outcome &outcome) { finish(outcome); });
    m_given.finish(Done());
}

void ControlConnection::finish(const Outcome &outcome)
{
    if (std::exchange(m_done, true))
        return;
    const int code = exitCodeOf(outcome, m_signal);
    if (!outcome)
        sendControlMessage(*m_socket, {{u"err"_s, outcome.error().shellText()}});
    if (m_runner)
        m_runner->printResult(outcome, code);
    sendControlMessage(*m_socket, {{u"exit"_s, code}});
    m_socket->disconnectFromServer();
    m_given.finish(outcome);
}

} // namespace relaydeck
