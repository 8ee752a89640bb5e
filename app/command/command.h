#pragma once

// The one command language. The command line and scripts parse into these; the window builds them.
// Boards and scenes go by their id.

#include "app/command/channellist.h"
#include "app/device/boardconfig.h"

#include <optional>
#include <variant>

namespace relaydeck {

namespace command {

struct Status {
    /// Empty for every board.
    QString board{};

    bool operator==(const Status &) const = default;
    RELAYDECK_TYPE("status", board)
};

struct Switch {
    ChannelList relays{};
    bool on = false;
    std::optional<Millis> after{};

    bool operator==(const Switch &) const = default;
    RELAYDECK_TYPE("switch", relays, on, after)
};

struct Toggle {
    ChannelList relays{};

    bool operator==(const Toggle &) const = default;
    RELAYDECK_TYPE("toggle", relays)
};

/// Switches these relays on, and the rest off.
struct Set {
    ChannelList relays{};

    bool operator==(const Set &) const = default;
    RELAYDECK_TYPE("set", relays)
};

struct Pulse {
    ChannelList relays{};
    /// None for the board's stored delay.
    std::optional<Millis> length{};

    bool operator==(const Pulse &) const = default;
    RELAYDECK_TYPE("pulse", relays, length)
};

/// Takes the power away from the relays' loads, and gives it back.
struct Cycle {
    static constexpr Millis defaultLength = 2s;
    static constexpr bool outlivesCaller = true;

    ChannelList relays{};
    std::optional<Millis> length{};

    bool operator==(const Cycle &) const = default;
    RELAYDECK_TYPE("cycle", relays, length)
};

/// Keeps relays on for as long as the board's timer is renewed.
struct Hold {
    static constexpr Millis shortestTimeout = 2s;
    static constexpr Millis longestPress = 1min;

    ChannelList relays{};
    std::optional<Millis> timeout{};
    /// Somebody keeps a button pressed for it, so any board will do. Where the board's timer cannot
    /// be renewed, the hold ends after `longestPress`, and that timer is set for as long.
    bool isPressed = false;

    bool operator==(const Hold &) const = default;
    RELAYDECK_TYPE("hold", relays, timeout, isPressed)
};

/// Switches relays that have a controller by hand, for so long.
struct Override {
    ChannelList relays{};
    bool on = false;
    Millis duration = 0ms;

    bool operator==(const Override &) const = default;
    RELAYDECK_TYPE("override", relays, on, duration)
};

/// Gives relays back to their controllers, also after a trip or a pause.
struct Auto {
    ChannelList relays{};

    bool operator==(const Auto &) const = default;
    RELAYDECK_TYPE("auto", relays)
};

/// Ends when the blind stands.
struct Move {
    QString blind{};
    /// 0 is up and 100 is down. Empty to stop.
    std::optional<int> target{};

    /// "up", "down", "stop" or "40%", and back.
    QString targetText() const;
    static Result<Move> parse(const QString &blind, const QString &target);
    static Error badTarget();

    bool operator==(const Move &) const = default;
    RELAYDECK_TYPE("move", blind, target)
};

struct RaiseAlarm {
    QString text{};

    bool operator==(const RaiseAlarm &) const = default;
    RELAYDECK_TYPE("alarm", text)
};

struct ApplyScene {
    QString scene{};

    bool operator==(const ApplyScene &) const = default;
    RELAYDECK_TYPE("apply-scene", scene)
};

struct Analog {
    ChannelList outputs{};
    /// One for all the outputs, or one for each output of a board.
    /// In the unit of the outputs' range.
    QList<double> levels{};

    Outcome checkCounts() const;
    /// The catalog must have the outputs. Fails if their ranges differ.
    Result<Range> rangeIn(const Catalog &catalog) const;
    bool operator==(const Analog &) const = default;
    RELAYDECK_TYPE("analog", outputs, levels)
};

struct AllOff {
    /// Empty for every board.
    QString board{};

    bool operator==(const AllOff &) const = default;
    RELAYDECK_TYPE("all-off", board)
};

/// Declares the outputs that cannot be read. Sends nothing.
struct Assume {
    Assumption assume = Assumption::AllOff;
    QString board{};

    bool operator==(const Assume &) const = default;
    RELAYDECK_TYPE("assume", board, assume)
};

struct ReadSettings {
    /// Empty for all.
    QString key{};
    QString board{};

    bool operator==(const ReadSettings &) const = default;
    RELAYDECK_TYPE("read-settings", board, key)
};

struct WriteSettings {
    /// Keys, and values as typed.
    QList<std::pair<QString, QString>> changes{};
    bool agreed = false;
    QString board{};

    bool operator==(const WriteSettings &) const = default;
    RELAYDECK_TYPE("write-settings", board, changes, agreed)
};

struct Perform {
    QString action{};
    bool agreed = false;
    QStringList arguments{};
    QString board{};

    bool operator==(const Perform &) const = default;
    RELAYDECK_TYPE("perform", board, action, arguments, agreed)
};

/// Sends raw bytes on a board's line.
struct SendRaw {
    QString hex{};
    bool agreed = false;
    QString board{};

    bool operator==(const SendRaw &) const = default;
    RELAYDECK_TYPE("send-raw", board, hex, agreed)
};

} // namespace command

using Command =
    std::variant<command::Status, command::Switch, command::Toggle, command::Set, command::Pulse,
                 command::Cycle, command::Hold, command::Override, command::Auto,
                 command::ApplyScene, command::Analog, command::AllOff, command::Assume,
                 command::ReadSettings, command::WriteSettings, command::Perform, command::SendRaw,
                 command::RaiseAlarm, command::Move>;

/// The member `length`: for how long the command's relays change, before they change back. Null for
/// a command that has none.
const std::optional<Millis> *lengthOf(const Command &command);
/// Whether the command is not to be left half done if its caller goes or is interrupted. Such a
/// command has a member `outlivesCaller` that is true.
bool outlivesCaller(const Command &command);
/// The member `board`; empty for a command that has none.
QString boardOf(const Command &command);
/// Whether the vocabulary has every board, channel and scene that the command refers to.
bool knowsAllOf(const Command &command, const Vocabulary &vocabulary);
bool knowsAllOf(const ChannelList &list, ChannelKind kind, const Catalog &catalog);

} // namespace relaydeck
