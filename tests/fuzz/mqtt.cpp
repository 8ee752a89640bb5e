#include "app/backend/localbackend.h"
#include "app/mqtt/commands.h"
#include "app/mqtt/config.h"
#include "app/mqtt/discovery.h"
#include "tests/fuzz/targets.h"
#include "tests/support/everytype.h"
#include "tests/support/manualclock.h"

namespace relaydeck::fuzz {
namespace {

struct Fleet {
    Fleet()
    {
        require(bool(station.store().replace(test::everyTypeConfig())), "the demo opens");
        station.startAutomation(backend.clientId(), false);
        clock.advance(5s);
    }

    test::ManualClock clock{Instant(24h), test::ManualClock::Io::None};
    Station station{clock};
    LocalBackend backend{station, {Client::Role::Bridge}};
};

} // namespace

void feedMqtt(const QByteArray &input)
{
    // Parsing changes nothing, so one station serves all inputs. It lasts to the end of the
    // program.
    static const auto *fleet = new Fleet;
    const qsizetype end = input.indexOf('\n');
    const QString topic = QString::fromUtf8(input.left(end));
    const QByteArray payload = input.mid(end + 1);
    if (const Result<Command> command = mqtt::parseCommand(topic, payload, fleet->backend)) {
        require(knowsAllOf(*command, fleet->backend.workspace().vocabulary()),
                "a command names what there is");
        require(!std::holds_alternative<command::Toggle>(*command), "no command toggles");
        require(!mqtt::parseCommand(topic, payload + " x", fleet->backend)
                    && !mqtt::parseCommand(topic + u'/', payload, fleet->backend),
                "junk spoils a command");
    }
    const mqtt::Topics topics{{.node = u"shed"_s}};
    for (const QString &cleared : mqtt::stateTopicsIn(topics, payload))
        require(cleared.startsWith(u"relaydeck/shed/") && !cleared.contains(u'#'),
                "only our own topics are cleared");
    std::ignore = mqtt::Topics::ownerOf(topic);
    std::ignore = mqtt::Broker::parse(topic);
}

} // namespace relaydeck::fuzz
