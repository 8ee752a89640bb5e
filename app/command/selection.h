#pragma once

#include "app/core/result.h"
#include "app/device/channel.h"
#include "protocols/common/relaymask.h"

namespace relaydeck {

class Deck;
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
Result<Device *> defaultBoard(const Deck &deck, Device *scope);

/// Resolves `3`, `1,3`, `1-4`, `all`, `none`, `Pump`, `Bench/3` and `Bench/Pump`, in any letter
/// case. A board named in a list also holds for the numbers after it. Other kinds of channel go the
/// same way.
Result<QList<BoardRelays>> selectRelays(const QString &text, const Deck &deck, Device *scope,
                                        ChannelKind kind = ChannelKind::Relay);
Result<BoardChannel> selectOne(const QString &text, const Deck &deck, Device *scope,
                               ChannelKind kind);

} // namespace relaydeck
