#pragma once

#include "app/boards/boardset.h"
#include "app/command/when.h"

namespace relaydeck {

/// Succeeds if the condition is true now. If it is false, or its value is unknown or stale, the
/// error says what was found: "Rain was on."
Outcome checkCondition(const When &condition, const BoardSet &boards);

} // namespace relaydeck
