#include "app/record/eventtables.h"

#include "app/core/duration.h"

namespace relaydeck {
namespace {

QString csvText(QString text)
{
    if (!text.isEmpty() && QStringView(u"=+-@\t\r").contains(text.front()))
        text.prepend(u'\'');
    if (std::none_of(text.begin(), text.end(),
                     [](QChar character) { return QStringView(u",;\"\n\r").contains(character); }))
        return text;
    return u'"' + text.replace(u'"', u"\"\""_s) + u'"';
}

} // namespace

QString csvHeader()
{
    return u"time,board,kind,number,name,value,cause,detail"_s;
}

QString csvLine(const Event &event)
{
    return QStringList{
        event.time.toUTC().toString(Qt::ISODateWithMs),
        csvText(event.board),
        keyOf(event.kind),
        event.number == 0 ? QString() : QString::number(event.number),
        csvText(event.name),
        event.isMeasured() ? event.value : csvText(event.value),
        keyOf(event.cause),
        csvText(event.ownUnit ? (*event.ownUnit + u' ' + event.detail).trimmed() : event.detail)}
        .join(u',');
}

QList<QStringList> relayUseTable(const QList<RelayUse> &use)
{
    QList<QStringList> rows{
        {Text::tr("Board"), Text::tr("Relay"), Text::tr("Operations"), Text::tr("Time on")}};
    for (const RelayUse &relay : use)
        rows.append({relay.board, titleOf(relay.number, relay.name),
                     QString::number(relay.operations),
                     formatDuration(std::chrono::round<std::chrono::seconds>(relay.timeOn))});
    return rows;
}

} // namespace relaydeck
