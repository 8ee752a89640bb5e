#pragma once

#include "app/station/executor.h"
#include "app/workspace/automation.h"

namespace relaydeck {

/// The present outputs, as far as they are known.
Result<Scene> sceneOf(const QString &name, const QList<Device *> &boards);
/// For each board, the commands that bring it to the scene.
Result<QList<std::pair<Device *, Command>>> commandsOf(const Scene &scene,
                                                       const BoardSet &boardSet);
/// Offs on all boards go before any on.
Task<Outcome> applyScene(Executor *executor, Scene scene, Cause cause);

} // namespace relaydeck
