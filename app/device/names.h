#pragma once

#include "app/core/result.h"

namespace relaydeck {

constexpr int longestName = 60;

/// Whether the command language could refer to a board or a channel by this name.
Outcome checkNameText(const QString &name);

} // namespace relaydeck
