#pragma once

#include "app/command/sun.h"
#include "protocols/common/basics.h"

#include <QTimeZone>

#include <bitset>

namespace relaydeck {

/// Where the boards are, which gives a time of day and a sunset their meaning.
struct Site {
    QTimeZone zone{};
    std::optional<Location> location{};
};

/// Reads `06:30`, `18.30`, `6:30 pm` or `noon`.
Result<QTime> parseTimeOfDay(const QString &text);

/// A time of day or of the sun, on some days of the week.
struct Schedule {
    /// Bit 0 is Monday.
    using Days = std::bitset<7>;
    static constexpr Millis longestOffset = 12h;

    QTime time{};
    Days days{};
    /// In place of the time, with so long after it; the offset may be negative.
    std::optional<SunEvent> sun{};
    Millis offset = 0ms;

    /// Reads a time of day, or `sunrise` or `sunset -30min`; then any days, as in `mon,wed`,
    /// `mon-fri`, `Saturday and Sunday` or `weekdays`. Without days, it is every day.
    static Result<Schedule> parse(const QString &text);
    /// Reads back as the same.
    QString toText() const;
    /// Each run of three days or more as its first and last, and every other day as itself twice.
    /// Monday is 1.
    QList<std::pair<int, int>> dayRanges() const;

    bool includes(QDate date) const
    {
        return days.test(static_cast<std::size_t>(date.dayOfWeek() - 1));
    }
    /// A time that the clocks repeat comes once, and one that they skip comes as they jump. Invalid
    /// if there is none within a year, or the sun's time is wanted and the site has no location.
    QDateTime nextAfter(const QDateTime &moment, const Site &site) const;

    bool operator==(const Schedule &) const = default;
};

/// At a fixed interval, counted from midnight in standard time, so that no restart shifts it and
/// summer time makes no interval longer or shorter.
struct Interval {
    static constexpr Millis shortest = 1s;

    Millis period = 1h;

    QDateTime nextAfter(const QDateTime &moment, const Site &site) const;

    bool operator==(const Interval &) const = default;
};

} // namespace relaydeck
