#pragma once

// What a user must be told of loads that run although "off" was asked for, or nobody looks on.

#include "app/station/plan.h"

namespace relaydeck {

/// The relays that the plan switches at once, and that are wired normally closed.
ChannelList normallyClosedIn(const Plan &plan);

/// "Router is wired normally closed, so its load is on."
QString remarkOnLoads(const ChannelList &normallyClosed, const BoardSet &boards);

/// The relays whose load a rule has left running: they are on, and no timer or due off will switch
/// them off.
RelayMask leftOnByRules(const BoardState &state);

} // namespace relaydeck
