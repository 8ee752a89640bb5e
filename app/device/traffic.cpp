#include "app/device/traffic.h"

#include "protocols/common/canframe.h"

namespace relaydeck {

QString Traffic::lineName() const
{
    return port == simulatedPort ? port + u' ' + type->shortName : port;
}

QString Traffic::bytesText() const
{
    const std::optional<CanFrame> frame =
        type->medium == Medium::Can ? CanFrame::fromPacket(chunk.bytes) : std::nullopt;
    return frame ? frame->toText() : toHex(chunk.bytes);
}

Description Traffic::describe() const
{
    return chunk.isFrame() ? type->describe(chunk, direction)
                           : Description{Text::tr("Discarded: %1").arg(chunk.discardReason)};
}

QString Traffic::directionKey() const
{
    return direction ? keyOf(*direction) : QString();
}

} // namespace relaydeck
