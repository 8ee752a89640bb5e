#pragma once

#include "app/device/bands.h"
#include "app/device/relaycontrol.h"
#include "protocols/common/range.h"

#include <array>
#include <optional>

#include <QDateTime>

namespace relaydeck {

/// A frequency channel shares its index and its name with the input that it counts.
enum class ChannelKind { Relay, Input, Frequency, AnalogInput, AnalogOutput, Temperature };

constexpr auto keysOf(ChannelKind /*any*/)
{
    using enum ChannelKind;
    return std::to_array<Key<ChannelKind>>({{Relay, "relay"},
                                            {Input, "input"},
                                            {Frequency, "frequency"},
                                            {AnalogInput, "analog-in"},
                                            {AnalogOutput, "analog-out"},
                                            {Temperature, "temperature"}});
}

/// The kinds of channel that users can name.
inline constexpr std::array terminalKinds{ChannelKind::Relay, ChannelKind::Input,
                                          ChannelKind::AnalogInput, ChannelKind::AnalogOutput};

constexpr bool isMeasured(ChannelKind kind)
{
    return kind != ChannelKind::Relay && kind != ChannelKind::Input;
}

struct ChannelId {
    ChannelKind kind;
    int index;

    static ChannelId relay(int index) { return {ChannelKind::Relay, index}; }
    static ChannelId input(int index) { return {ChannelKind::Input, index}; }
    bool operator==(const ChannelId &) const = default;
    bool operator<(const ChannelId &other) const
    {
        return std::pair(kind, index) < std::pair(other.kind, other.index);
    }
};

/// How far a channel's value can be trusted.
enum class Certainty {
    Unknown,   ///< never learned
    Stale,     ///< was known; the board has since gone silent or away
    Assumed,   ///< the board took a write but cannot be asked, or the user declared it
    Confirmed, ///< reported by the board on the current connection
};

constexpr auto keysOf(Certainty /*any*/)
{
    using enum Certainty;
    return std::to_array<Key<Certainty>>({
        {Unknown, "unknown", QT_TRANSLATE_NOOP("Text", "unknown")},
        {Stale, "stale", QT_TRANSLATE_NOOP("Text", "stale")},
        {Assumed, "assumed", QT_TRANSLATE_NOOP("Text", "assumed")},
        {Confirmed, "confirmed", QT_TRANSLATE_NOOP("Text", "confirmed")},
    });
}

enum class Cause {
    Unknown,
    Connect,  ///< no change: the value as it was first learned
    Declared, ///< no change: the user has said what to assume
    User,
    CommandLine,
    Rule,
    Sequence,
    Interlock,
    Button,
    Timer,
    Mqtt,
    Controller,
};

constexpr auto keysOf(Cause /*any*/)
{
    using enum Cause;
    return std::to_array<Key<Cause>>({
        {Unknown, "unknown", QT_TRANSLATE_NOOP("Text", "cause unknown")},
        {Connect, "connect", QT_TRANSLATE_NOOP("Text", "as found")},
        {Declared, "declared", QT_TRANSLATE_NOOP("Text", "assumed")},
        {User, "user", QT_TRANSLATE_NOOP("Text", "you")},
        {CommandLine, "command-line", QT_TRANSLATE_NOOP("Text", "command line")},
        {Rule, "rule", QT_TRANSLATE_NOOP("Text", "a rule")},
        {Sequence, "sequence", QT_TRANSLATE_NOOP("Text", "a sequence")},
        {Interlock, "interlock", QT_TRANSLATE_NOOP("Text", "an interlock")},
        {Button, "button", QT_TRANSLATE_NOOP("Text", "button")},
        {Timer, "timer", QT_TRANSLATE_NOOP("Text", "timer")},
        {Mqtt, "mqtt", QT_TRANSLATE_NOOP("Text", "MQTT")},
        {Controller, "controller", QT_TRANSLATE_NOOP("Text", "a controller")},
    });
}

/// Why a relay is as it is.
struct LastChange {
    QDateTime time{};
    Cause cause = Cause::Unknown;
    /// The rule, sequence or command behind the change, as in `Origin::author`.
    QString author{};
    /// The rule's name, if the cause is a rule.
    QString rule{};
    /// The relay has not changed since the station first learned its state.
    bool isFirst = false;

    bool operator==(const LastChange &) const = default;
    RELAYDECK_FIELDS(time, cause, author, rule, isFirst)
};

enum class Timekeeper { Board, Computer };

constexpr auto keysOf(Timekeeper /*any*/)
{
    return std::to_array<Key<Timekeeper>>(
        {{Timekeeper::Board, "board"}, {Timekeeper::Computer, "computer"}});
}

/// A timer that will switch a relay.
struct Countdown {
    /// Empty while the board has reported only that the timer runs.
    std::optional<Instant> end{};
    Millis total = 0ms;
    Timekeeper keeper = Timekeeper::Board;
    bool switchesOn = false;

    Millis remaining(Instant now) const { return std::max(end.value_or(now) - now, 0ms); }
    bool operator==(const Countdown &) const = default;
    RELAYDECK_FIELDS(end, total, keeper, switchesOn)
};

/// How the values at a terminal are shown.
struct Scale {
    Range terminal{};
    /// The range that the terminal's range is mapped to for display.
    Range shown = terminal;

    double apply(double value) const;
    /// "2.40 bar"
    QString format(double value) const { return shown.format(apply(value)); }
    bool operator==(const Scale &) const = default;
};

/// What the user has chosen for a channel. The board knows nothing of it.
struct ChannelPreferences {
    /// The length for the pulse button. Empty for the board's stored delay.
    std::optional<Millis> pulse{};
    /// The range that an analog input's readings are mapped to. Empty to show them unscaled.
    std::optional<Range> scale{};
    bool locked = false;
    bool askFirst = false;
    /// The load runs while the coil is released.
    bool normallyClosed = false;
    std::optional<Millis> longestOn{};
    /// Left out of the window's panels.
    bool hidden = false;
    Bands bands{};
    /// A reading beyond these, in the gauge's unit, is implausible.
    std::optional<double> validFrom{};
    std::optional<double> validTo{};
    /// Added to each reading after the scale.
    double offset = 0;
    /// The ends of the gauge's dial, if they are not those of its scale. They change no reading.
    std::optional<double> dialFrom{};
    std::optional<double> dialTo{};

    Scale scaleOn(const Range &terminal) const;
    Range dialOn(const Range &terminal) const;
    bool operator==(const ChannelPreferences &) const = default;
    RELAYDECK_FIELDS(pulse, scale, locked, askFirst, normallyClosed, longestOn, hidden, bands,
                     validFrom, validTo, offset, dialFrom, dialTo)
};

/// Why a channel has no good value, although its board is online.
struct NoValue {
    enum class Kind { Refused, Implausible };

    Kind kind = Kind::Refused;
    /// "It reads -3276.8 °C, the code for no value."
    QString text{};

    bool operator==(const NoValue &) const = default;
    RELAYDECK_FIELDS(kind, text)
};

constexpr auto keysOf(NoValue::Kind /*any*/)
{
    using enum NoValue::Kind;
    return std::to_array<Key<NoValue::Kind>>({
        {Refused, "refused", QT_TRANSLATE_NOOP("Text", "refused")},
        {Implausible, "implausible", QT_TRANSLATE_NOOP("Text", "implausible")},
    });
}

/// One terminal of a board. What the board reported and what is being written are separate members,
/// so neither can pass for the other.
struct Channel {
    QString name{};
    /// The name that the board type gave the channel.
    QString defaultName{};
    ChannelPreferences preferences{};
    /// A short note on the channel's configuration, such as the mode of a button.
    QString caption{};
    /// For a relay with a button of its own: that input's index.
    std::optional<int> button{};
    /// For a relay: how long the board pulses it when given no duration, once that is known.
    std::optional<Millis> storedPulse{};

    /// For an input: whether it counts a frequency instead of showing a level.
    bool isCounter = false;

    /// For an analog channel: the range and unit at its terminal.
    Range range{};
    /// The board has turned out to have fewer channels than its type declares.
    bool isAbsent = false;

    double value = 0;
    /// For a measured value: the lowest and the highest seen.
    std::optional<std::pair<double, double>> extremes{};
    /// For an analog input.
    Band band = Band::Normal;
    /// For a relay.
    LastChange lastChange{};
    Certainty certainty = Certainty::Unknown;
    std::optional<NoValue> noValue{};
    /// When the certainty was gained; for a stale value, when it was lost.
    Instant since{};
    /// For a relay or an input: its last change, as far back as that is known.
    Instant heldSince{};

    /// The value that the running and queued writes will leave.
    std::optional<double> pending{};
    std::optional<Countdown> boardTimer{};
    /// The countdown to the next off that the computer must send.
    std::optional<Countdown> computerTimer{};
    /// A delayed on or off that the computer times.
    std::optional<Countdown> delayTimer{};
    /// An off is due, and could not be sent.
    bool offIsOverdue = false;
    /// The station has a due off for it, with or without a deadline.
    bool offIsOwed = false;
    /// For a relay that an enabled controller has.
    std::optional<RelayControl> control{};

    bool isOn() const { return value != 0; }
    bool isKnown() const
    {
        return certainty == Certainty::Assumed || certainty == Certainty::Confirmed;
    }
    Scale scale() const { return preferences.scaleOn(range); }
    /// The timer that acts first.
    const std::optional<Countdown> &countdown() const;
    bool operator==(const Channel &) const = default;
    RELAYDECK_FIELDS(name, defaultName, preferences, caption, button, storedPulse, isCounter, range,
                     isAbsent, value, extremes, band, lastChange, certainty, noValue, since,
                     heldSince, pending, boardTimer, computerTimer, delayTimer, offIsOwed,
                     offIsOverdue, control)
};

/// "3 Pump", but "Relay 3".
QString titleOf(int number, const QString &name);
/// The key of a list of such channels in JSON: "relays"
QString listKeyOf(ChannelKind kind);
/// "V", "Hz" or "°C", unless a channel's range says otherwise.
QString unitOf(ChannelKind kind);
/// "on", "off" or "unknown"
QString stateKeyOf(const Channel &channel);
/// As `stateKeyOf()`, for the load of a relay that is wired normally closed.
QString loadKeyOf(const Channel &relay);
/// Why this reading cannot be true of the channel; nothing if it can.
std::optional<NoValue> objectionTo(double reading, const Channel &channel);

} // namespace relaydeck
