#pragma once

#include "app/core/result.h"

#include <QTime>

#include <bitset>

namespace relaydeck {

/// A time of day, on some days of the week.
struct Schedule {
    QTime time{};
    /// Bit 0 is Monday.
    std::bitset<7> days{};

    /// Reads a time, as in `06:30`, `18.30`, `6:30 pm` or `noon`; then any days, as in `mon,wed`,
    /// `mon-fri`, `Saturday and Sunday` or `weekdays`. Without days, it is every day.
    static Result<Schedule> parse(const QString &text);
    bool includes(QDate date) const
    {
        return days.test(static_cast<std::size_t>(date.dayOfWeek() - 1));
    }
    bool operator==(const Schedule &) const = default;
};

} // namespace relaydeck
