#pragma once

#include "app/command/command.h"

namespace relaydeck {

/// A line of a script that reads back as this command and no other. It uses names where it can.
/// The vocabulary must have all that the command refers to.
QString printCommand(const Command &command, const Vocabulary &vocabulary);

} // namespace relaydeck
