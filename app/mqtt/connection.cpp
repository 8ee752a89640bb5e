#include "app/mqtt/connection.h"

#include "app/mqtt/commands.h"
#include "app/platform/console.h"

#include <QJsonDocument>
#include <QJsonObject>
#include <QRandomGenerator>

namespace relaydeck::mqtt {
namespace {

using State = MqttStatus::State;

constexpr Millis firstRetry = 1s;
constexpr Millis slowestRetry = 30s;
// Repeated drops suggest two clients with one id, which the broker disconnects in turn.
constexpr std::size_t mostDrops = 3;
constexpr Millis dropWindow = 1min;
// The random delay in ms after Home Assistant's birth message, so that many stations do not all
// republish at once.
constexpr int earliestAfterBirth = 500;
constexpr int latestAfterBirth = 2000;

QString retainedAdvice(const QString &topic)
{
    return Text::tr("A retained command on %1 was refused: clear it on the broker.")
        .arg(topic.left(longestPayload));
}

} // namespace

void subscribeAsBridge(Session &session, const Topics &topics)
{
    session.subscribe(topics.commands() + u'#', true);
    session.subscribe(topics.config.birthTopic, false);
    session.subscribe(topics.discovery(u"+"_s, u"+"_s), false);
}

QString forbiddenAdvice(const Topics &topics)
{
    return Connection::tr("The broker forbids some of its messages: let this user read and write "
                          "%1/# and %2/#.")
        .arg(topics.root(), topics.config.discoveryPrefix);
}

QString retainedEchoAdvice()
{
    return Connection::tr("The broker marks live messages as retained, so a command cannot be told "
                          "from an old one: turn that off there, or use another broker.");
}

QString noEchoAdvice(const Topics &topics)
{
    return Connection::tr("The broker passes on no commands: let this user read and write %1/#.")
        .arg(topics.root());
}

Connection::Connection(Backend &backend, const MqttConfig &config)
    : m_backend(backend), m_topics{config}, m_status{State::Connecting, config.url}
{
    open();
}

void Connection::open()
{
    m_session = std::make_unique<Session>(m_backend.clock(), m_topics.config,
                                          u"relaydeck-"_s + m_topics.config.node,
                                          Message{m_topics.status(), "offline", true});
    connect(m_session.get(), &Session::accepted, this, &Connection::begin);
    connect(m_session.get(), &Session::received, this, &Connection::receive);
    connect(m_session.get(), &Session::failed, this, &Connection::lose);
    connect(m_session.get(), &Session::forbidden, this,
            [this] { setStatus(State::Connected, forbiddenAdvice(m_topics)); });
}

void Connection::begin()
{
    m_retryDelay = 0ms;
    m_began = m_backend.clock().now();
    m_newestEcho.reset();
    setStatus(State::Connected);
    subscribeAsBridge(*m_session, m_topics);
    if (!m_topics.config.isReadOnly)
        sendEcho();
    m_publisher = std::make_unique<Publisher>(m_backend, *m_session, m_topics);
}

void Connection::lose(const Error &error)
{
    const Instant now = m_backend.clock().now();
    m_echoTimer.stop();
    m_birthTimer.stop();
    m_publisher.reset();
    if (m_session->isAccepted())
        m_drops.push_back(now);
    std::erase_if(m_drops, [now](Instant drop) { return drop + dropWindow < now; });
    const bool isUnexplained = m_session->wasDroppedWithoutReason();
    m_session.release()->deleteLater();
    if (m_drops.size() >= mostDrops) {
        m_drops.clear();
        m_openTimer.start(dropWindow);
        const QString cause =
            isUnexplained
                ? tr("Another station may have the node name %1: give one of them another.")
                      .arg(m_topics.config.node)
                : error.message;
        return setStatus(State::Failed, tr("%1 The broker dropped the bridge three times in a "
                                           "minute, so the next try is in a minute.")
                                            .arg(cause));
    }
    m_retryDelay = std::clamp(2 * m_retryDelay, firstRetry, slowestRetry);
    m_openTimer.start(m_retryDelay);
    setStatus(State::Failed, error.message);
}

// Publishes the time to ourselves. The clock counts through a suspend, so a returning echo shows
// how old the messages that follow it can be.
void Connection::sendEcho()
{
    const Instant now = m_backend.clock().now();
    if (!m_newestEcho && now > m_began + oldestEcho && m_status.trouble.isEmpty())
        setStatus(State::Connected, noEchoAdvice(m_topics));
    m_session->publish(
        {m_topics.echo(), QByteArray::number(qint64(now.time_since_epoch().count()))}, false);
    m_echoTimer.start(echoInterval);
}

void Connection::takeEcho(const Message &message)
{
    const Instant sent{Millis(message.payload.toLongLong())};
    if (sent < m_began || sent > m_backend.clock().now())
        return;
    if (message.isRetained)
        return setStatus(State::Connected, retainedEchoAdvice());
    m_newestEcho = std::max(sent, m_newestEcho.value_or(sent));
    if (m_status.trouble == noEchoAdvice(m_topics) || m_status.trouble == retainedEchoAdvice())
        setStatus(State::Connected);
}

void Connection::receive(const Message &message)
{
    if (message.topic == m_topics.echo()) {
        takeEcho(message);
    } else if (message.topic.startsWith(m_topics.commands())) {
        // A board with the id "set" publishes under the command prefix: ignore our own values.
        if (!message.payload.isEmpty() && !m_publisher->hasPublished(message.topic))
            takeCommand(message);
        else if (m_status.trouble == retainedAdvice(message.topic))
            setStatus(State::Connected);
    } else if (message.topic != m_topics.config.birthTopic) {
        m_publisher->noteDiscovery(message);
    } else if (message.payload == "online" && !m_birthTimer.isActive()) {
        m_birthTimer.start(
            Millis(QRandomGenerator::global()->bounded(earliestAfterBirth, latestAfterBirth)));
    }
}

Outcome Connection::admit(const Message &message) const
{
    if (m_topics.config.isReadOnly)
        return Error::unsafe(tr("This bridge is read-only."));
    if (message.isRetained)
        return Error::unsafe(
            tr("A retained command would run again at each reconnect: publish it without the "
               "retain flag, and clear this one with an empty retained message."));
    return Done();
}

Reply Connection::carryOut(const QString &topic, const QByteArray &payload)
{
    Result<Wish> wish = parseWish(topic, payload, m_backend);
    if (!wish)
        return Reply::ready(wish.error());
    const Instant latest = m_newestEcho.value_or(Instant::min()) + oldestEcho;
    auto *execute = std::get_if<request::Execute>(&*wish);
    if (execute)
        execute->latestOn = latest;
    // The off of a relay that is wired normally closed switches a load on, so it ages as an on
    // does.
    const bool ages =
        !execute || !onlySwitchesOff(execute->command) || startsALoad(execute->command);
    if (ages && m_backend.clock().now() > latest)
        return Reply::ready(Error::unsafe(
            tr("This command may have waited for over %1 s on its way, so it was not carried out.")
                .arg(oldestEcho / 1s)));
    return std::visit([this](const auto &request) -> Reply { return m_backend.ask(request); },
                      *wish);
}

bool Connection::startsALoad(const Command &command) const
{
    const auto *off = std::get_if<command::Switch>(&command);
    return off && std::ranges::any_of(off->relays, [this](const BoardChannels &part) {
               return (m_backend.findBoard(part.board)->state().normallyClosedRelays()
                       & part.channels)
                   .any();
           });
}

void Connection::takeCommand(const Message &message)
{
    const Outcome admitted = admit(message);
    const Reply reply =
        admitted ? carryOut(message.topic.sliced(m_topics.commands().size()), message.payload)
                 : Reply::ready(admitted);
    reply.then(m_publisher.get(), [this, message](const Outcome &outcome) {
        const QJsonObject result{
            {u"topic"_s, message.topic},
            {u"payload"_s, QString::fromUtf8(message.payload.left(longestPayload))},
            {u"exit"_s, outcome ? 0 : exitCodeOf(outcome.error())},
            {u"message"_s, remarkOf(outcome)}};
        m_session->publish(
            {m_topics.result(), QJsonDocument(result).toJson(QJsonDocument::Compact)}, false);
    });
    if (message.isRetained && !m_topics.config.isReadOnly)
        setStatus(State::Connected, retainedAdvice(message.topic));
}

void Connection::setStatus(State state, const QString &trouble)
{
    const MqttStatus status{state, m_status.broker, trouble};
    if (std::exchange(m_status, status) != status)
        emit statusChanged();
}

} // namespace relaydeck::mqtt
