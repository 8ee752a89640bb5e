#include "ui/widgets/timetext.h"

#include <QLocale>

namespace relaydeck {

QString timeText(const QDateTime &time, const QDateTime &now, QStringView timeFormat)
{
    const QDateTime local = time.toLocalTime();
    const QDate today = now.toLocalTime().date();
    if (local.date() == today)
        return local.toString(timeFormat);
    return QLocale().toString(local.date(),
                              local.date().year() == today.year() ? u"d MMM " : u"d MMM yyyy ")
           + local.toString(timeFormat);
}

} // namespace relaydeck
