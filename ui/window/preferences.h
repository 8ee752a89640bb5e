#pragma once

#include "ui/panel/panelcontext.h"

namespace relaydeck {

/// What the window remembers of itself, and the limits of the workspace's history. `onSaved` is
/// called when `UserSettings` has changed.
void openPreferences(QWidget *parent, PanelContext &context, const std::function<void()> &onSaved);

} // namespace relaydeck
