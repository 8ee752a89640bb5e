#pragma once

#include "protocols/common/basics.h"

#include <optional>

namespace relaydeck {

/// The ends and the unit of an analog value.
struct Range {
    static constexpr int longestUnit = 8;

    double low = 0;
    double high = 10;
    QString unit = u"V"_s;
    /// The digits after the point that mean something. If not given, those of a thousand steps.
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
    /// By how much a reading may waver without meaning a change.
    double noise() const;
    /// "2.40 bar"
    QString format(double value) const;

    bool operator==(const Range &) const = default;
};

} // namespace relaydeck
