#pragma once

// Short visits to a broker, each under an id of its own, so that a running bridge is not thrown
// out.

#include "app/core/clock.h"
#include "app/core/future.h"
#include "app/mqtt/config.h"

namespace relaydeck::mqtt {

/// Publishes no state.
Reply testConnection(Clock &clock, const MqttConfig &config, QObject *parent);

/// Whether a station that goes from one to the other leaves entities behind.
bool leavesEntities(const MqttConfig &before, const MqttConfig &after);
/// Clears all that the broker retains of this node, unless a station of that name is online. It
/// never fails: its note says what is left.
Reply clearRetained(Clock &clock, const MqttConfig &config, QObject *parent);

} // namespace relaydeck::mqtt
