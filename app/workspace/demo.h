#pragma once

#include "app/workspace/workspaceconfig.h"

namespace relaydeck {

/// One simulated board of every type, with names as a workshop might have them, and scenes, an
/// interlock, a sequence and rules for them.
WorkspaceConfig demoConfig();

} // namespace relaydeck
