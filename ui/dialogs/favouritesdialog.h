#pragma once

class QWidget;

namespace relaydeck {

class Backend;

/// Lists every channel, scene and sequence, for the user to tick those that are favourites.
void chooseFavourites(QWidget *parent, Backend &backend);

} // namespace relaydeck
