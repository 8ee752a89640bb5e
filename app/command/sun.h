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
};

enum class SunEvent { Sunrise, Sunset };

/// By the NOAA equations, to the minute, for the day on which the place has its noon on this date.
/// Invalid if the sun stays up or down.
QDateTime sunTime(SunEvent event, QDate date, const Location &location);

} // namespace relaydeck
