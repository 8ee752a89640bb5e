#pragma once

#include "app/command/when.h"

namespace relaydeck {

/// A motor with one relay for each direction, which are interlocked.
struct Blind {
    static constexpr qsizetype most = 64;
    static constexpr Millis longestTravel = 10min;

    QString name{};
    /// One relay each, written as for an interlock.
    QString up{};
    QString down{};
    /// From one end to the other.
    Millis travel = 0ms;
    Millis deadTime = 500ms;
    /// Made once from the name, and never changed.
    QString id{};

    /// The relay for up, then that for down. Fails for all that keeps the blind from working.
    Result<std::array<Subject, 2>> relaysIn(const Catalog &catalog) const;

    bool operator==(const Blind &) const = default;
    RELAYDECK_FIELDS(name, up, down, travel, deadTime, id)
};

/// Where a blind is, from nothing but the confirmed edges of its relays. 0 is up and 100 is down.
struct BlindState {
    struct Run {
        bool isDown = false;
        Instant since{};
        /// A run that somebody else has started tells where the blind is only by reaching an end.
        bool isOurs = false;

        bool operator==(const Run &) const = default;
        RELAYDECK_FIELDS(isDown, since, isOurs)
    };
    /// One run of the motor towards a target.
    struct Leg {
        bool isDown = false;
        Millis length = 0ms;
    };

    /// Where it stands, or where its run began. Empty if that is not known.
    std::optional<double> position{};
    std::optional<Run> run{};

    std::optional<double> positionAt(Instant now, Millis travel) const;
    /// From a standstill; nothing if it is there. A run to an end has time to spare, which takes up
    /// the errors so far. From an unknown position it leads to the end nearer to the target.
    std::optional<Leg> legTo(int target, Millis travel) const;
    /// "about 40 % closed", "going down", "position not known"
    QString inWords(Instant now, Millis travel) const;

    bool operator==(const BlindState &) const = default;
    RELAYDECK_FIELDS(position, run)
};

} // namespace relaydeck
