#include "app/backend/standby.h"

#include "app/backend/backgroundstation.h"

namespace relaydeck {
namespace {

constexpr Millis restartPause = 1s;
/// So that a rule which pulses often does not start a process each time.
constexpr Millis lingering = 1min;

} // namespace

Standby::Standby(Clock &clock, QString workspacePath)
    : m_workspacePath(std::move(workspacePath)),
      m_restartTimer(clock, [this] { start(); }),
      m_dismissTimer(clock, [this] { dismiss(); })
{
}

void Standby::setNeeded(bool isNeeded)
{
    if (std::exchange(m_isNeeded, isNeeded) == isNeeded)
        return;
    if (!isNeeded)
        return m_dismissTimer.start(lingering);
    m_dismissTimer.stop();
    if (!m_socket || m_socket->state() != QLocalSocket::ConnectedState)
        start();
}

void Standby::start()
{
    closeSocket();
    Result<Child> child = startStationProcess(standbyFlag, m_workspacePath);
    if (!std::exchange(m_hasFailed, !child) && !child)
        emit failed(tr("No process stands by, so a crash might leave a relay on. %1")
                        .arg(child.error().message));
    if (!child)
        return m_restartTimer.start(restartPause);
    m_socket = std::move(child->socket);
    connect(m_socket.get(), &QLocalSocket::disconnected, this,
            [this] { m_restartTimer.start(restartPause); });
}

void Standby::dismiss()
{
    if (m_socket && m_socket->state() == QLocalSocket::ConnectedState) {
        m_socket->disconnect(this);
        m_socket->write("\n");
        m_socket->flush();
    }
    closeSocket();
}

void Standby::closeSocket()
{
    m_restartTimer.stop();
    if (m_socket)
        m_socket->disconnect(this);
    m_socket.reset();
}

} // namespace relaydeck
