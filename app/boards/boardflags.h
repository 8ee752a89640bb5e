#pragma once

// The flags that name a board, shared by the window and the command line.

#include "app/device/boardconfig.h"

class QCommandLineParser;

namespace relaydeck {

void addBoardFlags(QCommandLineParser &parser);
QString boardFlagsHelp();

/// Nothing if no such flag is given.
Result<std::optional<BoardConfig>> boardFromFlags(const QCommandLineParser &parser);

} // namespace relaydeck
