#pragma once

// The verbs that edit the workspace. They open no port; a running window takes the change in.

#include "app/cli/invocation.h"

namespace relaydeck {

class Device;
class Station;

/// Nothing if the verb is not one of them.
std::optional<Outcome> editWorkspace(Station &station, Device *board, const Invocation &invocation);

} // namespace relaydeck
