#pragma once

#include "protocols/common/basics.h"

#include <QTimeZone>

namespace relaydeck {

/// A mark on an axis of time.
struct TimeTick {
    /// Milliseconds since 1970.
    qint64 time = 0;
    /// "03:00", "Tue 29" or "Mar". The first tick, and the first of a new day, month or year, has a
    /// second line that names that.
    QString label{};
};

/// At most about `most` ticks, on whole units of the zone's own time, also where summer time makes
/// a day shorter or longer.
QList<TimeTick> timeTicks(qint64 from, qint64 to, int most, const QTimeZone &zone);

} // namespace relaydeck
