#pragma once

// A board's port may be held by the station of another workspace. A caller then resolves its names
// in its own workspace, and asks that station by board and number.

#include "app/backend/workspacesession.h"

namespace relaydeck {

/// Attaches the session to the port's holder. Gives the id that the board has there.
Task<Result<QString>> joinAtHolder(WorkspaceSession *session, Preparation::HeldBoard held);

/// The same request for the holder, at which the board has the id `boardThere`. Fails if it is also
/// about other boards or about a scene, or if the holder lacks a safety setting of `own`.
Result<request::Prepare> translatedForHolder(request::Prepare request, const Workspace &own,
                                             const Preparation::HeldBoard &held,
                                             const Backend &holder, const QString &boardThere);

} // namespace relaydeck
