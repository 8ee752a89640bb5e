#pragma once

#include "app/backend/bridgefactory.h"

namespace relaydeck::mqtt {

/// The MQTT bridge of one workspace. It reads its settings only when first queried or started.
std::unique_ptr<Bridge> makeBridge(Clock &clock, const QString &workspacePath,
                                   BridgeClientFactory makeClient);

} // namespace relaydeck::mqtt
