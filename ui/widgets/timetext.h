#pragma once

#include <QDateTime>

namespace relaydeck {

/// "12:03" if it is on the day of `now`, else "21 Dec 12:03", with the year if that differs.
QString timeText(const QDateTime &time, const QDateTime &now, QStringView timeFormat = u"HH:mm");

} // namespace relaydeck
