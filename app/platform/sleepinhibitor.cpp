#include "app/platform/sleepinhibitor.h"

#include "app/core/background.h"

#include <QDBusConnection>
#include <QDBusMessage>
#include <QDBusPendingCallWatcher>

namespace relaydeck {
namespace {

constexpr auto logind = "org.freedesktop.login1"_L1;
constexpr auto logindPath = "/org/freedesktop/login1"_L1;
constexpr auto logindManager = "org.freedesktop.login1.Manager"_L1;

} // namespace

void SleepInhibitor::setActive(bool isActive)
{
    if (std::exchange(m_isActive, isActive) == isActive)
        return;
    m_locks.reset();
    if (m_bus == Bus::Connected)
        return takeLocks();
    if (std::exchange(m_bus, Bus::Connecting) != Bus::Unused)
        return;
    // The first use of the bus waits until it is connected.
    inBackground<bool>([] {
        return QDBusConnection::systemBus().isConnected();
    }).then(this, [this](bool isConnected) {
        if (!isConnected)
            return;
        m_bus = Bus::Connected;
        QDBusConnection::systemBus().connect(logind, logindPath, logindManager,
                                             u"PrepareForSleep"_s, this,
                                             SLOT(handlePrepareForSleep(bool)));
        takeLocks();
    });
}

void SleepInhibitor::takeLocks()
{
    if (!m_isActive)
        return;
    m_locks = std::make_unique<QObject>();
    for (const QString &mode : {u"delay"_s, u"block"_s}) {
        QDBusMessage call =
            QDBusMessage::createMethodCall(logind, logindPath, logindManager, u"Inhibit"_s);
        call << u"sleep"_s << u"Relaydeck"_s << m_reason << mode;
        new QDBusPendingCallWatcher(QDBusConnection::systemBus().asyncCall(call), m_locks.get());
    }
}

// logind refuses a lock that is asked for while it prepares, so they are taken anew afterwards.
void SleepInhibitor::handlePrepareForSleep(bool isStarting)
{
    if (isStarting)
        return emit aboutToSleep();
    takeLocks();
    emit woke();
}

} // namespace relaydeck
