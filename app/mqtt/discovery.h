#pragma once

// What Home Assistant is told of a station, one message for each entity.

#include "app/mqtt/topics.h"

namespace relaydeck::mqtt {

Payloads discoveryOf(const Topics &topics, const Board &board);
/// The scenes, the controllers, All off, and the station as the device through which the boards are
/// reached.
Payloads discoveryOf(const Topics &topics, const Workspace &workspace);

/// The topics of values and of a board's status that an earlier discovery message names.
QStringList stateTopicsIn(const Topics &topics, const QByteArray &discovery);

} // namespace relaydeck::mqtt
