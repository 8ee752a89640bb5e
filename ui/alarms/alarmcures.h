#pragma once

#include "ui/panel/panelcontext.h"
#include "ui/panel/troubleline.h"

namespace relaydeck {

/// What can be done about an alarm, with Acknowledge last.
QList<Cure> curesOf(const Alarm &alarm, PanelContext &context);

} // namespace relaydeck
