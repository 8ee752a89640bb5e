#pragma once

class QMenu;

namespace relaydeck {

class ChannelTile;

/// Adds the entry for the editor of what this input of the tile's board does: its mode, its relays,
/// and the steps for a long and a double press. None for a board that is in no workspace.
void addButtonAction(QMenu &menu, ChannelTile &tile, int input);

} // namespace relaydeck
