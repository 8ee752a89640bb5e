#pragma once

#include "app/workspace/automation.h"

namespace relaydeck {

class BoardSet;

/// Adds one simulated board of every type, with names as a workshop might have them.
Outcome addDemoBoards(BoardSet &boardSet);
/// Scenes, an interlock, a sequence and rules for those boards.
Automation demoAutomation();

} // namespace relaydeck
