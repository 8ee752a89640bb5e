#pragma once

#include "ui/panel/panelcontext.h"
#include "ui/window/quickfind.h"

class QMenuBar;

namespace relaydeck {

class Navigator;

/// All that Ctrl+K offers. Places to go to come before actions, so that Enter on a bare name
/// switches nothing.
QList<Findable> listFindables(PanelContext &context, Navigator &navigator, QMenuBar &menus);

} // namespace relaydeck
