#pragma once

#include "app/backend/backend.h"
#include "app/station/bridge.h"

namespace relaydeck {

/// Makes a new client of the station, whose commands have the cause "mqtt".
using BridgeClientFactory = std::function<std::unique_ptr<Backend>()>;

/// Front ends lie above this layer, so a program's `main` says how the bridge is made.
using BridgeFactory = std::function<std::unique_ptr<Bridge>(Clock &, const QString &workspacePath,
                                                            BridgeClientFactory)>;

} // namespace relaydeck
