#pragma once

#include "ui/panel/panelcontext.h"
#include "ui/window/quickfind.h"

class QMenuBar;

namespace relaydeck {

class Navigator;

/// All that Ctrl+K offers. Going to a thing comes before any action, so that Enter on a bare name
/// switches nothing.
QList<Findable> listFindables(PanelContext &context, Navigator &navigator, QMenuBar &menus);

} // namespace relaydeck
