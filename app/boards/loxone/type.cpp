#include "app/boards/loxone/type.h"

#include "app/boards/loxone/model.h"
#include "app/device/scancontext.h"
#include "app/link/link.h"
#include "protocols/loxone/firmware.h"

namespace relaydeck::loxone {
namespace {

constexpr Millis scanStep = 100ms;
constexpr Millis listeningScan = 5s;
constexpr Millis discoveryScan = 1s;

QList<Setting> connectionOptions(Serial base)
{
    return {
        {.key = roleKey,
         .label = Text::tr("Role"),
         .help = Text::tr("Beside a Miniserver, only listen."),
         .kind = Setting::Kind::Choice,
         .choices = {choiceOf(u"master"_s, Text::tr("Master: there is no Miniserver on this bus"),
                              BusRole::Master),
                     choiceOf(u"listen"_s, Text::tr("Listen: never transmit"), BusRole::Listener)},
         .ifMissing =
             Error{Error::Kind::BadInput,
                   Text::tr(
                       "Choose the role: master to run the bus, or listen beside a Miniserver. "
                       "A quiet Miniserver shows only once a minute, so this cannot be guessed."),
                   Text::tr("Add --master or --listen.")}},
        {.key = addressKey,
         .label = Text::tr("Serial"),
         .help = Text::tr("Eight hex digits from the label, as in %1.")
                     .arg(serialText(base + 0xFF0A00)),
         .kind = Setting::Kind::Hex,
         .minimum = base + 1,
         .maximum = base + 0xFFFFFF,
         .ifMissing = Error::badInput(Text::tr(
             "Give the serial from the extension's label as its address; a scan lists them."))},
    };
}

Task<Outcome> scan(ScanContext context)
{
    const bool listening =
        static_cast<BusRole>(context.options.value(roleKey)) == BusRole::Listener;
    bool otherMaster = !listening && context.link.isMuted();
    const QObject listener;
    QObject::connect(&context.link, &Link::frameReceived, &listener, [&](const QByteArray &packet) {
        otherMaster = otherMaster || isFromMaster(packet);
        const Frame frame = decode(packet);
        if (frame.route != Route::FromExtension)
            return;
        OptionValues options = context.options;
        options.insert(addressKey, frame.serial);
        const auto *presence = frame.as<Presence>();
        context.found(options,
                      typeName(typeOf(frame.serial))
                          + (presence ? u' ' + versionText(presence->version) : QString()));
    });

    if (!listening) {
        co_await Sleep(context.clock, listenFirst);
        if (otherMaster)
            co_return Error::unsafe(Text::tr("Another master runs this bus, and discovery would "
                                             "park its extensions: scan while listening instead."));
        for (const Signal signal : {Signal::Offline, Signal::Offline, Signal::Discover}) {
            const Exchange broadcast{.request = encodeBroadcast(signal)};
            const Future<Answer> sent = context.link.submit(broadcast, Priority::Poll);
            co_await sent;
            co_await Sleep(context.clock, 50ms);
        }
    }
    const Millis length = listening ? listeningScan : discoveryScan;
    for (Millis waited = scanStep; waited <= length; waited += scanStep) {
        co_await Sleep(context.clock, scanStep);
        context.progress(double(waited.count()) / double(length.count()));
    }
    co_return Done{
        listening
            ? Text::tr("A quiet extension speaks only every 7 minutes, so some may be missing.")
            : QString()};
}

Result<QByteArray> completeRequest(const QByteArray &typed)
{
    const QByteArray packet = typed.leftJustified(CanFrame::dataAt + CanFrame::longestData, '\0');
    if (typed.size() <= CanFrame::dataAt || decode(packet).route == Route::Foreign)
        return Error::badInput(Text::tr(
            "A frame is an identifier of 29 bits and up to eight bytes, as in 11FF0A00#09."));
    if (isUpdate(packet))
        return Error::unsafe(Text::tr("Relaydeck never sends update, fragment or NAT frames, since "
                                      "they can erase an extension."));
    return packet;
}

} // namespace

BoardType boardType(Type type)
{
    const bool full = type == Type::Extension;
    const Serial base = Serial(type) << 24U;
    return {
        .id = full ? u"loxone-extension"_s : u"loxone-relay"_s,
        .name = u"Loxone "_s + typeName(type),
        .shortName = typeName(type),
        .looks = full ? Text::tr("Green DIN-rail module with relays, inputs and 0 to 10 V")
                      : Text::tr("Green DIN-rail module with fourteen relays"),
        .summary = full ? Text::tr("Eight relays, twelve inputs, four analog inputs and four "
                                   "analog outputs, on Loxone Link (CAN).")
                        : Text::tr("Fourteen relays on Loxone Link (CAN)."),
        .protocol = u"Loxone Link"_s,
        .medium = Medium::Can,
        .options = connectionOptions(base),
        .simulatedOptions = {{roleKey, u"master"_s}, {addressKey, serialText(base + 0xFF0A00)}},
        .makeFramer = makeFramer,
        .makeModel = [](const ModelContext &context) { return std::make_unique<Model>(context); },
        .makeFirmware =
            [](const OptionValues &options) {
                return std::make_unique<SimulatedExtension>(
                    static_cast<Serial>(options.value(addressKey)));
            },
        .describe = [](const Chunk &frame,
                       auto) { return describe(frame.bytes, frame.hardwareVersion); },
        .completeRequest = completeRequest,
        .scan = scan,
        .masterScanWarning = Text::tr("Discovery parks every extension on the bus until its master "
                                      "sets it up again. Never do this beside a Miniserver."),
    };
}

} // namespace relaydeck::loxone
