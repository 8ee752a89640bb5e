#pragma once

#include "ui/panel/panelcontext.h"

namespace relaydeck {

/// Lets the user tick what the page does not have yet, and choose or type the heading for it.
void addTiles(QWidget *parent, PanelContext &context, qsizetype page);

} // namespace relaydeck
