#pragma once

#include "app/command/automation.h"

namespace relaydeck {

class Deck;

/// Adds one simulated board of every type, with names as a workshop might have them.
Outcome addDemoBoards(Deck &deck);
/// Scenes, an interlock, a sequence and rules for those boards.
Automation demoAutomation();

} // namespace relaydeck
