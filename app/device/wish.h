#pragma once

#include "app/device/channel.h"
#include "app/device/event.h"
#include "protocols/common/relaymask.h"

#include <map>

namespace relaydeck {

/// The values that a command wants outputs to have, and on whose behalf.
struct Wish {
    std::map<ChannelId, double> values{};
    Cause cause = Cause::Unknown;
    /// For a raw frame or an action, which may change any output.
    bool isOpenEnded = false;

    static Wish forRelays(RelayMask on, RelayMask off, Cause cause)
    {
        Wish wish{.cause = cause};
        for (const int index : (on | off).indices())
            wish.values[ChannelId::relay(index)] = on.has(index) ? 1 : 0;
        return wish;
    }
};

} // namespace relaydeck
