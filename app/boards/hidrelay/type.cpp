#include "app/boards/hidrelay/type.h"

#include "app/boards/hidrelay/model.h"
#include "protocols/hidrelay/firmware.h"

namespace relaydeck::hidrelay {

BoardType boardType()
{
    return {
        .id = u"hidrelay"_s,
        .name = Text::tr("USB HID relay"),
        .shortName = u"USBRelay"_s,
        .looks = Text::tr("Small USB board marked dcttech or USB-Relay; it makes no serial port"),
        .summary = Text::tr("The \"driver-free\" boards with 1, 2, 4 or 8 relays. They have no "
                            "timer: a relay stays on if the computer dies."),
        .protocol = u"USBRelay"_s,
        .medium = Medium::Hid,
        .options = {{.key = relaysKey,
                     .label = Text::tr("Relays"),
                     .help = Text::tr("Read from the board. Set it to show only so many relays "
                                      "while the board is unplugged."),
                     .minimum = 1,
                     .maximum = mostRelays,
                     .isRare = true},
                    identityOption()},
        .makeFramer = makeFramer,
        .makeModel = [](const ModelContext &context) { return std::make_unique<Model>(context); },
        .makeFirmware =
            [](const OptionValues &options) {
                return std::make_unique<SimulatedBoard>(
                    static_cast<int>(options.value(relaysKey, 4)));
            },
        .describe = [](const Chunk &frame,
                       auto direction) { return describe(frame.bytes, direction); },
        .completeRequest = [](const QByteArray &typed) -> Result<QByteArray> {
            const QByteArray report =
                (typed.startsWith('\0') ? typed : '\0' + typed).leftJustified(reportSize, '\0');
            for (const QByteArray &packet : {typed, report}) {
                if (decodeRequest(packet))
                    return packet;
            }
            return Error::badInput(Text::tr("A report starts with FF or FD and a relay's number, "
                                            "with FE or FC, or with FA and a name."));
        },
    };
}

} // namespace relaydeck::hidrelay
