#pragma once

// What a window tells its user before it closes.

#include "app/backend/backend.h"

namespace relaydeck {

/// What would end with the window. `isLone`: see Client::Role.
QStringList reasonsToKeepRunning(const Backend &backend, bool isLone);
/// What would be lost. `saved` is the result of the last save.
QStringList lossesOnClosing(const Backend &backend, const Outcome &saved);

} // namespace relaydeck
