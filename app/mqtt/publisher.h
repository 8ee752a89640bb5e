#pragma once

#include "app/mqtt/session.h"
#include "app/mqtt/topics.h"

#include <set>

namespace relaydeck::mqtt {

/// Keeps what the broker retains in step with the station, for the length of one session.
class Publisher : public QObject
{
    Q_OBJECT

public:
    /// Publishes everything.
    Publisher(Backend &backend, Session &session, const Topics &topics);

    /// Values go first, and "online" last.
    void publishEverything();
    /// Notes a discovery message that the broker retains. If its entity is gone, the message and
    /// the entity's values are cleared.
    void noteDiscovery(const Message &message);

    bool hasPublished(const QString &topic) const;

private:
    /// What the broker retains of one board or, under an empty id, of the station itself.
    struct Retained {
        Payloads payloads{};
        std::map<ChannelId, Cause> causes{};
        /// The earliest time at which each measured value may be published again.
        std::map<ChannelId, Instant> nextPublishAt{};
        std::set<ChannelId> changed{};
        bool needsWhole = false;
    };

    void follow(const Board *board);
    void handle(const Event &event);
    void mark(const QString &board, std::optional<ChannelId> channel = {});
    void sayOnline();
    void flush();
    void publishWhole(const QString &id);
    void publishControllersAndBlinds();
    void publishAlarms();
    /// Creates the topic only with `mayBeNew`: a value must not precede its entity's discovery.
    void publishValue(const Board &board, ChannelId id, bool mayBeNew = false);
    void retain(const QString &board, const QString &topic, const QByteArray &payload,
                bool isAcknowledged);

    Backend &m_backend;
    Session &m_session;
    Topics m_topics;
    std::map<QString, Retained> m_retained;
    /// See `levelsOfControllers()`.
    QMap<QString, GaugeLevel> m_levels;
    /// As last published.
    QList<Alarm> m_alarms = m_backend.status().alarms;
    /// Nothing is cleared before a board has been seen: an empty workspace may be a missing file.
    bool m_hasSeenABoard = false;
    Timer m_flushTimer;
    Timer m_onlineTimer{m_backend.clock(), [this] { sayOnline(); }};
};

} // namespace relaydeck::mqtt
