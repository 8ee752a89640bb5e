#pragma once

// Short connections to a broker. Each has its own client id, so that the broker does not disconnect
// a running bridge.

#include "app/core/clock.h"
#include "app/core/future.h"
#include "app/mqtt/config.h"

namespace relaydeck::mqtt {

/// Does each kind of thing that the bridge does, but publishes no state and announces no entity.
Reply testConnection(Clock &clock, const MqttConfig &config, QObject *parent);

/// Whether this change of configuration leaves the old entities behind on the broker.
bool leavesEntities(const MqttConfig &before, const MqttConfig &after);
/// Clears all that the broker retains of this node, unless a station of that name is online. It
/// never fails: its note says what is left.
Reply clearRetained(Clock &clock, const MqttConfig &config, QObject *parent);

} // namespace relaydeck::mqtt
