#include "app/boards/bv4111/type.h"

#include "app/boards/bv4111/model.h"
#include "app/boards/bv4111/settings.h"
#include "app/device/scancontext.h"
#include "app/link/link.h"
#include "protocols/bv4111/firmware.h"

namespace relaydeck::bv4111 {
namespace {

constexpr Millis discoveryTime = 120ms;
constexpr Millis helloTimeout = 60ms;

// Replies carry no address, so a scan must wait out a network's delay after each question. This
// asks every address without waiting, and gives the time until the first reply, which that delay
// cannot exceed. Nothing if no board replies.
Task<std::optional<Millis>> measureDelay(ScanContext context, int speed)
{
    const Delimiters marks = marksOf(context.options.numbers);
    const Instant start = context.clock.now();
    std::optional<Millis> delay;
    const QObject listener;
    QObject::connect(&context.link, &Link::frameReceived, &listener, [&](const QByteArray &frame) {
        if (!delay && decodeResponse(frame, marks))
            delay = context.clock.now() - start;
    });
    for (Address address = firstAddress; address <= lastAddress; ++address) {
        const Exchange question{.request = encode(address, ReadId(), marks),
                                .timeout = helloTimeout / 2,
                                .baud = speed};
        const Future<Answer> sent = context.link.submit(question, Priority::Poll);
        co_await sent;
    }
    for (Millis waited = 0ms; waited < delay.value_or(RoundTrip::limit); waited += helloTimeout)
        co_await Sleep(context.clock, helloTimeout);
    co_return delay;
}

// The older firmware answers the discovery command; the newer is known only to answer by address.
Task<Outcome> scan(ScanContext context)
{
    const Delimiters marks = marksOf(context.options.numbers);
    const QList<int> speeds = speedsToTry(context.options, context.link.provenBaud());
    bool anyFound = false;
    for (qsizetype round = 0; round < speeds.size() && !anyFound; ++round) {
        const auto send = [&context, speed = speeds[round]](Exchange exchange) {
            exchange.baud = speed;
            return context.link.submit(std::move(exchange), Priority::Poll);
        };
        for (const Exchange &wakeUp : wakeUpCalls(marks)) {
            const Future<Answer> sent = send(wakeUp);
            co_await sent;
        }
        std::optional<Millis> delay = 0ms;
        if (context.link.isRemote())
            delay = co_await measureDelay(context, speeds[round]);
        if (!delay)
            continue;
        const Future<Answer> discovery = send(
            {.request = encode(Broadcast::Discover, marks), .timeout = discoveryTime + *delay});
        const Answer present = co_await discovery;

        for (Address address = firstAddress; address <= lastAddress; ++address) {
            Exchange question = exchangeFor(address, ReadId(), marks);
            const bool expected = present.heard.contains(static_cast<char>(address));
            if (!expected)
                question.timeout = question.quiet = helloTimeout / 2;
            // Once a board has answered, the link knows the round trip.
            const Millis allowance = anyFound ? 0ms : *delay;
            question.timeout += allowance;
            Future<Answer> sent = send(question);
            Answer answer = co_await sent;
            // Ask again with the full timeout, since a late reply would be attributed to the wrong
            // address.
            const qsizetype echoed =
                answer.heard.startsWith(question.request) ? question.request.size() : 0;
            if (expected ? !answer.complete : answer.heard.size() > echoed) {
                question = exchangeFor(address, ReadId(), marks);
                question.timeout += allowance;
                sent = send(question);
                answer = co_await sent;
            }
            if (const auto response = decodeResponse(answer.frames.value(0), marks);
                response && response->acknowledged) {
                OptionValues options = context.options;
                options.insert(addressKey, address);
                options.insert(baudKey, speeds[round]);
                context.found(options, Text::tr("device %1, at %2 baud")
                                           .arg(response->numbers().value(0))
                                           .arg(speeds[round]));
                anyFound = true;
            }
            context.progress(
                (double(round)
                 + double(address - firstAddress + 1) / (lastAddress - firstAddress + 1))
                / double(speeds.size()));
        }
    }
    co_return Done();
}

Result<QByteArray> completeRequest(const QByteArray &typed)
{
    const quint8 first = byteAt(typed, 0);
    const bool addressed = first >= firstAddress && first <= lastAddress;
    if ((!addressed && (first == 0 || first > static_cast<quint8>(Broadcast::ResetAll)))
        || typed.chopped(1).contains(carriageReturn))
        return Error::badInput(
            Text::tr("A request is one line, which starts with an address from 61 to 7A."));
    return isFitForMark(byteAt(typed, typed.size() - 1)) ? typed : typed + carriageReturn;
}

} // namespace

BoardType boardType()
{
    return {
        .id = u"bv4111"_s,
        .name = u"ByVac BV4111"_s,
        .shortName = u"BV4111"_s,
        .looks = Text::tr("Eight relays on a serial header, marked ByVac"),
        .summary = Text::tr("Eight relays with delayed actions, on the SV3 text protocol. Up to 26 "
                            "can share a line."),
        .protocol = u"SV3"_s,
        .options = connectionOptions(),
        .completeOptions =
            [](const OptionValues &options) { return checkMarks(marksOf(options.numbers)); },
        .makeFramer = makeFramer,
        .makeModel = [](const ModelContext &context) { return std::make_unique<Model>(context); },
        .makeFirmware =
            [](const OptionValues &options) {
                return std::make_unique<SimulatedBoard>(
                    static_cast<Address>(options.value(addressKey)), marksOf(options.numbers));
            },
        .describe = [](const Chunk &frame,
                       auto direction) { return describe(frame.bytes, direction); },
        .completeRequest = completeRequest,
        .scan = scan,
    };
}

} // namespace relaydeck::bv4111
