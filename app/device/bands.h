#pragma once

#include "app/core/result.h"

#include <optional>

namespace relaydeck {

/// Where a reading lies relative to its warning and alarm limits.
enum class Band { Normal, Warning, Alarm };

constexpr auto keysOf(Band /*any*/)
{
    using enum Band;
    return std::to_array<Key<Band>>({
        {Normal, "normal", QT_TRANSLATE_NOOP("Text", "normal")},
        {Warning, "warning", QT_TRANSLATE_NOOP("Text", "warning")},
        {Alarm, "alarm", QT_TRANSLATE_NOOP("Text", "alarm")},
    });
}

/// The limits of an analog input, in its gauge's unit.
struct Bands {
    std::optional<double> alarmBelow{};
    std::optional<double> warningBelow{};
    std::optional<double> warningAbove{};
    std::optional<double> alarmAbove{};

    /// Fails unless the limits rise in the order above.
    Outcome check() const;
    Band bandOf(double reading) const;
    /// The limit of this band on the side of the reading: "above 80". Empty for the normal band.
    QString limitWords(Band band, double reading) const;
    /// The band after a new reading. The present one is left for a milder one only once the reading
    /// is clear of it by the margin, so that noise at a limit makes one event.
    Band follow(Band present, double reading, double margin) const;

    bool operator==(const Bands &) const = default;
    RELAYDECK_FIELDS(alarmBelow, warningBelow, warningAbove, alarmAbove)
};

} // namespace relaydeck
