#pragma once

#include "app/core/clock.h"
#include "app/link/networkport.h"
#include "app/link/transport.h"

#include <QTcpSocket>

namespace relaydeck {

class TelnetSession;

/// A connection to a NetworkPort: raw, telnet or RFC 2217.
class TcpTransport final : public Transport
{
    Q_OBJECT

public:
    /// Only RFC 2217 can set the speed. Zero leaves it as it is.
    TcpTransport(Clock &clock, NetworkPort port, int baud = 0);
    ~TcpTransport() override;

    bool isRemote() const override { return true; }
    void open() override;
    void write(const QByteArray &bytes) override;
    void setBaud(int baud) override;
    void setParity(Parity parity) override;
    void setStopBits(int count) override;
    /// Emits `failed()` if bytes are unacknowledged, since only ending the connection drops them.
    void dropUnsent() override;

private:
    void handleConnected();
    void receive(QByteArray bytes);
    void startTelnet();
    void writeHeld();
    void writeRaw(const QByteArray &bytes);
    void giveUp();
    Error failure(const QString &reason) const;

    Clock &m_clock;
    NetworkPort m_port;
    int m_baud;
    Instant m_connectStart;
    QTcpSocket m_socket;
    std::unique_ptr<TelnetSession> m_telnet;
    /// The first bytes from a `tcp:` port, for as long as they may be a telnet negotiation.
    std::optional<QByteArray> m_firstBytes;
    /// Writes that contain FFh wait here briefly until `m_firstBytes` shows whether the server
    /// speaks telnet, which would swallow that byte.
    QByteArray m_held;
    Timer m_openTimer{m_clock, [this] { emit opened(); }};
    Timer m_holdTimer{m_clock, [this] { writeHeld(); }};
    Timer m_connectTimer{m_clock, [this] { giveUp(); }};
};

} // namespace relaydeck
