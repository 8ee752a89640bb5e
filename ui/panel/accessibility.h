#pragma once

namespace relaydeck {

/// Gives LEDs and gauges, which Qt would take for blank widgets, a role and a state.
void explainPanelToScreenReaders();

} // namespace relaydeck
