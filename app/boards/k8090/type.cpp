#include "app/boards/k8090/type.h"

#include "app/boards/k8090/model.h"
#include "protocols/k8090/firmware.h"

namespace relaydeck::k8090 {

BoardType boardType()
{
    return {
        .id = u"k8090"_s,
        .name = u"Velleman K8090"_s,
        .shortName = u"K8090"_s,
        .looks = Text::tr("USB card with eight relays and eight buttons"),
        .summary = Text::tr("Eight relays, each with a button and a timer, on USB. Also sold "
                            "ready-built as the VM8090."),
        .protocol = u"K8090"_s,
        .options = {baudOption(19200)},
        .usbId = UsbId{0x10CF, 0x8090},
        .makeFramer = makeFramer,
        .makeModel = [](const ModelContext &context) { return std::make_unique<Model>(context); },
        .makeFirmware = [](const OptionValues &) { return std::make_unique<SimulatedCard>(); },
        .describe = [](const Chunk &frame,
                       auto direction) { return describe(frame.bytes, direction); },
        .completeRequest = [](const QByteArray &typed) -> Result<QByteArray> {
            if (const QByteArray frame = withChecksum(typed); !frame.isEmpty())
                return frame;
            return Error::badInput(
                Text::tr("A K8090 frame is 04, a command, a mask and two parameters."));
        },
    };
}

} // namespace relaydeck::k8090
