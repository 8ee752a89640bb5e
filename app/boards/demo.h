#pragma once

#include "app/core/result.h"

namespace relaydeck {

class Deck;

/// Adds one simulated board of every type, with names as a workshop might have them.
Outcome addDemoBoards(Deck &deck);

} // namespace relaydeck
