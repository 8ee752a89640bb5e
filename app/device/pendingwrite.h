#pragma once

#include "app/device/event.h"
#include "protocols/common/relaymask.h"

#include <map>

namespace relaydeck {

/// The output values that a command asks for, and the command's origin.
struct PendingWrite {
    std::map<ChannelId, double> values{};
    Origin origin{};
    /// For a raw frame or an action, which may change any output.
    bool isOpenEnded = false;

    static PendingWrite forRelays(RelayMask on, RelayMask off, const Origin &origin)
    {
        PendingWrite write{.origin = origin};
        for (const int index : (on | off).indices())
            write.values[ChannelId::relay(index)] = on.has(index) ? 1 : 0;
        return write;
    }
};

} // namespace relaydeck
