#pragma once

#include "app/command/sun.h"
#include "protocols/common/basics.h"

#include <QTimeZone>

#include <bitset>

namespace relaydeck {

/// The time zone and location of the boards, needed for times of day, sunrise and sunset.
struct Site {
    QTimeZone zone{};
    std::optional<Location> location{};
};

/// With seconds only if it has any.
QString formatTimeOfDay(QTime time);

/// A time of day or of the sun, on some days of the week.
struct Schedule {
    /// Bit 0 is Monday.
    using Days = std::bitset<7>;
    static constexpr Millis longestOffset = 12h;

    QTime time{};
    Days days{};
    /// If set, the schedule fires at this event plus `offset`, which may be negative, not at
    /// `time`.
    std::optional<SunEvent> sun{};
    Millis offset = 0ms;

    /// Reads `06:30`, `18.30`, `18:30:15`, `6:30 pm`, `noon`, `sunrise` or `sunset -30min`; then
    /// any days, as in `mon,wed`, `mon-fri`, `Saturday and Sunday` or `weekdays`. Without days, it
    /// is every day.
    static Result<Schedule> parse(const QString &text);
    /// Text that `parse()` reads back as this schedule.
    QString toText() const;
    /// The days as (first, last) pairs: one pair for a run of three days or more, and (day, day)
    /// for any other day. Monday is 1.
    QList<std::pair<int, int>> dayRanges() const;

    bool includes(QDate date) const
    {
        return days.test(static_cast<std::size_t>(date.dayOfWeek() - 1));
    }
    /// The next time after `moment`. A time that a clock change repeats fires once; a skipped one
    /// fires at the change. Invalid if there is none within a year, or if `sun` is set and the site
    /// has no location.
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
