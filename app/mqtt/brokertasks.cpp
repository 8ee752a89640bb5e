#include "app/mqtt/brokertasks.h"

#include "app/core/replies.h"
#include "app/mqtt/connection.h"

#include <QUuid>

namespace relaydeck::mqtt {
namespace {

constexpr Millis clearingPatience = 3s;
/// In bytes, with names of the usual length.
constexpr qsizetype longestDiscovery = 1000;

} // namespace

Reply testConnection(Clock &clock, const MqttConfig &config, QObject *parent)
{
    const Topics topics{config};
    const QString scratch = topics.root() + u"/test"_s;
    const Promise<Outcome> promise;
    auto *session =
        new Session(clock, config, u"relaydeck-%1-test"_s.arg(config.node), {scratch, {}, true});
    session->setParent(parent);
    const auto fail = [promise](const QString &advice) { promise.finish(Error::rejected(advice)); };
    // A broker may replay an earlier test's echo.
    const QByteArray echo = "test " + QUuid::createUuid().toByteArray(QUuid::Id128);

    QObject::connect(session, &Session::failed, session,
                     [promise](const Error &error) { promise.finish(error); });
    QObject::connect(session, &Session::forbidden, session, [=] { fail(forbiddenAdvice(topics)); });
    QObject::connect(session, &Session::accepted, session, [=, &clock] {
        subscribeAsBridge(*session, topics);
        session->publish({scratch, QByteArray(longestDiscovery, ' ')}, true);
        session->publish({topics.discovery(u"sensor"_s, u"test"_s), {}, true}, true);
        withTimeout(clock, promise.future(), Connection::oldestEcho,
                    Error::rejected(noEchoAdvice(topics)), session)
            .then(session, [promise](const Outcome &outcome) { promise.finish(outcome); });
    });
    QObject::connect(session, &Session::caughtUp, session, [=] {
        if (config.isReadOnly)
            promise.finish(Done{Text::tr("The broker takes the log-in and the messages.")});
        else
            session->publish({topics.echo(), echo}, false);
    });
    QObject::connect(session, &Session::received, session, [=](const Message &message) {
        if (message.payload == echo && message.isRetained)
            fail(retainedEchoAdvice());
        else if (message.payload == echo)
            promise.finish(Done{Text::tr("The broker takes the log-in and passes messages on.")});
    });
    promise.future().then(session, [session](const Outcome &) { session->deleteLater(); });
    return promise.future();
}

bool leavesEntities(const MqttConfig &before, const MqttConfig &after)
{
    const Result<Broker> old = Broker::parse(before.url);
    const Result<Broker> next = Broker::parse(after.url);
    // Another port of one host is usually the same broker, with TLS.
    return old
           && (before.node != after.node || before.discoveryPrefix != after.discoveryPrefix
               || (next && next->host != old->host));
}

// A broker keeps messages in order, so a returning echo shows that all earlier ones were handled.
Reply clearRetained(Clock &clock, const MqttConfig &config, QObject *parent)
{
    const Topics topics{config};
    const Promise<Outcome> promise;
    auto *session = new Session(clock, config, u"relaydeck-%1-clear"_s.arg(config.node), {});
    session->setParent(parent);
    const Done left{Text::tr("The entities of the node %1 are still on %2, which did not let them "
                             "be cleared: delete its devices in Home Assistant.")
                        .arg(config.node, config.url)};
    QObject::connect(session, &Session::failed, session, [promise, left] { promise.finish(left); });
    QObject::connect(session, &Session::accepted, session, [session, topics] {
        session->subscribe(topics.discovery(u"+"_s, u"+"_s), true);
        session->subscribe(topics.root() + u"/#"_s, true);
        session->publish({topics.echo(), "listed"}, false);
    });
    QObject::connect(session, &Session::received, session,
                     [=, retained = Payloads()](const Message &message) mutable {
                         if (message.isRetained) {
                             retained.insert(message.topic, message.payload);
                         } else if (message.payload == "listed"
                                    && retained.value(topics.status()) != "online") {
                             for (const QString &topic : retained.keys())
                                 session->publish({topic, {}, true}, false);
                             session->publish({topics.echo(), "cleared"}, false);
                         } else if (message.payload == "listed" || message.payload == "cleared") {
                             promise.finish(Done());
                         }
                     });
    const Reply ended = withTimeout(clock, promise.future(), clearingPatience, left, session);
    ended.then(session, [session](const Outcome &) { session->deleteLater(); });
    return ended;
}

} // namespace relaydeck::mqtt
