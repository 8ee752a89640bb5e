#pragma once

#include "app/command/command.h"

namespace relaydeck {

/// What follows a command's verb.
struct Arguments {
    const Vocabulary &vocabulary;
    QList<Phrase> words{};
    std::optional<Millis> after{};
    std::optional<Millis> timeout{};
    bool yes = false;

    QString text() const { return Phrase::join(words).text(); }
};

// The verbs whose channels are followed by values. A name may end in what looks like a value, so
// every place to split the words is tried.

using TimedCommandMaker = Command (*)(const ChannelList &relays, std::optional<Millis> length);
Readings<Command> readRelaysAndLength(const Arguments &arguments, TimedCommandMaker make);
Readings<Command> readOverride(const Arguments &arguments);
Readings<Command> readAnalog(const Arguments &arguments);

} // namespace relaydeck
