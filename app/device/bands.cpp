#include "app/device/bands.h"

namespace relaydeck {

QString keyOf(Band band)
{
    return band == Band::Alarm ? u"alarm"_s : band == Band::Warning ? u"warning"_s : u"normal"_s;
}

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

Band Bands::follow(Band present, double reading, double margin) const
{
    const Band nearby = std::max(bandOf(reading - margin), bandOf(reading + margin));
    return std::max(bandOf(reading), std::min(present, nearby));
}

} // namespace relaydeck
