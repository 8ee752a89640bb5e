#pragma once

#include "app/core/result.h"

class QCommandLineParser;

namespace relaydeck {

/// Sets the names that decide where Qt keeps the user's files, and the version.
void nameApplication();
/// Makes "%n relay(s)" read "1 relay" or "2 relays". `nameApplication()` calls it.
void installPluralForms();

/// Parses the program's arguments, with flags allowed anywhere. False if it has answered --help
/// or --version, and there is nothing more to do.
Result<bool> parseArguments(QCommandLineParser &parser, QString (*help)());

} // namespace relaydeck
