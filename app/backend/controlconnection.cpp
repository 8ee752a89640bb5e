#include "app/backend/controlconnection.h"

#include "app/platform/console.h"
#include "app/station/station.h"

#include <QJsonDocument>

namespace relaydeck {

ControlConnection::ControlConnection(Station &station, QLocalSocket *socket)
    : QObject(&station), m_station(station), m_socket(socket)
{
    socket->setParent(this);
    socket->setReadBufferSize(controlMessageLimit);
    connect(socket, &QLocalSocket::readyRead, this, &ControlConnection::read);
    connect(socket, &QLocalSocket::disconnected, this, &QObject::deleteLater);
}

ControlConnection::~ControlConnection()
{
    m_socket->disconnect(this);
    if (m_session && !std::exchange(m_done, true))
        m_session->interrupt();
    m_session.reset();
    for (Device *device : std::as_const(m_assuming)) {
        if (device)
            device->assumeForNow(Assumption::Nothing);
    }
    const QList<ControlConnection *> others = m_station.findChildren<ControlConnection *>();
    if (m_board && m_board->config().isGuest
        && std::none_of(others.begin(), others.end(), [this](const ControlConnection *other) {
               return other != this && other->m_board == m_board;
           }))
        m_station.boardSet().remove(m_board);
}

void ControlConnection::read()
{
    while (m_socket->canReadLine() && !m_done) {
        const JsonNode message(QJsonDocument::fromJson(m_socket->readLine()).object());
        if (!std::exchange(m_asked, true)) {
            sendMessage(*m_socket, {{u"accepted"_s, true}, {u"version"_s, controlVersion}});
            // A change that the caller has just saved must hold for its command.
            m_station.workspace().synchronise().then(
                this, [this, message](const Outcome &) { begin(message); });
        } else if (m_session) {
            m_signal = static_cast<int>(std::clamp(message[u"interrupt"_s].number(0), 0.0, 64.0));
            m_session->interrupt();
        }
    }
    if (m_socket->bytesAvailable() >= controlMessageLimit)
        finish(Error::badInput(
            tr("The message is too long: the limit is %1 MiB.").arg(controlMessageLimit >> 20U)));
}

Result<Device *> ControlConnection::boardFor(const JsonNode &message)
{
    const QString workspace = message[u"workspace"_s].text();
    BoardConfig config = boardConfigFrom(message[u"board"_s]);
    if (!workspace.isEmpty() && workspace == m_station.workspace().path())
        return config.name.isEmpty() ? Result<Device *>(nullptr)
                                     : m_station.boardSet().named(config.name);
    if (config.type.isEmpty() || message[u"guarded"_s].flag())
        return Error::unreachable(tr("The port is held by %1 (process %2), which has another "
                                     "workspace: close that program first.")
                                      .arg(programName())
                                      .arg(QCoreApplication::applicationPid()));
    if (const Result<Device *> known = m_station.boardSet().match(config); !known || *known)
        return known;
    config.name = m_station.boardSet().freeName(config.name);
    config.isGuest = true;
    return m_station.boardSet().restore(config);
}

void ControlConnection::begin(const JsonNode &message)
{
    if (message[u"version"_s].number(0) != controlVersion)
        return finish(Error::badInput(
            tr("This program speaks version %1 of the control protocol, in lines of JSON.")
                .arg(controlVersion)));
    if (message[u"raise"_s].flag()) {
        emit raiseRequested();
        return finish(Done());
    }
    Request request{.script = message[u"script"_s].text(), .json = message[u"json"_s].flag()};
    for (const JsonNode &word : message[u"words"_s].items())
        request.words.append(word.text());
    const Result<Device *> board = boardFor(message);
    m_board = board ? *board : nullptr;
    const Result<Job> job = board ? parseJob(request, m_station.executor(), *board) : board.error();
    if (!job || !message.verdict())
        return finish(job ? message.verdict() : job.error());
    if (std::holds_alternative<job::Serve>(*job))
        return finish(Error::unreachable(tr("%1 (process %2) already holds these boards.")
                                             .arg(programName())
                                             .arg(QCoreApplication::applicationPid())));

    if (const QString assumption = message[u"assume"_s].text(); !assumption.isEmpty()) {
        for (Device *device : m_board ? QList{m_board.data()} : m_station.boardSet().devices()) {
            device->assumeForNow(assumption == u"off" ? Assumption::AllOff
                                                      : Assumption::LastWritten);
            m_assuming.append(device);
        }
    }
    m_session = std::make_unique<JobRunner>(m_station, m_board, request.json);
    connect(m_session.get(), &JobRunner::remarked, this,
            [this](const QString &line) { sendMessage(*m_socket, {{u"err"_s, line}}); });
    connect(m_session.get(), &JobRunner::printed, this, [this](const QString &line) {
        // A caller that has stopped reading must not fill our memory.
        if (m_socket->bytesToWrite() > controlMessageLimit)
            return deleteLater();
        sendMessage(*m_socket, {{u"out"_s, line}});
    });
    m_session->start(*job).then(this, [this](const Outcome &outcome) { finish(outcome); });
}

void ControlConnection::finish(const Outcome &outcome)
{
    if (std::exchange(m_done, true))
        return;
    const int code = exitCodeOf(outcome, m_signal);
    if (!outcome)
        sendMessage(*m_socket, {{u"err"_s, outcome.error().message}});
    if (m_session)
        m_session->printResult(outcome, code);
    sendMessage(*m_socket, {{u"exit"_s, code}});
    m_socket->disconnectFromServer();
}

} // namespace relaydeck
