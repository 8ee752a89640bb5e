#pragma once

// The one command language. The command line and scripts parse into these; the window builds them.

#include "protocols/common/relaymask.h"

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

struct AllOff {
};

struct ReadSettings {
    /// Empty for all.
    QString key{};
};

struct WriteSettings {
    /// Keys, and values as typed.
    QList<std::pair<QString, QString>> changes{};
};

struct Perform {
    QString action{};
    bool agreed = false;
};

} // namespace command

using Command =
    std::variant<command::Status, command::Switch, command::Toggle, command::Set, command::Pulse,
                 command::AllOff, command::ReadSettings, command::WriteSettings, command::Perform>;

} // namespace relaydeck
