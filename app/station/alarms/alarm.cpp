#include "app/station/alarms/alarm.h"

#include <QJsonObject>

namespace relaydeck {

QJsonObject Alarm::toJson() const
{
    QJsonObject json{{u"id"_s, id},
                     {u"text"_s, text},
                     {u"kind"_s, keyOf(kind)},
                     {u"since"_s, since.toString(Qt::ISODateWithMs)},
                     {u"active"_s, isActive()},
                     {u"acknowledged"_s, isAcknowledged},
                     {u"count"_s, count}};
    if (ended)
        json[u"ended"] = ended->toString(Qt::ISODateWithMs);
    return json;
}

QString TargetsReport::Target::stateInWords() const
{
    const QString queue = waiting > 0 ? Text::tr("%n waiting.", nullptr, waiting) : QString();
    return u"%1 %2"_s.arg(trouble, queue).trimmed();
}

} // namespace relaydeck
