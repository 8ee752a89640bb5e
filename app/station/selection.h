#pragma once

// From the channels that a command names to the living boards.

#include "app/command/channellist.h"

namespace relaydeck {

class BoardSet;
class Device;

struct BoardRelays {
    Device *device;
    RelayMask relays;
};

struct BoardChannel {
    Device *device;
    ChannelId id;

    const Channel &channel() const;
};

/// The board that a command means when it names none: the given one, else the deck's only one.
Result<Device *> defaultBoard(const BoardSet &boardSet, Device *scope);

/// Fails if a board is gone, or has no such channel any more.
Result<QList<BoardRelays>> findBoards(const ChannelList &list, const BoardSet &boardSet,
                                      ChannelKind kind = ChannelKind::Relay);

} // namespace relaydeck
