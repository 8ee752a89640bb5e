#pragma once

// Between a BoardSetup and a living board.

#include "app/workspace/setup.h"

namespace relaydeck {

class Deck;
class Device;

BoardSetup setupOf(const Device &device);
/// Gives the board these names and preferences, and the usual ones to its other channels.
Outcome furnish(Device &device, const BoardSetup &setup);
/// Adds the boards that the deck lacks, and furnishes all. Errors name the place in the file.
Outcome furnish(Deck &deck, const Setup &setup);
/// A warning for each stored setting that its board does not have.
QStringList unknownSettings(const Setup &setup, const Deck &deck);

} // namespace relaydeck
