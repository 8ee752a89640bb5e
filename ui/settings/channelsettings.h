#pragma once

#include <QString>

class QMenu;

namespace relaydeck {

class ChannelTile;

/// Adds what the board declares for the tile's channel, such as its button's mode and its timer: a
/// submenu for a choice, a dialog for any other value. Each is written at once, and read back.
void addChannelSettings(QMenu &menu, ChannelTile &tile);

/// That dialog, which has all the settings of the channel. The one with this key gets the keyboard.
void editChannelSettings(ChannelTile &tile, const QString &key = {});

} // namespace relaydeck
