#pragma once

#include "app/workspace/workspace.h"

namespace relaydeck {

/// Rewrites the interlocks, scenes, sequences, rules, controllers and actions of an edited
/// configuration, so that they mean what they meant before. Fails if an interlock would lose a
/// relay. The note names all that can no longer run.
Outcome rewriteReferences(const Workspace &before, WorkspaceConfig &edited);

/// The warning that an edit breaks these rules, sequences or actions. Empty if there are none.
QString noteOfBroken(const QStringList &items);

} // namespace relaydeck
