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

/// Without logind it does nothing.
class LogindLocks final : public QObject, public SleepInhibitor::Request
{
    Q_OBJECT

public:
    explicit LogindLocks(SleepInhibitor &owner) : m_owner(owner)
    {
        // The first use of the bus waits until it is connected.
        inBackground<bool>([] {
            return QDBusConnection::systemBus().isConnected();
        }).then(this, [this](bool isConnected) {
            if (!isConnected)
                return;
            m_isConnected = true;
            QDBusConnection::systemBus().connect(logind, logindPath, logindManager,
                                                 u"PrepareForSleep"_s, this,
                                                 SLOT(handlePrepareForSleep(bool)));
            renewLocks();
        });
    }

    void setActive(bool isActive) override
    {
        if (std::exchange(m_isActive, isActive) != isActive)
            renewLocks();
    }

private slots:
    // logind refuses a lock that is asked for while it prepares, so they are taken anew afterwards.
    void handlePrepareForSleep(bool isStarting)
    {
        if (isStarting)
            return emit m_owner.aboutToSleep();
        renewLocks();
        emit m_owner.woke();
    }

private:
    void renewLocks()
    {
        m_locks = std::make_unique<QObject>();
        if (!m_isActive || !m_isConnected)
            return;
        for (const QString &mode : {u"delay"_s, u"block"_s}) {
            QDBusMessage call =
                QDBusMessage::createMethodCall(logind, logindPath, logindManager, u"Inhibit"_s);
            call << u"sleep"_s << u"Relaydeck"_s << m_owner.reason() << mode;
            new QDBusPendingCallWatcher(QDBusConnection::systemBus().asyncCall(call),
                                        m_locks.get());
        }
    }

    SleepInhibitor &m_owner;
    bool m_isActive = false;
    bool m_isConnected = false;
    /// The parent of logind's replies. Each holds a lock, as an open file, until it is deleted.
    std::unique_ptr<QObject> m_locks;
};

} // namespace

std::unique_ptr<SleepInhibitor::Request> SleepInhibitor::makeRequest()
{
    return std::make_unique<LogindLocks>(*this);
}

} // namespace relaydeck

#include "sleepinhibitor.moc"
