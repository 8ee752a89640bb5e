#include "app/link/telnetsession.h"

#include "protocols/common/basics.h"

#include <libtelnet.h>

namespace relaydeck {
namespace {

// RFC 2217
constexpr unsigned char comPortOption = 44;
enum PortCommand : quint8 { SetBaudRate = 1, SetDataSize, SetParity, SetStopSize, SetControl };
constexpr quint8 noParity = 1;
constexpr quint8 oddParity = 2;
constexpr quint8 evenParity = 3;
constexpr quint8 noFlowControl = 1;

/// The options that we accept. Plain telnet accepts RFC 2217 too, and then sets nothing: ser2net
/// 4.6 stalls for 4 s if data arrives before the client has accepted or refused that option.
constexpr telnet_telopt_t agreedOptions[] = {
    {comPortOption, TELNET_WILL, TELNET_DO},
    {TELNET_TELOPT_BINARY, TELNET_WILL, TELNET_DO},
    {TELNET_TELOPT_SGA, TELNET_WILL, TELNET_DO},
    {-1, 0, 0},
};

} // namespace

TelnetSession::TelnetSession(bool controlsPort, int baud)
    : m_controlsPort(controlsPort),
      m_baud(baud),
      m_telnet(telnet_init(
                   agreedOptions,
                   [](telnet_t *, telnet_event_t *event, void *session) {
                       static_cast<TelnetSession *>(session)->handle(*event);
                   },
                   0, this),
               telnet_free)
{
}

TelnetSession::~TelnetSession() = default;

std::optional<bool> TelnetSession::isNegotiation(QByteArrayView firstBytes)
{
    constexpr quint8 highestOption = 49;
    if (!firstBytes.isEmpty() && byteAt(firstBytes, 0) != TELNET_IAC)
        return false;
    if (firstBytes.size() < 3)
        return std::nullopt;
    return byteAt(firstBytes, 1) >= TELNET_WILL && byteAt(firstBytes, 1) <= TELNET_DONT
           && byteAt(firstBytes, 2) <= highestOption;
}

// A raw server would pass these bytes to the board, so we never ask for "suppress go-ahead": its
// code, 3, resets every BV4111 on a line.
void TelnetSession::start()
{
    telnet_negotiate(m_telnet.get(), TELNET_WILL, TELNET_TELOPT_BINARY);
    telnet_negotiate(m_telnet.get(), TELNET_DO, TELNET_TELOPT_BINARY);
    telnet_negotiate(m_telnet.get(), TELNET_WILL, comPortOption);
    flush();
}

void TelnetSession::receive(const QByteArray &fromServer)
{
    const bool hadControl = m_hasControl;
    telnet_recv(m_telnet.get(), fromServer.constData(), static_cast<size_t>(fromServer.size()));
    flush();
    if (m_hasControl && !hadControl)
        emit portControlAccepted();
    if (!m_received.isEmpty())
        emit dataReceived(std::exchange(m_received, {}));
}

void TelnetSession::send(const QByteArray &data)
{
    telnet_send(m_telnet.get(), data.constData(), static_cast<size_t>(data.size()));
    flush();
}

void TelnetSession::flush()
{
    if (!m_unsent.isEmpty())
        emit bytesForServer(std::exchange(m_unsent, {}));
}

void TelnetSession::setBaud(int baud)
{
    if (std::exchange(m_baud, baud) != baud)
        sendBaud();
    flush();
}

void TelnetSession::setParity(Parity parity)
{
    if (!m_hasControl || std::exchange(m_parity, parity) == parity)
        return;
    constexpr std::array codes{noParity, evenParity, oddParity};
    sendPortCommand(bytesOf({SetParity, codes.at(static_cast<int>(parity))}));
    flush();
}

void TelnetSession::setStopBits(int count)
{
    if (!m_hasControl || std::exchange(m_stopBits, count) == count)
        return;
    sendPortCommand(bytesOf({SetStopSize, static_cast<quint32>(count)}));
    flush();
}

void TelnetSession::sendBaud()
{
    const auto baud = static_cast<quint32>(m_baud);
    if (m_hasControl && baud != 0)
        sendPortCommand(bytesOf({SetBaudRate, baud >> 24U, baud >> 16U, baud >> 8U, baud}));
}

void TelnetSession::sendPortCommand(const QByteArray &command)
{
    telnet_subnegotiation(m_telnet.get(), comPortOption, command.constData(),
                          static_cast<size_t>(command.size()));
}

void TelnetSession::handle(const telnet_event_t &event)
{
    const auto data = [&event] {
        return QByteArray(event.data.buffer, static_cast<qsizetype>(event.data.size));
    };
    if (event.type == TELNET_EV_DATA) {
        m_received += data();
    } else if (event.type == TELNET_EV_SEND) {
        m_unsent += data();
    } else if (event.type == TELNET_EV_DO && event.neg.telopt == comPortOption && m_controlsPort
               && !std::exchange(m_hasControl, true)) {
        sendBaud();
        for (const QByteArray &command :
             {bytesOf({SetDataSize, 8}), bytesOf({SetParity, noParity}), bytesOf({SetStopSize, 1}),
              bytesOf({SetControl, noFlowControl})})
            sendPortCommand(command);
    }
}

} // namespace relaydeck
