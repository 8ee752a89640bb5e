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
/// Qt would take the last value, and ignore the others in silence.
Outcome checkNoFlagHasTwoValues(const QCommandLineParser &parser, const QStringList &names);
Assumption assumptionFromFlags(const QCommandLineParser &parser);
/// Nothing if no board is named.
Result<std::optional<BoardConfig>> boardFromFlags(const QCommandLineParser &parser);

} // namespace relaydeck
