#include "app/core/timeticks.h"

#include <QDateTime>
#include <QLocale>

namespace relaydeck {
namespace {

constexpr Millis aDay = 24h;
constexpr Millis aMonth = 31 * aDay;
constexpr auto tickSteps = std::to_array<Millis>(
    {10ms,     20ms,     50ms,   100ms,      200ms,      500ms,      1s,          2s,
     5s,       10s,      15s,    30s,        1min,       2min,       5min,        10min,
     15min,    30min,    1h,     2h,         3h,         6h,         12h,         aDay,
     2 * aDay, 7 * aDay, aMonth, 2 * aMonth, 3 * aMonth, 6 * aMonth, 12 * aMonth, 24 * aMonth});

struct TickFormat {
    Millis below;
    QStringView own;
    QStringView larger;
};
constexpr TickFormat tickFormats[] = {{1s, u"HH:mm:ss.zzz", u"ddd d"},
                                      {1min, u"HH:mm:ss", u"ddd d"},
                                      {aDay, u"HH:mm", u"ddd d"},
                                      {aMonth, u"ddd d", u"MMM"},
                                      {Millis::max(), u"MMM", u"yyyy"}};

bool isTickDay(QDate day, Millis step)
{
    if (step >= aMonth)
        return day.day() == 1 && (day.year() * 12 + day.month() - 1) % (step / aMonth) == 0;
    return day.toJulianDay() % (step / aDay) == 0; // Day 0 was a Monday.
}

QList<QDateTime> tickTimes(qint64 from, qint64 to, Millis step, const QTimeZone &zone)
{
    QList<QDateTime> times;
    if (step >= aDay) {
        const QDate last = QDateTime::fromMSecsSinceEpoch(to, zone).date();
        for (QDate day = QDateTime::fromMSecsSinceEpoch(from, zone).date(); day <= last;
             day = day.addDays(1)) {
            if (isTickDay(day, step) && day.startOfDay(zone).toMSecsSinceEpoch() >= from)
                times.append(day.startOfDay(zone));
        }
        return times;
    }
    // Every zone is a whole number of quarter hours from UTC.
    const qint64 stride = step >= 15min ? Millis(15min).count() : step.count();
    for (qint64 time = (from + stride - 1) / stride * stride; time <= to; time += stride) {
        const QDateTime local = QDateTime::fromMSecsSinceEpoch(time, zone);
        if (local.time().msecsSinceStartOfDay() % step.count() == 0)
            times.append(local);
    }
    return times;
}

} // namespace

QList<TimeTick> timeTicks(qint64 from, qint64 to, int most, const QTimeZone &zone)
{
    const Millis least((to - from) / std::max(most, 1));
    const Millis step = *std::lower_bound(tickSteps.begin(), std::prev(tickSteps.end()), least);
    const TickFormat &format = *std::ranges::upper_bound(tickFormats, step, {}, &TickFormat::below);
    QList<TimeTick> ticks;
    QString named;
    for (const QDateTime &time : tickTimes(from, to, step, zone)) {
        ticks.append({time.toMSecsSinceEpoch(), QLocale().toString(time, format.own)});
        if (const QString larger = QLocale().toString(time, format.larger);
            std::exchange(named, larger) != larger)
            ticks.last().label += u'\n' + larger;
    }
    return ticks;
}

} // namespace relaydeck
