#pragma once

// The flags that name a board, shared by the programs.

#include "app/device/boardconfig.h"

class QCommandLineParser;

namespace relaydeck {

/// Those that become connection options: --address, --baud, --master, --listen and --option.
void addOptionFlags(QCommandLineParser &parser);
Result<QMap<QString, QString>> optionsFromFlags(const QCommandLineParser &parser);

/// All of them.
void addBoardFlags(QCommandLineParser &parser);
QString boardFlagsHelp();
Assumption assumptionFromFlags(const QCommandLineParser &parser);
/// Nothing if no board is named.
Result<std::optional<BoardConfig>> boardFromFlags(const QCommandLineParser &parser);

} // namespace relaydeck
