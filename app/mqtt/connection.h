#pragma once

#include "app/mqtt/publisher.h"

#include <deque>

namespace relaydeck::mqtt {

/// The bridge while it is on: it connects and reconnects, publishes, and passes commands on. It
/// queues nothing while the broker is unreachable.
class Connection : public QObject
{
    Q_OBJECT

public:
    static constexpr Millis echoInterval = 2s;
    /// Commands are refused if the newest echo that has come back was sent longer ago than this.
    static constexpr Millis oldestEcho = 5s;

    Connection(Backend &backend, const MqttConfig &config);

    const MqttStatus &status() const { return m_status; }

signals:
    void statusChanged();

private:
    void open();
    void begin();
    void lose(const Error &error);
    void sendEcho();
    void receive(const Message &message);
    void takeEcho(const Message &message);
    Reply carryOut(const QString &topic, const QByteArray &payload);
    bool startsALoad(const Command &command) const;
    void takeCommand(const Message &message);
    Outcome admit(const Message &message) const;
    void setStatus(MqttStatus::State state, const QString &trouble = {});

    Backend &m_backend;
    Topics m_topics;
    MqttStatus m_status;
    std::unique_ptr<Session> m_session;
    std::unique_ptr<Publisher> m_publisher;
    Instant m_began;
    /// When the newest echo that has come back was sent.
    std::optional<Instant> m_newestEcho;
    Millis m_retryDelay = 0ms;
    std::deque<Instant> m_drops;
    Timer m_openTimer{m_backend.clock(), [this] { open(); }};
    Timer m_echoTimer{m_backend.clock(), [this] { sendEcho(); }};
    Timer m_birthTimer{m_backend.clock(), [this] { m_publisher->publishEverything(); }};
};

/// Makes all the subscriptions of a bridge.
void subscribeAsBridge(Session &session, const Topics &topics);

// What to tell the user whose broker forbids something, passes on no echo, or marks it as retained.
QString forbiddenAdvice(const Topics &topics);
QString noEchoAdvice(const Topics &topics);
QString retainedEchoAdvice();

} // namespace relaydeck::mqtt
