#include "app/command/sun.h"

#include "app/core/clock.h"

#include <QRegularExpression>
#include <QtMath>

namespace relaydeck {
namespace {

constexpr double minutesPerDegree = 4;
constexpr double minutesPerDay = 1440;
/// The zenith angle of the sun's centre when its edge is seen on the horizon, with refraction.
constexpr double zenithAtHorizon = 90.833;

double sine(double degrees)
{
    return std::sin(qDegreesToRadians(degrees));
}

double cosine(double degrees)
{
    return std::cos(qDegreesToRadians(degrees));
}

struct SunPosition {
    /// In degrees.
    double declination;
    /// In minutes by which the sundial is ahead of the mean sun.
    double equationOfTime;
};

SunPosition sunPositionAt(double julianDate)
{
    const double century = (julianDate - 2451545) / 36525;
    const double meanLongitude = 280.46646 + century * (36000.76983 + century * 0.0003032);
    const double anomaly = 357.52911 + century * (35999.05029 - century * 0.0001537);
    const double eccentricity = 0.016708634 - century * (0.000042037 + century * 0.0000001267);
    const double centre = sine(anomaly) * (1.914602 - century * (0.004817 + century * 0.000014))
                          + sine(2 * anomaly) * (0.019993 - century * 0.000101)
                          + sine(3 * anomaly) * 0.000289;
    const double node = 125.04 - 1934.136 * century;
    const double longitude = meanLongitude + centre - 0.00569 - 0.00478 * sine(node);
    const double obliquity = 23.439291 - 0.0130042 * century + 0.00256 * cosine(node);
    const double tilt = std::pow(std::tan(qDegreesToRadians(obliquity / 2)), 2);
    const double lead = tilt * sine(2 * meanLongitude) - 2 * eccentricity * sine(anomaly)
                        + 4 * eccentricity * tilt * sine(anomaly) * cosine(2 * meanLongitude)
                        - 0.5 * tilt * tilt * sine(4 * meanLongitude)
                        - 1.25 * eccentricity * eccentricity * sine(2 * anomaly);
    return {qRadiansToDegrees(std::asin(sine(obliquity) * sine(longitude))),
            minutesPerDegree * qRadiansToDegrees(lead)};
}

std::optional<double> degreesOf(const QString &typed, QChar positive, QChar negative)
{
    static const QRegularExpression form(
        uR"(^([-−+]?)(\d{1,3}(?:[.,]\d+)?(?:E-\d+)?) ?°? ?([NSEW]?),?$)"_s);
    const auto match = form.match(typed.simplified().toUpper());
    const QString sign = match.captured(1);
    const QString side = match.captured(3);
    if (!match.hasMatch()
        || (!side.isEmpty() && (!sign.isEmpty() || (side != positive && side != negative))))
        return std::nullopt;
    const double degrees = match.captured(2).replace(u',', u'.').toDouble();
    return side == negative || (!sign.isEmpty() && sign != u"+") ? -degrees : degrees;
}

} // namespace

Result<Location> Location::parse(const QString &latitude, const QString &longitude)
{
    const std::optional<double> north = degreesOf(latitude, u'N', u'S');
    const std::optional<double> east = degreesOf(longitude, u'E', u'W');
    if (!north || !east)
        return Error::badInput(Text::tr("Give the latitude and the longitude in degrees, as in "
                                        "50.9 and 4.4, or 33.9S and 70.7W."));
    const Location location{*north, *east};
    const Outcome checked = location.check();
    return checked ? Result(location) : checked.error();
}

Outcome Location::check() const
{
    if (std::abs(latitude) <= 90 && std::abs(longitude) <= 180)
        return Done();
    return Error::badInput(
        Text::tr("The latitude must be from -90 to 90, and the longitude from -180 to 180."));
}

QDateTime sunTime(SunEvent event, QDate date, const Location &location)
{
    const double midnight = static_cast<double>(date.toJulianDay()) - 0.5;
    const double meanNoon = minutesPerDay / 2 - minutesPerDegree * location.longitude;
    // The second pass takes the sun's position at the time that the first has found.
    double minutes = meanNoon;
    for (int pass = 0; pass < 2; ++pass) {
        const SunPosition sun = sunPositionAt(midnight + minutes / minutesPerDay);
        const double hourCosine =
            (cosine(zenithAtHorizon) - sine(location.latitude) * sine(sun.declination))
            / (cosine(location.latitude) * cosine(sun.declination));
        if (std::abs(hourCosine) > 1)
            return {};
        const double halfDay = minutesPerDegree * qRadiansToDegrees(std::acos(hourCosine));
        minutes = meanNoon - sun.equationOfTime + (event == SunEvent::Sunrise ? -halfDay : halfDay);
    }
    return utcFromMillis(0)
        .addDays(QDate(1970, 1, 1).daysTo(date))
        .addSecs(60 * std::llround(minutes));
}

} // namespace relaydeck
