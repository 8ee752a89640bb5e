#include "app/device/bands.h"

namespace relaydeck {

Outcome Bands::check() const
{
    std::optional<double> previous;
    for (const std::optional<double> &limit :
         {alarmBelow, warningBelow, warningAbove, alarmAbove}) {
        if (limit && previous >= limit)
            return Error::badInput(Text::tr("The limits must rise in this order: alarm below, "
                                            "warning below, warning above, alarm above."));
        previous = limit ? limit : previous;
    }
    return Done();
}

Band Bands::bandOf(double reading) const
{
    const auto isOutside = [reading](std::optional<double> low, std::optional<double> high) {
        return (low && reading < *low) || (high && reading > *high);
    };
    if (isOutside(alarmBelow, alarmAbove))
        return Band::Alarm;
    return isOutside(warningBelow, warningAbove) ? Band::Warning : Band::Normal;
}

QString Bands::limitWords(Band band, double reading) const
{
    const auto [low, high] = band == Band::Alarm ? std::pair(alarmBelow, alarmAbove)
                                                 : std::pair(warningBelow, warningAbove);
    if (band == Band::Normal || (!low && !high))
        return {};
    const bool isHigh = high && (!low || reading > (*low + *high) / 2);
    return (isHigh ? Text::tr("above %1") : Text::tr("below %1"))
        .arg((isHigh ? high : low).value_or(0));
}

Band Bands::follow(Band present, double reading, double margin) const
{
    const Band nearby = std::max(bandOf(reading - margin), bandOf(reading + margin));
    return std::max(bandOf(reading), std::min(present, nearby));
}

} // namespace relaydeck
