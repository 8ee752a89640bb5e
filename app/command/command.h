#pragma once

// The one command language. The command line and scripts parse into these; the window builds them.

#include "app/device/boardconfig.h"

#include <optional>
#include <variant>

namespace relaydeck {

namespace command {

// `relays` is text, as in `1,3`, `1-4`, `all`, `Pump` or `Bench/3`. The Executor resolves it.

struct Status {
};

struct Switch {
    QString relays{};
    bool on = false;
    std::optional<Millis> after{};
};

struct Toggle {
    QString relays{};
};

/// Exactly these on, the rest off.
struct Set {
    QString relays{};
};

struct Pulse {
    QString relays{};
    /// None for the board's stored delay.
    std::optional<Millis> length{};
};

/// On for as long as the board's timer is renewed.
struct Hold {
    QString relays{};
    std::optional<Millis> timeout{};
};

struct ApplyScene {
    QString name{};
};

struct Analog {
    /// Written like relays.
    QString outputs{};
    /// As typed: one for all the outputs, or one for each.
    QStringList volts{};
};

struct AllOff {
};

/// Declares the outputs that cannot be read. Sends nothing.
struct Assume {
    Assumption assumption = Assumption::AllOff;
};

struct ReadSettings {
    /// Empty for all.
    QString key{};
};

struct WriteSettings {
    /// Keys, and values as typed.
    QList<std::pair<QString, QString>> changes{};
    bool agreed = false;
};

struct Perform {
    QString action{};
    bool agreed = false;
    QStringList arguments{};
};

/// Bytes as they are, for a board's line.
struct SendRaw {
    QString hex{};
    bool agreed = false;
};

} // namespace command

using Command = std::variant<command::Status, command::Switch, command::Toggle, command::Set,
                             command::Pulse, command::Hold, command::ApplyScene, command::Analog,
                             command::AllOff, command::Assume, command::ReadSettings,
                             command::WriteSettings, command::Perform, command::SendRaw>;

} // namespace relaydeck
