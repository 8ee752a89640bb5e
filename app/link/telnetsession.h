#pragma once

#include "app/link/exchange.h"

#include <QObject>

#include <memory>
#include <optional>

struct telnet_t;
union telnet_event_t;

namespace relaydeck {

/// The client's side of one telnet connection to a serial server, on libtelnet: it escapes byte
/// FFh, asks for binary mode and, under RFC 2217, sets up the server's serial port.
class TelnetSession final : public QObject
{
    Q_OBJECT

public:
    /// With `controlsPort` the port is set to 8N1, and to this speed unless that is zero.
    TelnetSession(bool controlsPort, int baud);
    ~TelnetSession() override;

    /// Whether these first bytes of a connection are a telnet negotiation. Nothing if they are too
    /// few to tell.
    static std::optional<bool> isNegotiation(QByteArrayView firstBytes);

    /// Sends the client's option requests.
    void start();
    void receive(const QByteArray &fromServer);
    void send(const QByteArray &data);
    void setBaud(int baud);
    void setParity(Parity parity);
    void setStopBits(int count);

signals:
    void bytesForServer(const QByteArray &bytes);
    void dataReceived(const QByteArray &data);
    /// The server has agreed to RFC 2217. libtelnet does not report a refusal.
    void portControlAccepted();

private:
    void handle(const telnet_event_t &event);
    void sendPortCommand(const QByteArray &command);
    void sendBaud();
    void flush();

    bool m_controlsPort;
    bool m_hasControl = false;
    int m_baud;
    Parity m_parity = Parity::None;
    int m_stopBits = 1;
    /// libtelnet hands bytes over in pieces. They are collected, so that a frame leaves in one
    /// packet and no signal is emitted from inside the library.
    QByteArray m_unsent;
    QByteArray m_received;
    std::unique_ptr<telnet_t, void (*)(telnet_t *)> m_telnet;
};

} // namespace relaydeck
