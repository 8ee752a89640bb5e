#include "app/link/tcptransport.h"
#include "app/link/portaccess.h"

#include <QNetworkProxy>

namespace relaydeck {

Result<TcpTransport::Endpoint> TcpTransport::parse(const QString &text)
{
    const QString host = text.section(u':', 0, -2).remove(u'[').remove(u']').trimmed();
    const quint16 port = text.section(u':', -1).toUShort();
    if (host.isEmpty() || port == 0)
        return Error::badInput(
            tr("\"tcp:%1\" is not a network port: write it like tcp:192.168.1.50:4001.").arg(text));
    return Endpoint{host, port};
}

TcpTransport::TcpTransport(Clock &clock, Endpoint endpoint)
    : m_endpoint(std::move(endpoint)), m_patience(clock, [this] { fail(tr("no answer")); })
{
}

TcpTransport::~TcpTransport()
{
    m_socket.disconnect(this);
}

void TcpTransport::open()
{
    connect(&m_socket, &QTcpSocket::connected, this, [this] {
        m_patience.stop();
        m_socket.setSocketOption(QAbstractSocket::LowDelayOption, 1);
        m_socket.setSocketOption(QAbstractSocket::KeepAliveOption, 1);
        emit opened();
    });
    connect(&m_socket, &QTcpSocket::readyRead, this, [this] { emit received(m_socket.readAll()); });
    connect(&m_socket, &QTcpSocket::errorOccurred, this, [this] { fail(m_socket.errorString()); });
    m_patience.start(4s);
    m_socket.setProxy(QNetworkProxy::NoProxy);
    m_socket.connectToHost(m_endpoint.host, m_endpoint.port);
}

void TcpTransport::write(const QByteArray &bytes)
{
    m_socket.write(bytes);
    m_socket.flush();
}

void TcpTransport::dropUnsent()
{
    if (disownUnacknowledged(static_cast<int>(m_socket.socketDescriptor())))
        fail(tr("the network has stalled"));
}

void TcpTransport::fail(const QString &reason)
{
    emit failed(
        Error::unreachable(tr("No connection to %1, port %2 (%3): check the address, and that no "
                              "other program is connected there.")
                               .arg(m_endpoint.host, QString::number(m_endpoint.port), reason)));
}

} // namespace relaydeck
