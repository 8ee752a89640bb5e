#pragma once

// Commands, triggers and conditions as plain sentences, for people who do not know the command
// language. The vocabulary must have every board, channel and scene that they refer to.

#include "app/command/script.h"
#include "app/command/when.h"

namespace relaydeck {

/// "Pump"; "Bench/Relay 1" where several boards have the name.
QString wordsFor(const Subject &subject, const Catalog &catalog);

/// A condition, or what is waited for: "Tank is below 20 %".
QString stateInWords(const When &when, const Catalog &catalog);
/// "when Door goes on", "at 06:30, Mon to Fri"
QString triggerInWords(const When &when, const Catalog &catalog);
/// "pulse Lawn for 10 min, wait 10 min, switch Beds on". A long script is cut short.
QString scriptInWords(const Script &script, const Vocabulary &vocabulary);
/// "Pump, Lamp"
QString channelsInWords(const ChannelList &list, ChannelKind kind, const Catalog &catalog);

QString capitalised(QString text);

} // namespace relaydeck
