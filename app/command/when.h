#pragma once

// What fires a rule, what it asks first, and what a script waits for, as values in which boards go
// by their id. As text:
//
//     input Bench/1 on          relay Pump off for 5min       input Door changes
//     analog Plant/1 above 7.5V hysteresis 0.2V               analog Tank below 20% for 10s
//     online Bench              offline Bench                 every 15min
//     at 22:00 mon-fri          at sunset -30min              between 22:00 and 06:00

#include "app/command/channellist.h"
#include "app/command/schedule.h"
#include "app/command/sun.h"

#include <QDateTime>

#include <variant>

namespace relaydeck {

namespace when {

struct Changes {
    QString board{};
    ChannelId channel{};
    /// Nothing for both ways.
    std::optional<bool> to{};
    /// How long it must have been so.
    Millis lasting = 0ms;

    bool operator==(const Changes &) const = default;
};

/// In the unit of the terminal, whatever unit was typed.
struct Crosses {

    QString board{};
    int index = 0;
    bool upwards = true;
    double threshold = 0;
    double hysteresis = Range().noise();
    Millis lasting = 0ms;

    /// By how much a reading is beyond the threshold; negative if it is short of it.
    double excessOf(double level) const { return (level - threshold) * (upwards ? 1 : -1); }

    bool operator==(const Crosses &) const = default;
};

struct Link {
    QString board{};
    bool online = true;
    Millis lasting = 0ms;

    bool operator==(const Link &) const = default;
};

/// From the first time of day up to the second, over midnight if need be.
struct Between {
    QTime from{};
    QTime to{};

    bool includes(QTime time) const
    {
        return from < to ? time >= from && time < to : time >= from || time < to;
    }

    bool operator==(const Between &) const = default;
};

} // namespace when

using When =
    std::variant<when::Changes, when::Crosses, when::Link, Schedule, Interval, when::Between>;

/// A trigger is something that happens; a condition is so or not at any moment.
enum class WhenRole { Trigger, Condition };

/// A threshold in the unit of its gauge means what the gauge shows. A bare number and the
/// terminal's own unit always mean the value at the terminal, and otherwise `%` is of its range.
Result<When> parseWhen(const QString &text, const Vocabulary &vocabulary,
                       WhenRole role = WhenRole::Trigger);

/// Whether a threshold can be given in this gauge's unit.
bool hasUnitOfItsOwn(const Scale &scale);

/// What a trigger or a condition watches.
struct Subject {
    QString board{};
    /// Nothing for the board's link.
    std::optional<ChannelId> channel{};

    bool isIn(const Catalog &catalog) const;
    /// The catalog must have it.
    Catalog::Channel channelIn(const Catalog &catalog) const;

    bool operator==(const Subject &) const = default;
};

/// Nothing if it is about the clock.
std::optional<Subject> subjectOf(const When &when);
Millis lastingOf(const When &when);
/// Invalid if it does not go by the clock, or never comes. With the time for which it last fired, a
/// clock that has been set back does not bring that time again.
QDateTime nextFiring(const When &when, const QDateTime &now, const Site &site,
                     const QDateTime &lastDue = {});
/// Fails if it goes by the sun and there is no location.
Outcome checkLocationFor(const When &when, const std::optional<Location> &location);

} // namespace relaydeck
