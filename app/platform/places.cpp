#include "app/platform/places.h"

#include "app/core/textfile.h"
#include "app/platform/folders.h"

#include <QLocale>
#include <QRegularExpression>

namespace relaydeck {

// A line is: BE  +5050+00420  Europe/Brussels
QList<Place> placesOfTimeZones()
{
    constexpr qint64 sizeLimit = 0x40000;
    static const QRegularExpression line(
        uR"(^(\w\w)\t([-+]\d\d)(\d\d)\d*([-+]\d{3})(\d\d)\d*\t(\S+))"_s,
        QRegularExpression::MultilineOption);
    const Result<QString> table = readTextFile(zoneTablePath(), sizeLimit);
    QList<Place> places;
    for (const QRegularExpressionMatch &match : line.globalMatch(table ? *table : QString())) {
        const auto degrees = [&match](int first) {
            const double minutes = match.captured(first + 1).toDouble() / 60;
            return match.captured(first).toDouble()
                   + (match.captured(first)[0] == u'-' ? -minutes : minutes);
        };
        const QString zone = match.captured(6);
        const QString country =
            QLocale::territoryToString(QLocale::codeToTerritory(match.captured(1)));
        places.append({u"%1, %2"_s.arg(zone.section(u'/', -1).replace(u'_', u' '), country),
                       degrees(2), degrees(4), zone.toLatin1()});
    }
    std::ranges::sort(places, {}, &Place::name);
    return places;
}

} // namespace relaydeck
