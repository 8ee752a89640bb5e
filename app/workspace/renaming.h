#pragma once

#include "app/workspace/workspaceconfig.h"

namespace relaydeck {

/// Gives a board another name, also in every interlock, scene, sequence and rule.
Outcome renameBoard(WorkspaceConfig &setup, const QString &oldName, const QString &typedName);

} // namespace relaydeck
