#pragma once

// A command is accepted only if all of its text has exactly one meaning. Names are resolved here;
// whether a board can do what is asked is the station's business.

#include "app/command/command.h"

namespace relaydeck {

/// For a line of a script, which may end in a comment.
Result<Command> parseCommand(const TypedLine &line, const Vocabulary &vocabulary);
/// For a program's arguments. Flags may stand anywhere among them.
Result<Command> parseCommand(const QStringList &arguments, const Vocabulary &vocabulary);

struct CommandUsage {
    QString usage;
    QString help;
};
QList<CommandUsage> commandUsages();

Readings<Command> readCommand(const TypedLine &line, const Vocabulary &vocabulary);

} // namespace relaydeck
