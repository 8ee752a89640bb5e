#pragma once

#include "app/core/clock.h"
#include "app/mqtt/config.h"

#include <QSet>
#include <QSocketNotifier>

#include <memory>

namespace relaydeck::mqtt {

struct Message {
    QString topic{};
    QByteArray payload{};
    bool isRetained = false;
    /// If not zero, the broker forgets a retained message after this long.
    std::chrono::seconds expiry = 0s;
};

/// One connection to a broker, in MQTT 5 on libmosquitto. It starts clean and is never reused,
/// since a reused handle sends old messages. Destroying it has the broker publish the will.
class Session : public QObject
{
    Q_OBJECT

public:
    /// The configuration must have passed `completed()`. A will with an empty topic means none.
    Session(Clock &clock, const MqttConfig &config, const QString &clientId, const Message &will);
    ~Session() override;

    bool isAccepted() const { return m_isAccepted; }
    /// After `failed()`: the broker had accepted it, and nothing tells why it has ended.
    bool wasDroppedWithoutReason() const { return m_wasDroppedWithoutReason; }
    /// At QoS 0, with each message's retain flag as it was published.
    void subscribe(const QString &filter, bool hearsItself);
    /// Only an acknowledged message (QoS 1) can raise `forbidden()`.
    void publish(const Message &message, bool isAcknowledged);

signals:
    void accepted();
    void received(const relaydeck::mqtt::Message &message);
    /// The broker has refused a subscription or a message.
    void forbidden();
    /// The broker has answered all subscriptions and acknowledged messages so far.
    void caughtUp();
    /// Emitted at most once, from the event loop.
    void failed(const relaydeck::Error &error);

private:
    struct Handle;

    void adopt();
    void pump(int result);
    void check(int result);
    QString explain(int result, int cause);
    void fail(const QString &reason);

    std::shared_ptr<Handle> m_handle;
    std::unique_ptr<QSocketNotifier> m_readable;
    std::unique_ptr<QSocketNotifier> m_writable;
    bool m_isAccepted = false;
    bool m_hasFailed = false;
    bool m_wasDroppedWithoutReason = false;
    /// The message ids that the broker has yet to answer.
    QSet<int> m_awaited;

    Timer m_connectTimer;
    Timer m_keepAliveTimer;
};

} // namespace relaydeck::mqtt
