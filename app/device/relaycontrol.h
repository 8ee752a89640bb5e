#pragma once

#include "app/core/fields.h"
#include "app/core/keys.h"

namespace relaydeck {

enum class ControlState { On, Off, Waiting, Overridden, Tripped, Paused, Disabled, Broken };

constexpr auto keysOf(ControlState /*any*/)
{
    using enum ControlState;
    return std::to_array<Key<ControlState>>({{On, "on"},
                                             {Off, "off"},
                                             {Waiting, "waiting"},
                                             {Overridden, "overridden"},
                                             {Tripped, "tripped"},
                                             {Paused, "paused"},
                                             {Disabled, "disabled"},
                                             {Broken, "broken"}});
}

/// What the controllers of a relay make of it.
struct RelayControl {
    ControlState state = ControlState::Waiting;
    /// "On until Air reaches 22 °C."
    QString reason{};
    /// The name of the controller that has the last word.
    QString controller{};
    Millis overrideTime = 0ms;
    /// One of its conditions has no good value.
    bool lacksValue = false;
    /// During an override: its direction and, if a time ends it, that time.
    std::optional<bool> byHand{};
    std::optional<Instant> overrideEnd{};

    bool operator==(const RelayControl &) const = default;
    RELAYDECK_FIELDS(state, reason, controller, overrideTime, lacksValue, byHand, overrideEnd)
};

} // namespace relaydeck
