#pragma once

// The due offs that belong to a relay, whoever switches it on: its longest time on, and that of its
// controller.

#include "app/station/dueoffs.h"

namespace relaydeck {

/// An off, counted from now, for each of these relays that has a longest time on and no off for it
/// yet. A locked relay gets none.
QList<DueOffs::Entry> missingLimits(const DueOffs &dueOffs, const Device &device, RelayMask relays);

/// An off with no deadline for each of these relays that has a controller, and no such off yet.
QList<DueOffs::Entry> missingControllerOffs(const DueOffs &dueOffs, const Device &device,
                                            RelayMask relays);

/// Brings the board's offs into line with its relays' limits, and starts the time of each relay
/// that may be on, whoever switched it.
void updateLimits(DueOffs &dueOffs, const Device &device);

} // namespace relaydeck
