#include "app/boards/lcus/type.h"

#include "app/boards/lcus/model.h"
#include "protocols/lcus/firmware.h"

namespace relaydeck::lcus {
namespace {

QList<Setting> connectionOptions()
{
    return {
        {.key = relaysKey,
         .label = Text::tr("Relays"),
         .help = Text::tr("Found out if the board answers; else 8."),
         .minimum = 1,
         .maximum = mostRelays},
        {.key = kindKey,
         .label = Text::tr("Kind"),
         .help = Text::tr("The feedback kind is never detected, since its query might switch on a "
                          "relay of another kind of board."),
         .kind = Setting::Kind::Choice,
         .choices =
             {findOutChoice(), choiceOf(u"mute"_s, Text::tr("Mute: never answers"), Kind::Mute),
              choiceOf(u"text"_s, Text::tr("Text: answers with \"CH1: ON\""), Kind::Text),
              choiceOf(u"binary"_s, Text::tr("Binary: answers with a byte a relay"), Kind::Binary),
              choiceOf(u"feedback"_s, Text::tr("Feedback: its sheet lists the query A0 01 05 A6"),
                       Kind::Feedback)},
         .defaultValue = notKnown,
         .isOfOneBoard = true},
        baudOption(9600),
        identityOption(),
    };
}

Result<QByteArray> completeRequest(const QByteArray &typed)
{
    for (const QByteArray &frame : {typed, typed + bytesOf({byteSum(typed)})}) {
        if (decodeRequest(frame))
            return frame;
    }
    return Error::badInput(Text::tr("A request is FF, or A0, a relay's number and an operation."));
}

} // namespace

BoardType boardType()
{
    return {
        .id = u"lcus"_s,
        .name = Text::tr("USB relay (LCUS)"),
        .shortName = u"LCUS"_s,
        .looks = Text::tr("Small USB board with a CH340 chip; it shows up as a serial port"),
        .summary = Text::tr("LCUS-1, -2, -4 and -8 and their clones. They have no timer: a relay "
                            "stays on if the computer dies."),
        .protocol = u"LCUS"_s,
        .options = connectionOptions(),
        .isNamedByUsbSocket = true,
        .makeFramer = makeFramer,
        .makeModel = [](const ModelContext &context) { return std::make_unique<Model>(context); },
        .makeFirmware =
            [](const OptionValues &options) {
                return std::make_unique<SimulatedBoard>(
                    options.known<Kind>(kindKey).value_or(Kind::Text),
                    static_cast<int>(options.value(relaysKey, 4)));
            },
        .describe = [](const Chunk &frame,
                       auto direction) { return describe(frame.bytes, direction); },
        .completeRequest = completeRequest,
    };
}

} // namespace relaydeck::lcus
