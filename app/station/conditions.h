#pragma once

#include "app/boards/boardset.h"
#include "app/command/when.h"

namespace relaydeck {

/// All that a condition can ask about.
struct Surroundings {
    const Clock &clock;
    std::optional<Location> location{};
    /// By the board's id; null for one that is not there.
    std::function<const BoardState *(const QString &)> stateOf{};

    static Surroundings of(const BoardSet &boards, std::optional<Location> location = {});
    Site site() const { return {clock.timeZone(), location}; }
    /// Null if the subject is no channel, or is not there.
    const Channel *channelOf(const Subject &subject) const;
};

/// Succeeds if the condition is true now. Else the error says what was found: "Rain was on." Its
/// kind is Rejected if the condition is false, and Unreachable if its value is missing. With
/// `wasMet`, a level stays met within its hysteresis, or up to its `until`.
Outcome checkCondition(const When &condition, const Surroundings &surroundings,
                       bool wasMet = false);
/// The same for the state that a trigger watches, however long that has lasted.
Outcome checkTrigger(When trigger, const BoardSet &boards, bool wasMet = false);

} // namespace relaydeck
