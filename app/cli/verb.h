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

/// Verbs, keyed by their one or two words.
using Verbs = QMap<QString, Verb>;

/// The verbs that list or edit the boards, their channels and their interlocks.
Verbs workspaceVerbs();
/// The verbs that list or edit the rules, sequences and scenes.
Verbs automationVerbs();
/// `activities`, `stop`, `quit`, `check`, `ports` and `scan`
Verbs stationVerbs();
/// `settings save`, `compare`, `load` and `copy`
Verbs settingsVerbs();
/// `mqtt set`, `test`, `off` and `status`
Verbs mqttVerbs();
/// `history`
Verb historyVerb(const Invocation &invocation);

} // namespace relaydeck
