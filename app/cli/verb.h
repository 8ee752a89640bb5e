#pragma once

#include "app/cli/invocation.h"
#include "app/core/task.h"

namespace relaydeck {

class CommandRun;

/// What is opened before a verb's handler runs.
enum class Needs {
    Nothing,
    StationOverSsh, ///< nothing, unless --ssh names a computer
    Station,        ///< even one whose workspace is damaged
    Records,        ///< a station whose workspace need not exist yet; the flags choose no board
    Workspace,      ///< a station, and the board that the flags name
    AllOff,         ///< the same or, failing that, whatever boards can be found
    Hosting,        ///< like Workspace, in this program if no station runs
};

/// One form of a command. Its flags, its usage error, the help, the manual page and the completion
/// all follow from this row.
struct Verb {
    /// Its words in lower case, then placeholders and flags: "sequence add NAME FILE [--leave-on]".
    /// Brackets make a part optional, and "..." repeats it. NAME, RELAYS, CHANNEL, DURATION,
    /// TRIGGER and SIZE stand for one word or more, and any other placeholder for exactly one.
    QString usage{};
    /// Empty for another spelling of a verb, which is not listed.
    QString help{};
    Task<Outcome> (*run)(CommandRun *) = nullptr;
    Needs needs = Needs::Workspace;
    /// Its last argument names a script, which is read before a station is reached.
    bool readsScript = false;
    bool refusesSsh = false;
    /// The command language checks its arguments and flags.
    bool isCommand = false;

    QStringList words() const;
};

using Verbs = QList<Verb>;

Verbs boardVerbs();
Verbs settingsVerbs();
Verbs followingVerbs();
Verbs toolVerbs();
Verbs deviceVerbs();
Verbs workspaceVerbs();
Verbs historyVerbs();
Verbs blindVerbs();
Verbs controllerVerbs();
Verbs automationVerbs();
Verbs alarmVerbs();
Verbs stationVerbs();
Verbs mqttVerbs();

/// The row that fits. The error gives the usage.
Result<Verb> findVerb(const Invocation &invocation);

enum class FlagKind { Bare, Valued, Repeated };
/// The flags of all verbs, by name.
QMap<QString, FlagKind> verbFlags();
/// All verbs under their headings, for --help.
QString verbsHelp();

} // namespace relaydeck
