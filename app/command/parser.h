#pragma once

#include "app/command/command.h"
#include "app/core/result.h"

namespace relaydeck {

/// Splits a line into words at spaces. Double quotes keep words together, a backslash inside them
/// escapes, and a word that starts with `#` begins a comment.
Result<QStringList> splitWords(const QString &line);

/// Reads a command from its words, with its flags anywhere among them. Checks the form only;
/// whether a board can do it is the Executor's business.
Result<Command> parseCommand(QStringList words);
bool isCommandVerb(const QString &word);

} // namespace relaydeck
