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
    /// One that the broker had. If its entity is gone, it is cleared with its values.
    void noteDiscovery(const Message &message);

    bool hasPublished(const QString &topic) const;

private:
    /// What the broker retains of one board or, under an empty id, of the station itself.
    struct Retained {
        Payloads payloads{};
        std::map<ChannelId, Cause> causes{};
        /// When each measured value may go out next.
        std::map<ChannelId, Instant> restUntil{};
        std::set<ChannelId> changed{};
        bool needsWhole = false;
    };

    void follow(const Board *board);
    void handle(const Event &event);
    void mark(const QString &board, std::optional<ChannelId> channel = {});
    void flush();
    void publishWhole(const QString &id);
    /// A topic is new only after its entity has been announced.
    void publishValue(const Board &board, ChannelId id, bool mayBeNew = false);
    void retain(const QString &board, const QString &topic, const QByteArray &payload,
                bool isAcknowledged);

    Backend &m_backend;
    Session &m_session;
    Topics m_topics;
    std::map<QString, Retained> m_retained;
    /// An empty workspace may be one whose file is missing, so it clears nothing.
    bool m_hasSeenABoard = false;
    Timer m_flushTimer;
};

} // namespace relaydeck::mqtt
