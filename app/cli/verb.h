#pragma once

#include "app/backend/workspacebackend.h"
#include "app/cli/invocation.h"
#include "app/cli/output.h"

namespace relaydeck {

struct VerbContext {
    WorkspaceBackend &backend;
    const Invocation &invocation;
    /// The id of the board that the flags name; usually empty.
    QString board;
    Output &output;
    /// Finishes when the program gets a signal to end.
    Reply interruption;
};

/// A verb that needs a workspace or a station, but gives no command to a board.
struct Verb {
    WorkspaceBackend::Use use;
    Task<Outcome> (*run)(VerbContext);
};

/// Those that list or edit the workspace.
std::optional<Verb> findWorkspaceVerb(const Invocation &invocation);
/// `history`
Verb historyVerb(const Invocation &invocation);
/// `activities`, `stop`, `quit`, `check` and `scan`
std::optional<Verb> findStationVerb(const Invocation &invocation);

} // namespace relaydeck
