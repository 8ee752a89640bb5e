#pragma once

// When a rule fires, as a value in which boards go by their id. As text:
//
//     input Bench/1 on          relay Bench/Pump off          input Door changes
//     analog Plant/1 above 7.5V hysteresis 0.2V               analog Tank below 20%
//     online Bench              at 06:30                      at 22:00 mon-fri

#include "app/command/channellist.h"
#include "app/command/schedule.h"

#include <variant>

namespace relaydeck {

namespace when {

struct Changes {
    QString board{};
    ChannelId channel{};
    /// Nothing for both ways.
    std::optional<bool> to{};

    bool operator==(const Changes &) const = default;
};

/// In volts at the terminal, whatever unit was typed.
struct Crosses {
    QString board{};
    int index = 0;
    bool upwards = true;
    double threshold = 0;
    double hysteresis = 0;

    bool operator==(const Crosses &) const = default;
};

struct ComesOnline {
    QString board{};

    bool operator==(const ComesOnline &) const = default;
};

} // namespace when

using When = std::variant<when::Changes, when::Crosses, when::ComesOnline, Schedule>;

/// A threshold in the unit of its gauge means what the gauge shows. `V`, `mV` and a bare number
/// always mean volts at the terminal, and otherwise `%` is of 10 V.
Result<When> parseWhen(const QString &text, const Catalog &catalog);

/// The board or the channel that a trigger watches; nothing for a schedule. A board has no channel
/// set.
std::optional<std::pair<BoardChannels, ChannelKind>> subjectOf(const When &when);

} // namespace relaydeck
