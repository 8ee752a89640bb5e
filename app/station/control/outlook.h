#pragma once

// What a change of the workspace would make the controllers do.

#include "app/station/control/controllers.h"

namespace relaydeck {

/// For the controller of that name: "Air is 15.0 °C now: Heater will go on." Also warns of an input
/// that is unknown after each start.
QString outlookOf(const QString &name, const Workspace &edited, const Controllers &controllers,
                  const BoardSet &boards);

/// The name of a relay that would be switched.
std::optional<QString> relaySwitchedBy(const Workspace &edited, const Controllers &controllers,
                                       const BoardSet &boards);

} // namespace relaydeck
