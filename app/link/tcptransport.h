#pragma once

#include "app/core/clock.h"
#include "app/link/transport.h"

#include <QTcpSocket>

namespace relaydeck {

/// A serial server, or a board with a network port, as raw TCP.
class TcpTransport final : public Transport
{
    Q_OBJECT

public:
    struct Endpoint {
        QString host;
        quint16 port;
    };

    /// Reads `HOST:PORT`; an IPv6 address may stand in brackets.
    static Result<Endpoint> parse(const QString &text);

    TcpTransport(Clock &clock, Endpoint endpoint);
    ~TcpTransport() override;

    void open() override;
    void write(const QByteArray &bytes) override;
    /// Only ending the connection can do that.
    void dropUnsent() override;

private:
    void fail(const QString &reason);

    Endpoint m_endpoint;
    QTcpSocket m_socket;
    Timer m_patience;
};

} // namespace relaydeck
