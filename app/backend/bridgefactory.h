#pragma once

#include "app/backend/backend.h"
#include "app/station/bridge.h"

namespace relaydeck {

/// Makes a new client of the station, whose commands have the cause "mqtt".
using BridgeClientFactory = std::function<std::unique_ptr<Backend>()>;

/// Creates the bridge. The MQTT code lies above this layer, so each program passes a factory in.
using BridgeFactory = std::function<std::unique_ptr<Bridge>(Clock &, const QString &workspacePath,
                                                            BridgeClientFactory)>;

} // namespace relaydeck
