#pragma once

class QMenu;

namespace relaydeck {

class ChannelTile;

/// Adds what the board declares for the tile's channel, such as its button's mode and its timer: a
/// submenu for a choice, a dialog for any other value. Each is written at once, and read back.
void addChannelSettings(QMenu &menu, ChannelTile &tile);

} // namespace relaydeck
