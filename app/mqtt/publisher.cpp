#include "app/mqtt/publisher.h"

#include "app/mqtt/discovery.h"

#include <QJsonDocument>
#include <QJsonObject>

namespace relaydeck::mqtt {
namespace {

constexpr Millis measureInterval = 1s;
/// A broker that is killed sends no will, and may come back with "online" still stored.
constexpr std::chrono::seconds onlineExpiry = 90s;
/// Placeholder for a retained payload that we do not know. It differs from every real payload.
constexpr auto unknownPayload = "?";

bool hasReported(const BoardState &state)
{
    return std::ranges::any_of(state.channelIds(), [&state](ChannelId id) {
        return state.channel(id).certainty != Certainty::Unknown;
    });
}
constexpr qsizetype mostAlarmsAtOnce = 10;

} // namespace

Publisher::Publisher(Backend &backend, Session &session, const Topics &topics)
    : m_backend(backend),
      m_session(session),
      m_topics(topics),
      m_flushTimer(backend.clock(), [this] { flush(); })
{
    connect(&backend, &Backend::boardAdded, this, &Publisher::follow);
    connect(&backend, &Backend::boardRemoved, this, [this](const Board *board) {
        board->state().disconnect(this);
        if (!board->isGuest())
            mark(board->id());
    });
    connect(&backend, &Backend::workspaceChanged, this, [this] {
        for (const auto &[id, retained] : m_retained)
            mark(id);
    });
    connect(&backend, &Backend::happened, this, &Publisher::handle);
    connect(&backend, &Backend::statusChanged, this, &Publisher::publishControllersAndBlinds);
    connect(&backend, &Backend::statusChanged, this, &Publisher::publishAlarms);
    for (const Board *board : backend.boards())
        follow(board);
    publishEverything();
}

void Publisher::follow(const Board *board)
{
    if (board->isGuest())
        return;
    m_hasSeenABoard = true;
    connect(&board->state(), &BoardState::channelChanged, this,
            [this, board](ChannelId id) { mark(board->id(), id); });
    connect(&board->state(), &BoardState::settingChanged, this,
            [this, board] { mark(board->id()); });
    mark(board->id());
}

// An on/off change is published at once, so that it is not merged with the next.
void Publisher::handle(const Event &event)
{
    const Board *board = m_backend.findBoard(event.boardId);
    if (!board || board->isGuest())
        return;
    if (event.kind == EventKind::Link)
        mark(board->id());
    if (!event.channelKind() || !event.channel())
        return;
    m_retained[board->id()].causes[*event.channel()] = event.cause;
    if (!event.isMeasured())
        publishValue(*board, *event.channel());
}

void Publisher::mark(const QString &board, std::optional<ChannelId> channel)
{
    Retained &retained = m_retained[board];
    if (channel)
        retained.changed.insert(*channel);
    else
        retained.needsWhole = true;
    m_flushTimer.start(0ms);
}

void Publisher::publishEverything()
{
    mark({});
    for (auto &[id, retained] : m_retained) {
        retained.needsWhole = true;
        retained.nextPublishAt.clear();
        for (QByteArray &payload : retained.payloads)
            payload = unknownPayload;
    }
    flush();
    sayOnline();
}

void Publisher::sayOnline()
{
    m_session.publish({m_topics.status(), "online", true, onlineExpiry}, true);
    m_onlineTimer.start(onlineExpiry / 3);
}

void Publisher::flush()
{
    const Instant now = m_backend.clock().now();
    Instant next = Instant::max();
    for (auto &[id, retained] : m_retained) {
        if (std::exchange(retained.needsWhole, false))
            publishWhole(id);
        const Board *board = retained.changed.empty() ? nullptr : m_backend.findBoard(id);
        for (const ChannelId channel : std::exchange(retained.changed, {})) {
            if (const Instant rested = retained.nextPublishAt[channel]; rested > now) {
                retained.changed.insert(channel);
                next = std::min(next, rested);
            } else if (board && channel.index < board->state().count(channel.kind)) {
                publishValue(*board, channel);
            }
        }
    }
    if (next != Instant::max())
        m_flushTimer.startAt(next);
}

void Publisher::publishWhole(const QString &id)
{
    const Board *board = m_backend.findBoard(id);
    Retained &retained = m_retained[id];
    const bool isOnline = board && board->state().isUsable();
    const bool isStored = m_backend.workspace().findBoard(id) != nullptr;
    if (isStored && !isOnline)
        retain(id, m_topics.status(id), "offline", true);
    // A board's channels are not known until it has been reached.
    if (isStored && (!board || board->state().link() == LinkState::Connecting))
        return;
    if (isStored && !isOnline && !hasReported(board->state())) {
        for (const ChannelId channel : publishedChannels(*board))
            publishValue(*board, channel);
        return;
    }

    Payloads entities;
    if (id.isEmpty())
        entities = discoveryOf(m_topics, m_backend.workspace());
    else if (isStored)
        entities = discoveryOf(m_topics, *board);
    QSet<QString> wanted(entities.keyBegin(), entities.keyEnd());
    for (const auto &[topic, payload] : entities.asKeyValueRange())
        retain(id, topic, payload, true);
    if (id.isEmpty()) {
        m_levels = levelsOfControllers(m_backend.workspace());
        const auto want = [&](const QString &topic) {
            retained.payloads.insert(*wanted.insert(topic),
                                     retained.payloads.value(topic, unknownPayload));
        };
        for (const Controller &controller : m_backend.workspace().automation().controllers)
            want(m_topics.controller(controller.id));
        for (const Blind &blind : m_backend.workspace().automation().blinds)
            want(m_topics.blind(blind.id));
        publishControllersAndBlinds();
        wanted.insert(m_topics.alarms());
        publishAlarms();
    }
    const bool comesOnline = isOnline && retained.payloads.value(m_topics.status(id)) != "online";
    if (isStored) {
        for (const ChannelId channel : publishedChannels(*board)) {
            const QString topic = *wanted.insert(m_topics.value(id, channel));
            if (comesOnline || !retained.payloads.contains(topic))
                publishValue(*board, channel, true);
            else
                retained.changed.insert(channel);
        }
    }
    if (isStored)
        wanted.insert(m_topics.status(id));
    if (isStored && isOnline)
        retain(id, m_topics.status(id), "online", true);

    const bool mayClear = m_hasSeenABoard && m_backend.status().workspaceTrouble.isEmpty();
    if (!mayClear)
        return;
    for (const QString &topic : retained.payloads.keys()) {
        if (!wanted.contains(topic))
            retain(id, topic, {}, true);
    }
}

// Only those whose discovery has gone out.
void Publisher::publishControllersAndBlinds()
{
    for (const ControllerStatus &status : m_backend.status().controllers) {
        if (const QString topic = m_topics.controller(status.id);
            m_retained[{}].payloads.contains(topic))
            retain({}, topic, controllerPayload(status, m_levels.value(status.id)), false);
    }
    for (const auto &[id, state] : m_backend.status().blinds.asKeyValueRange()) {
        if (m_retained[{}].payloads.contains(m_topics.blind(id)))
            retain({}, m_topics.blind(id), blindPayload(state), false);
    }
}

// What happens while the broker is away shows in the retained counts.
void Publisher::publishAlarms()
{
    const QList<Alarm> &alarms = m_backend.status().alarms;
    retain({}, m_topics.alarms(), alarmsPayload(alarms), true);
    const QList<Alarm> before = std::exchange(m_alarms, alarms);
    if (before == alarms)
        return;
    QList<Alarm> news;
    for (const Alarm &alarm : alarms) {
        const auto known = std::ranges::find(before, alarm.id, &Alarm::id);
        if (known == before.end() || known->count != alarm.count || known->ended != alarm.ended)
            news.append(alarm);
    }
    for (Alarm alarm : before) {
        // One that was acknowledged leaves the list as it ends.
        if (alarm.isActive() && std::ranges::count(alarms, alarm.id, &Alarm::id) == 0) {
            alarm.ended = m_backend.clock().wallTime();
            news.append(alarm);
        }
    }
    for (const Alarm &alarm : news.mid(0, mostAlarmsAtOnce))
        m_session.publish(
            {m_topics.alarm(), QJsonDocument(alarm.toJson()).toJson(QJsonDocument::Compact)}, true);
}

void Publisher::publishValue(const Board &board, ChannelId id, bool mayBeNew)
{
    Retained &retained = m_retained[board.id()];
    const QString topic = m_topics.value(board.id(), id);
    const Channel &channel = board.state().channel(id);
    // An output that cannot be read is in doubt while our own write is on its way. Published, that
    // would come between on and off, and a trigger from the one to the other would never fire.
    if (!mayBeNew && channel.pending && !channel.isKnown() && board.state().isUsable())
        return;
    const Cause cause = id.kind == ChannelKind::Relay
                            ? channel.lastChange.cause
                            : retained.causes.try_emplace(id, Cause::Connect).first->second;
    const QByteArray payload = valuePayload(channel, id.kind, cause);
    if ((!mayBeNew && !retained.payloads.contains(topic))
        || retained.payloads.value(topic) == payload)
        return;
    retain(board.id(), topic, payload, false);
    if (isMeasured(id.kind))
        retained.nextPublishAt[id] = m_backend.clock().now() + measureInterval;
}

/// An empty payload clears the topic.
void Publisher::retain(const QString &board, const QString &topic, const QByteArray &payload,
                       bool isAcknowledged)
{
    Payloads &payloads = m_retained[board].payloads;
    if (payloads.value(topic) == payload)
        return;
    if (payload.isEmpty())
        payloads.remove(topic);
    else
        payloads.insert(topic, payload);
    m_session.publish({topic, payload, true}, isAcknowledged);
}

void Publisher::noteDiscovery(const Message &message)
{
    const QString owner = Topics::ownerOf(message.topic);
    if (message.payload.isEmpty() || !message.isRetained
        || m_retained[owner].payloads.contains(message.topic))
        return;
    // Accept only the state topics of the message's own board: somebody else may have written it.
    Payloads &payloads = m_retained[owner].payloads;
    for (const QString &topic :
         stateTopicsIn(m_topics, message.payload) + QStringList{message.topic}) {
        const QString id = topic.section(u'/', -2, -2);
        const bool isOwn = owner.isEmpty()
                               ? topic == m_topics.controller(id) || topic == m_topics.blind(id)
                               : topic.startsWith(m_topics.root() + u'/' + owner + u'/');
        if (topic == message.topic || isOwn)
            payloads.insert(topic, payloads.value(topic, unknownPayload));
    }
    mark(owner);
}

bool Publisher::hasPublished(const QString &topic) const
{
    const auto own = m_retained.find(topic.section(u'/', 2, 2));
    return own != m_retained.end() && own->second.payloads.contains(topic);
}

} // namespace relaydeck::mqtt
