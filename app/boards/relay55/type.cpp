#include "app/boards/relay55/type.h"

#include "app/boards/relay55/model.h"
#include "app/device/scancontext.h"
#include "app/link/link.h"
#include "protocols/relay55/firmware.h"

namespace relaydeck::relay55 {
namespace {

constexpr int lastAddress = 255;
/// Enough for a frame each way at 9600 baud through a USB adapter. Later replies count too.
constexpr Millis scanTimeout = 45ms;
constexpr Millis stragglerTimeout = 300ms;

QList<Setting> connectionOptions()
{
    return {
        addressOption(),
        {.key = relaysKey,
         .label = Text::tr("Relays"),
         .help = Text::tr("How many the board has; it cannot say so itself."),
         .minimum = 4,
         .maximum = RelayMask::capacity,
         .defaultValue = 8},
        {.key = inputsKey,
         .label = Text::tr("Inputs"),
         .help = Text::tr("For models that have them."),
         .maximum = RelayMask::capacity - firstInputBit,
         .defaultValue = 0},
        {.key = kindKey,
         .label = Text::tr("Kind"),
         .help = Text::tr("Some boards know only function 13h, and cannot be read."),
         .kind = Setting::Kind::Choice,
         .choices = {findOutChoice(),
                     choiceOf(u"readable"_s, Text::tr("Can be read"), Kind::Readable),
                     choiceOf(u"13h"_s, Text::tr("Knows only 13h"), Kind::OnlySetAll)},
         .defaultValue = notKnown,
         .isRare = true},
        baudOption(9600),
    };
}

Outcome completeOptions(const OptionValues &options)
{
    if (options.value(inputsKey) > 0 && options.value(relaysKey) > firstInputBit)
        return Error::badInput(
            Text::tr("A board with inputs has at most %1 relays.").arg(firstInputBit));
    return Done();
}

Task<Outcome> scan(ScanContext context)
{
    const QObject listener;
    QObject::connect(
        &context.link, &Link::frameReceived, &listener, [&context](const QByteArray &frame) {
            if (const std::optional<Report> report = decodeReport(frame);
                report && report->address != broadcast) {
                OptionValues options = context.options;
                options.insert(addressKey, report->address);
                context.found(options, Text::tr("on: %1").arg(RelayMask(report->data).toText()));
            }
        });
    for (int address = 0; address <= lastAddress; ++address) {
        if (address == broadcast)
            continue;
        // `listener` collects the replies, so only the last request waits for the round trip.
        Exchange exchange =
            exchangeFor({static_cast<Address>(address), ReadState()}, stragglerTimeout);
        if (address != lastAddress)
            exchange = {.request = exchange.request, .timeout = scanTimeout};
        exchange.baud = static_cast<int>(context.options.value(baudKey));
        const Future<Answer> sent = context.link.submit(exchange, Priority::Poll);
        co_await sent;
        context.progress(double(address) / lastAddress);
    }
    co_return Done{Text::tr("A scan cannot find a board that knows only function 13h.")};
}

} // namespace

Setting addressOption()
{
    return {.key = addressKey,
            .label = Text::tr("Address"),
            .help = Text::tr("Each board on a line needs its own."),
            .maximum = lastAddress,
            .defaultValue = 1,
            .objection = [](qint64 address) {
                return address == broadcast ? Text::tr("every board on the line obeys that address")
                                            : QString();
            }};
}

BoardType boardType()
{
    return {
        .id = u"relay55"_s,
        .name = Text::tr("55h relay board"),
        .shortName = Text::tr("55h board"),
        .looks =
            Text::tr("Serial or RS485, 4 to 32 relays; its manual lists frames that start with 55"),
        .summary = Text::tr("The 8-way serial board whose frames start with 55h, and its relatives "
                            "with 4 to 32 relays. Several can share an RS485 line."),
        .protocol = u"relay55"_s,
        .options = connectionOptions(),
        .completeOptions = completeOptions,
        .makeFramer = makeFramer,
        .makeModel = [](const ModelContext &context) { return std::make_unique<Model>(context); },
        .makeFirmware =
            [](const OptionValues &options) {
                return std::make_unique<SimulatedBoard>(SimulatedBoard::Build{
                    static_cast<Address>(options.value(addressKey)),
                    static_cast<int>(options.value(relaysKey)),
                    static_cast<int>(options.value(inputsKey)),
                    static_cast<Kind>(options.value(kindKey)) == Kind::OnlySetAll});
            },
        .describe = [](const Chunk &frame,
                       auto direction) { return describe(frame.bytes, direction); },
        .completeRequest = [](const QByteArray &typed) -> Result<QByteArray> {
            if (const QByteArray frame = withChecksum(typed); !frame.isEmpty())
                return frame;
            return Error::badInput(
                Text::tr("A request is 55, an address, a function and four data bytes."));
        },
        .scan = scan,
    };
}

} // namespace relaydeck::relay55
