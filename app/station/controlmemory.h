#pragma once

// What the controllers remember across a restart. It is a part of the RunsFile.

#include "app/command/when.h"

#include <QMap>

namespace relaydeck {

/// Somebody other than its controller has switched a relay.
struct Override {
    enum class Kind {
        Plain,  ///< for the controller's override time
        Stated, ///< for as long as the command has said
        Timed,  ///< a pulse or a hold, which ends by itself. It is never restored, nor stored
    };

    bool on = false;
    Kind kind = Kind::Plain;
    Instant end{};
    /// "by hand"
    QString by{};
    /// The reading was past the level at which an on ends, and has not been short of it since.
    bool wasPastLevel = false;

    bool operator==(const Override &) const = default;
};

struct KeptOfRelay {
    std::optional<Override> byHand{};
    /// An off that goes on when the timed on above it has ended.
    std::optional<Override> offBeneath{};
    /// See RuleHolds.
    QStringList holdingRules{};
    /// Towards its longest time on: how long it has run since it was last not needed.
    Millis timeOn = 0ms;

    void endOverride() { byHand = std::exchange(offBeneath, std::nullopt); }
    bool operator==(const KeptOfRelay &) const = default;
};

struct KeptOfController {
    enum class Pause {
        WithRules, ///< it is paused if the rules are
        Paused,    ///< by All off
        Exempt,    ///< it was put back to auto while the rules were paused
    };

    Pause pause = Pause::WithRules;
    /// Why it has tripped; empty if it has not.
    QString trip{};

    bool isPaused(bool areRulesPaused) const
    {
        return pause == Pause::WithRules ? areRulesPaused : pause == Pause::Paused;
    }
    bool operator==(const KeptOfController &) const = default;
};

constexpr auto keysOf(KeptOfController::Pause /*any*/)
{
    using enum KeptOfController::Pause;
    return std::to_array<Key<KeptOfController::Pause>>(
        {{WithRules, ""}, {Paused, "paused"}, {Exempt, "exempt"}});
}

/// Only entries that differ from the default are stored.
struct ControlMemory {
    /// By id.
    QMap<QString, KeptOfController> controllers{};
    QMap<Subject, KeptOfRelay> relays{};

    bool operator==(const ControlMemory &) const = default;
};

} // namespace relaydeck
