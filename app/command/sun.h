#pragma once

#include "app/core/result.h"

#include <QDateTime>

namespace relaydeck {

/// A place on the earth, in degrees north and east.
struct Location {
    double latitude = 0;
    double longitude = 0;

    /// Each is a decimal number, with a sign or with N, S, E or W after it.
    static Result<Location> parse(const QString &latitude, const QString &longitude);
    Outcome check() const;

    bool operator==(const Location &) const = default;
    RELAYDECK_FIELDS(latitude, longitude)
};

enum class SunEvent { Sunrise, Sunset };

constexpr auto keysOf(SunEvent /*any*/)
{
    return std::to_array<Key<SunEvent>>({
        {SunEvent::Sunrise, "sunrise", QT_TRANSLATE_NOOP("Text", "sunrise")},
        {SunEvent::Sunset, "sunset", QT_TRANSLATE_NOOP("Text", "sunset")},
    });
}

/// Sunrise or sunset by the NOAA equations, to the minute, for the day whose local noon falls on
/// `date`. Invalid if the sun stays up or down.
QDateTime sunTime(SunEvent event, QDate date, const Location &location);

} // namespace relaydeck
