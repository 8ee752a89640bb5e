#pragma once

// The flags that name a board, shared by the programs.

#include "app/device/boardconfig.h"

class QCommandLineParser;

namespace relaydeck {

/// Each word is KEY=VALUE. A device file is read, and takes the place of its path.
Result<QMap<QString, QString>> optionsFromWords(const QStringList &words);

/// Adds the flags for connection options: --address, --baud, --master, --listen and --option.
void addOptionFlags(QCommandLineParser &parser);
Result<QMap<QString, QString>> optionsFromFlags(const QCommandLineParser &parser);

/// Adds the option flags, and --type, --port, --assume-off and --assume-last.
void addBoardFlags(QCommandLineParser &parser);
QString boardFlagsHelp();
/// Fails if a flag has two different values, of which Qt would silently take the last.
Outcome checkNoFlagHasTwoValues(const QCommandLineParser &parser, const QStringList &names);
Assumption assumptionFromFlags(const QCommandLineParser &parser);
/// Nothing if no board is named.
Result<std::optional<BoardConfig>> boardFromFlags(const QCommandLineParser &parser);

} // namespace relaydeck
