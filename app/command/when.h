#pragma once

// Rule triggers, rule conditions and what a script waits for, as values in which boards are
// identified by id. As text:
//
//     input Bench/1 on          relay Pump off for 5min       input Door changes
//     analog Plant/1 above 7.5V hysteresis 0.2V               analog Tank below 20% for 10s
//     online Bench              offline Bench                 every 15min
//     at 22:00 mon-fri          at sunset -30min              between sunset and 23:00 weekdays
//     input Door long-pressed   analog Air lost               analog Air below 18°C until 22°C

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
    /// The new state; empty for a change in either direction.
    std::optional<bool> to{};
    /// How long the channel must have been in that state.
    Millis lasting = 0ms;

    bool operator==(const Changes &) const = default;
};

/// An analog input crosses a threshold. Levels are in the terminal's unit, whatever unit was typed.
struct Crosses {
    QString board{};
    int index = 0;
    bool upwards = true;
    double threshold = 0;
    double hysteresis = Range().noise();
    Millis lasting = 0ms;
    /// In place of the hysteresis: once met, it stays so until the reading reaches this level.
    std::optional<double> until{};

    bool isMet(double level, bool wasMet) const;

    bool operator==(const Crosses &) const = default;
};

/// An analog input has no good value.
struct Lost {
    QString board{};
    int index = 0;
    Millis lasting = 0ms;

    bool operator==(const Lost &) const = default;
};

struct Pressed {
    enum class Kind { Short, Long, Double };

    QString board{};
    int index = 0;
    Kind kind = Kind::Short;

    bool operator==(const Pressed &) const = default;
};

constexpr auto keysOf(Pressed::Kind /*any*/)
{
    using enum Pressed::Kind;
    return std::to_array<Key<Pressed::Kind>>({
        {Short, "pressed", QT_TRANSLATE_NOOP("Text", "is pressed")},
        {Long, "long-pressed", QT_TRANSLATE_NOOP("Text", "is pressed long")},
        {Double, "double-pressed", QT_TRANSLATE_NOOP("Text", "is pressed twice")},
    });
}

struct Link {
    QString board{};
    bool online = true;
    Millis lasting = 0ms;

    bool operator==(const Link &) const = default;
};

/// From one time of day or of the sun up to another, over midnight if need be.
struct Between {
    struct Span {
        QDateTime from{};
        QDateTime to{};
    };

    /// Its days are those on which a span begins.
    Schedule from{};
    /// Has every day.
    Schedule to{};

    /// The span that includes the moment, or else the next one. Invalid if none is in sight, as for
    /// "sunset and 22:00" in a northern summer.
    Span spanAround(const QDateTime &moment, const Site &site) const;
    bool includes(const QDateTime &moment, const Site &site) const;

    bool operator==(const Between &) const = default;
};

} // namespace when

using When = std::variant<when::Changes, when::Crosses, when::Lost, when::Pressed, when::Link,
                          Schedule, Interval, when::Between>;

/// A trigger is an event; a condition is true or false at any moment. Only a controller's
/// conditions are watched all the time, so only they can have `until`.
enum class WhenRole { Trigger, Condition, While };

/// Parses a trigger or a condition. A threshold in the gauge's unit is compared with what the gauge
/// shows. A bare number, volts and milliamperes are the value at the terminal. `%` is a
/// share of the terminal's range, unless it is the gauge's unit.
Result<When> parseWhen(const QString &text, const Vocabulary &vocabulary,
                       WhenRole role = WhenRole::Trigger);

/// Whether a threshold in this gauge's unit is read as what the gauge shows, after its scale.
bool takesShownLevels(const Scale &scale);

/// What a trigger or a condition watches.
struct Subject {
    QString board{};
    /// Empty if the subject is the board's link.
    std::optional<ChannelId> channel{};

    bool isIn(const Catalog &catalog) const;
    /// The catalog must have the channel: see `isIn()`.
    Catalog::Channel channelIn(const Catalog &catalog) const;

    bool operator==(const Subject &) const = default;
    bool operator<(const Subject &other) const
    {
        return std::tie(board, channel) < std::tie(other.board, other.channel);
    }
};

QList<Subject> relaysIn(const ChannelList &relays);
ChannelList channelListOf(const QList<Subject> &channels);

/// Empty for a schedule, an interval or a span of time.
std::optional<Subject> subjectOf(const When &when);
Millis lastingOf(const When &when);
/// Whether the trigger is a state that a rule follows, rather than a moment: a level, or an input
/// or a relay with a `for`.
bool isStanding(const When &when);
/// When a schedule or an interval fires next. Invalid for any other trigger, or if it never fires.
/// `lastDue` keeps a clock that was set back from firing the same time twice.
QDateTime nextFiring(const When &when, const QDateTime &now, const Site &site,
                     const QDateTime &lastDue = {});
/// Fails for a sunrise or a sunset if there is no location.
Outcome checkLocationFor(const When &when, const std::optional<Location> &location);

} // namespace relaydeck
