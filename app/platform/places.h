#pragma once

#include <QList>
#include <QString>

namespace relaydeck {

struct Place {
    /// "Brussels, Belgium"
    QString name{};
    double latitude = 0;
    double longitude = 0;
    QByteArray timeZone{};
};

/// The city of each time zone, by name, from the system's time zone database. May be empty.
QList<Place> placesOfTimeZones();

} // namespace relaydeck
