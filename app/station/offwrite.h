#pragma once

// How due offs go to a board, and above all to one that takes all its outputs in one write.

#include "app/device/device.h"
#include "app/station/journal.h"

namespace relaydeck {

/// An output counts as on unless there is reason to think that it is off.
RelayMask mayBeOn(const Device &device, ChannelKind kind);

/// "Bench/1, 2"
QString outputsInWords(const QString &board, ChannelKind kind, RelayMask outputs);
/// The same, with the names that the user has given: "Bench/Pump, Bench/3".
QString outputsInWords(const Device &device, ChannelKind kind, RelayMask outputs);

/// Whether the board is written whole, and is known to have other outputs on than this off's.
bool hasOthersToKeepOn(const Device &device, const DueOff &off);

struct OffWrite {
    ChannelKind kind = ChannelKind::Relay;
    RelayMask outputs{};
    /// See DueOff.
    RelayMask spared{};
    /// A board that is written whole is left alone, unless one of the outputs may be on.
    bool onlyIfOn = true;
};

/// Switches nothing on that a power cut may have switched off: on a board that is written whole,
/// other outputs that are not known go off too, and the note names them. Start it from an
/// Operation.
Task<Outcome> writeOffs(Device *device, OffWrite due);

} // namespace relaydeck
