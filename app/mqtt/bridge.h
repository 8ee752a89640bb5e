#pragma once

#include "app/backend/bridgefactory.h"

namespace relaydeck::mqtt {

/// The MQTT bridge of one workspace. It reads its settings only once it is asked, or may run.
std::unique_ptr<Bridge> makeBridge(Clock &clock, const QString &workspacePath,
                                   BridgeClientFactory makeClient);

} // namespace relaydeck::mqtt
