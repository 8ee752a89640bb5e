#pragma once

// The messages of the Velleman K8090 / VM8090, from Velleman's protocol manual and from what
// owners of real cards have published. docs/k8090.md lists where the two differ.

#include "protocols/common/relaymask.h"

#include <variant>

namespace relaydeck::k8090 {

constexpr int relayCount = 8;
constexpr RelayMask allRelays = RelayMask::first(relayCount);

using Seconds = std::chrono::duration<quint16>;
constexpr Seconds factoryDelay{5};

enum class ButtonMode { Momentary, Toggle, Timed, Disabled };

/// The modes of all eight buttons; the card only takes them together.
struct ButtonModes {
    RelayMask momentary{};
    RelayMask toggle{};
    RelayMask timed{};

    /// Where the masks overlap, the earlier one wins. A button in none of them is disabled.
    ButtonMode of(int index) const;
    void set(int index, ButtonMode mode);
    bool operator==(const ButtonModes &) const = default;
};

struct SwitchOn {
    RelayMask relays;
};
struct SwitchOff {
    RelayMask relays;
};
struct Toggle {
    RelayMask relays;
};
struct QueryRelays {
};
struct SetModes {
    ButtonModes modes;
};
struct QueryModes {
};
struct StartTimer {
    RelayMask relays;
    /// Zero stands for each relay's stored delay.
    Seconds delay;
};
struct SetDelay {
    RelayMask relays;
    Seconds delay;
};
struct QueryDelay {
    enum class Kind : quint8 { Stored = 0, Remaining = 1 };
    RelayMask relays;
    Kind kind;
};
struct FactoryReset {
};
struct QueryJumper {
};
struct QueryFirmware {
};

using Request =
    std::variant<SwitchOn, SwitchOff, Toggle, QueryRelays, SetModes, QueryModes, StartTimer,
                 SetDelay, QueryDelay, FactoryReset, QueryJumper, QueryFirmware>;

/// An event when `previous` and `current` differ, else the answer to QueryRelays.
struct RelayStatus {
    RelayMask previous;
    RelayMask current;
    RelayMask timers;

    RelayMask changed() const { return previous ^ current; }
};
struct ButtonStatus {
    RelayMask down;
    RelayMask pressed;
    RelayMask released;
};
/// The card sends one for each relay in a QueryDelay. The report does not say whether the delay is
/// the stored or the remaining one.
struct DelayReport {
    RelayMask relay;
    Seconds delay;
};
struct JumperStatus {
    bool isSet;
};
struct FirmwareVersion {
    quint8 rawYear;
    quint8 week;

    int year() const;
};

using Report = std::variant<RelayStatus, ButtonStatus, ButtonModes, DelayReport, JumperStatus,
                            FirmwareVersion>;

} // namespace relaydeck::k8090
