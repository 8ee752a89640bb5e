#pragma once

#include "app/boards/boardset.h"
#include "app/command/when.h"

namespace relaydeck {

/// Succeeds if the condition is true now. Else the error says what was found: "Rain was on." Its
/// kind is Rejected if the condition is false, and Unreachable if its value is missing.
Outcome checkCondition(const When &condition, const BoardSet &boards);
/// `state` is that of the condition's board, or null if that is not there.
Outcome checkCondition(const When &condition, const BoardState *state, const Clock &clock);

} // namespace relaydeck
