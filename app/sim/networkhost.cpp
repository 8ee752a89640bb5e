#include "app/sim/networkhost.h"

namespace relaydeck {
namespace {

constexpr auto closesAfterReply = "closes-after-reply"_L1;
constexpr auto hangsUp = "hangs-up"_L1;

} // namespace

NetworkHost::NetworkHost(Simulator &simulator) : m_simulator(simulator)
{
    simulator.addFaults(faults());
    connect(&m_server, &QTcpServer::newConnection, this, &NetworkHost::accept);
    connect(&simulator, &Simulator::pluggedChanged, this, &NetworkHost::hangUp);
    connect(&simulator, &Simulator::sent, this, [this](const QByteArray &reply) {
        if (!m_client)
            return;
        m_client->write(reply);
        m_client->flush();
        if (m_simulator.hasFault(closesAfterReply) && !m_simulator.isAnswering())
            hangUp();
    });
}

QList<Fault> NetworkHost::faults()
{
    return {{closesAfterReply, tr("with --tcp: the server hangs up after each reply")},
            {hangsUp, tr("with --tcp: the server hangs up on what no board answers")}};
}

Outcome NetworkHost::listen(quint16 port)
{
    if (m_server.listen(QHostAddress::LocalHost, port))
        return Done();
    return Error::unreachable(
        tr("Cannot listen on port %1 (%2): choose another.").arg(port).arg(m_server.errorString()));
}

QString NetworkHost::port() const
{
    return u"tcp:127.0.0.1:%1"_s.arg(m_server.serverPort());
}

void NetworkHost::accept()
{
    hangUp();
    m_client = m_server.nextPendingConnection();
    if (!m_simulator.isPlugged())
        return hangUp();
    m_client->setSocketOption(QAbstractSocket::LowDelayOption, 1);
    connect(m_client, &QTcpSocket::readyRead, this, [this] { pass(m_client->readAll()); });
    m_simulator.noteConnection();
    emit connected();
}

void NetworkHost::pass(const QByteArray &request)
{
    m_simulator.receive(request);
    if (m_simulator.hasFault(hangsUp) && !m_simulator.isAnswering())
        hangUp();
}

void NetworkHost::hangUp()
{
    if (QTcpSocket *client = std::exchange(m_client, nullptr)) {
        client->disconnect(this);
        client->abort();
        client->deleteLater();
    }
}

} // namespace relaydeck
