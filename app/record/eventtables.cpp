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

QList<RelayDay> relayDaysOf(const QList<Series> &series, const QTimeZone &zone,
                            const Catalog &catalog)
{
    std::map<std::tuple<QDate, QString, int>, RelayUse> sorted;
    for (const Series &relay : series) {
        const int number = numberOf(relay.key.channel.index);
        const std::optional<int> board = catalog.findId(relay.key.board);
        const QString name = board ? catalog.boards()[*board]
                                         .channels.value(relay.key.channel.kind)
                                         .value(relay.key.channel.index)
                                         .name
                                   : Text::tr("Relay %1").arg(number);
        for (const Piece &piece : relay.pieces) {
            if (!piece.figures.highest && piece.figures.assumedOn == 0ms)
                continue;
            const QDate date = QDateTime::fromMSecsSinceEpoch(piece.from, zone).date();
            RelayUse &use = sorted[{date, relay.boardName, number}];
            use = {relay.boardName, number, name, use.operations + piece.figures.operations,
                   use.timeOn + piece.figures.timeOn()};
        }
    }
    QList<RelayDay> days;
    for (const auto &[key, use] : sorted)
        days.append({std::get<QDate>(key), use});
    return days;
}

QList<QStringList> relayDaysTable(const QList<RelayDay> &days)
{
    QList<QStringList> rows{QStringList{Text::tr("Date")} + relayUseTable({}).first()};
    for (const RelayDay &day : days) {
        if (day.use.operations > 0 || day.use.timeOn > 0ms)
            rows.append(QStringList{day.date.toString(Qt::ISODate)}
                        + relayUseTable({day.use}).last());
    }
    return rows;
}

QString relayDaysCsv(const QList<RelayDay> &days)
{
    QStringList lines{u"date,board,number,name,onMs,operations"_s};
    for (const auto &[date, use] : days)
        lines.append(QStringList{
            date.toString(Qt::ISODate), csvText(use.board), QString::number(use.number),
            csvText(use.name), QString::number(use.timeOn.count()), QString::number(use.operations)}
                         .join(u','));
    return lines.join(u'\n');
}

QString seriesCsv(const QList<Series> &series, const QStringList &headings, const QTimeZone &zone)
{
    QStringList cells{u"time"_s};
    for (const QString &heading : headings)
        cells.append(csvText(heading));
    QStringList lines{cells.join(u',')};
    std::set<qint64> times;
    for (const Series &one : series) {
        for (const Piece &piece : one.pieces)
            times.insert(piece.from);
    }
    for (const qint64 time : times) {
        cells = {QDateTime::fromMSecsSinceEpoch(time, zone).toString(Qt::ISODateWithMs)};
        for (const Series &one : series) {
            const Piece *piece = one.pieceAt(time);
            const std::optional<double> mean = piece ? piece->figures.mean() : std::nullopt;
            cells.append(mean ? QString::number(*mean) : QString());
        }
        lines.append(cells.join(u','));
    }
    return lines.join(u'\n');
}

} // namespace relaydeck
