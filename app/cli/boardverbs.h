#pragma once

#include "app/cli/commandrun.h"

namespace relaydeck {

/// `title` goes before any error; it may be empty.
Task<Outcome> runScript(CommandRun *run, request::RunScript script, QString title);

/// Takes `input`, `analog-in` or `analog-out` off the front, if at least `wordsAfter` words follow.
ChannelKind takeChannelKind(QStringList &words, qsizetype wordsAfter);
Result<ChannelList> channelsIn(const QStringList &words, ChannelKind kind,
                               const Vocabulary &vocabulary);

/// Sets the key "boards" of the JSON, and passes the outcome on.
Outcome reportBoards(CommandRun *run, const Outcome &outcome);

} // namespace relaydeck
