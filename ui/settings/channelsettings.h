#pragma once

#include <QString>

class QMenu;

namespace relaydeck {

class ChannelTile;

/// Adds what the board declares for the tile's channel, such as its button's mode and its timer: a
/// submenu for a choice, a dialog for any other value. Each is written at once, and read back.
void addChannelSettings(QMenu &menu, ChannelTile &tile);

/// Opens the dialog with all the settings of the channel. The setting with this key gets the focus.
void editChannelSettings(ChannelTile &tile, const QString &key = {});

} // namespace relaydeck
