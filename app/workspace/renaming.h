#pragma once

#include "app/workspace/setup.h"

namespace relaydeck {

/// Gives a board another name, also in every interlock, scene, sequence and rule.
Outcome renameBoard(Setup &setup, const QString &oldName, const QString &typedName);

} // namespace relaydeck
