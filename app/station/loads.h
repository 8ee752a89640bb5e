#pragma once

// What a user must be told of loads that run although "off" was asked for.

#include "app/station/plan.h"

namespace relaydeck {

/// The relays that the plan switches at once, and that are wired normally closed.
ChannelList normallyClosedIn(const Plan &plan);

/// "Router is wired normally closed, so its load is on."
QString remarkOnLoads(const ChannelList &normallyClosed, const BoardSet &boards);

} // namespace relaydeck
