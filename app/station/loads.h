#pragma once

// What a user must be told of loads that will not simply stay as they were switched.

#include "app/station/plan.h"

namespace relaydeck {

/// The relays that the plan switches at once, and that are wired normally closed or have a
/// controller.
ChannelList noteworthyRelaysIn(const Plan &plan);

/// "Router is wired normally closed, so its load is on.", "Heater: On by hand until 14:03."
QString remarkOnLoads(const ChannelList &noteworthy, const BoardSet &boards);

} // namespace relaydeck
