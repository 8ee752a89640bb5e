#pragma once

#include "ui/pages/tilegrid.h"

namespace relaydeck {

/// Keeps the line showing the troubles of the boards that the grid's page uses.
void showTroublesOf(TileGrid &grid, PanelContext &context, TroubleLine &line);

} // namespace relaydeck
