#pragma once

#include "app/core/clock.h"
#include "app/mqtt/config.h"

#include <memory>

#include <QSocketNotifier>

namespace relaydeck::mqtt {

struct Message {
    QString topic{};
    QByteArray payload{};
    bool isRetained = false;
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
    /// At QoS 0, with each message's retain flag as it was published.
    void subscribe(const QString &filter, bool hearsItself);
    /// Only an acknowledged message (QoS 1) can raise `forbidden()`.
    void publish(const Message &message, bool isAcknowledged);

signals:
    void accepted();
    void received(const relaydeck::mqtt::Message &message);
    void forbidden();
    /// Emitted at most once, from the event loop.
    void failed(const relaydeck::Error &error);

private:
    struct Handle;

    void adopt(int result, int cause);
    void pump(int result);
    void check(int result);
    void fail(const QString &reason);

    std::shared_ptr<Handle> m_handle;
    std::unique_ptr<QSocketNotifier> m_readable;
    std::unique_ptr<QSocketNotifier> m_writable;
    bool m_isAccepted = false;
    bool m_hasFailed = false;

    Timer m_connectTimer;
    Timer m_keepAliveTimer;
};

} // namespace relaydeck::mqtt
