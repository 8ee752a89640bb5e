#pragma once

// Between a BoardEntry and a living board.

#include "app/workspace/workspaceconfig.h"

namespace relaydeck {

class BoardSet;
class Device;

BoardEntry entryOf(const Device &device);
/// Gives the board these names and preferences, and the usual ones to its other channels.
Outcome applyConfig(Device &device, const BoardEntry &setup);
/// Adds the boards that the deck lacks, and furnishes all. Errors name the place in the file.
Outcome applyConfig(BoardSet &boardSet, const WorkspaceConfig &setup);
/// A warning for each stored setting that its board does not have.
QStringList unknownSettings(const WorkspaceConfig &setup, const BoardSet &boardSet);

} // namespace relaydeck
