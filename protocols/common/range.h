#pragma once

#include "protocols/common/basics.h"

#include <optional>

namespace relaydeck {

/// For programs: with all the digits of a meter's count, and no exponent below 10^15.
inline QString numberText(double value)
{
    constexpr int digits = 15;
    return QString::number(value, 'g', digits);
}

/// The limits and the unit of an analog value.
struct Range {
    static constexpr int longestUnit = 8;

    double low = 0;
    double high = 10;
    QString unit = u"V"_s;
    /// Significant digits after the point. The default is 0 to 2, by the size of the span.
    std::optional<int> decimals{};

    double span() const { return high - low; }
    /// From 0 at the low end to 1 at the high end.
    double shareOf(double value) const { return (value - low) / span(); }
    double at(double share) const { return low + share * span(); }
    bool isVolts() const { return unit == u"V"; }

    int digits() const;
    /// The value of the last digit.
    double step() const;
    double rounded(double value) const;
    /// The largest fluctuation of a reading that does not count as a change.
    double noise() const;
    /// "2.40 bar"
    QString format(double value) const;

    bool operator==(const Range &) const = default;
};

} // namespace relaydeck
