#pragma once

#include "app/device/board.h"
#include "app/workspace/workspace.h"

namespace relaydeck {

/// The present outputs, as far as they are known.
Result<Scene> sceneOf(const QString &name, const QList<Board *> &boards);

/// The commands that bring each board to the scene.
Result<QList<Command>> commandsOf(const Scene &scene, const Workspace &workspace);

} // namespace relaydeck
