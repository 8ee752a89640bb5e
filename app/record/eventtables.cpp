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
    std::map<std::tuple<QDate, QString, int>, RelayDay> sorted;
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
            RelayDay &day = sorted[{date, relay.boardName, number}];
            day = {date,
                   {relay.boardName, number, name, day.use.operations + piece.figures.operations,
                    day.use.timeOn + piece.figures.timeOn()},
                   day.starts + piece.figures.starts};
        }
    }
    QList<RelayDay> days;
    for (const auto &[key, day] : sorted)
        days.append(day);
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
    QStringList lines{u"date,board,number,name,onMs,operations,hoursOn,starts"_s};
    for (const auto &[date, use, starts] : days)
        lines.append(QStringList{
            date.toString(Qt::ISODate), csvText(use.board), QString::number(use.number),
            csvText(use.name), QString::number(use.timeOn.count()), QString::number(use.operations),
            QString::number(double(use.timeOn.count()) / 3.6e6, 'f', 2), QString::number(starts)}
                         .join(u','));
    return lines.join(u'\n');
}

QString seriesCsv(const QList<Series> &series, const QStringList &headings, const QTimeZone &zone)
{
    const auto textOf = [](std::optional<double> value, int digits = 6) {
        return value ? QString::number(*value, 'g', digits) : QString();
    };
    QStringList cells{u"time"_s};
    QList<bool> areSummed;
    std::set<qint64> times;
    for (const Series &one : series) {
        const QString heading = headings.value(areSummed.size());
        const bool isSummed =
            areSummed.emplace_back(std::ranges::any_of(one.pieces, [](const Piece &piece) {
                return piece.figures.lowest != piece.figures.highest;
            }));
        if (isSummed)
            cells << csvText(Text::tr("%1 mean").arg(heading))
                  << csvText(Text::tr("%1 lowest").arg(heading))
                  << csvText(Text::tr("%1 highest").arg(heading));
        else
            cells << csvText(heading);
        for (const Piece &piece : one.pieces)
            times.insert(piece.from);
    }
    QStringList lines{cells.join(u',')};
    for (const qint64 time : times) {
        cells = {QDateTime::fromMSecsSinceEpoch(time, zone).toString(Qt::ISODateWithMs)};
        for (qsizetype place = 0; place < series.size(); ++place) {
            const Piece *piece = series[place].pieceAt(time);
            const bool isTrueNow =
                piece && (piece->from == time || piece->figures.lowest == piece->figures.highest);
            const Figures figures = isTrueNow ? piece->figures : Figures();
            if (areSummed[place])
                cells << textOf(figures.mean(), 4) << textOf(figures.lowest);
            cells << textOf(figures.highest);
        }
        lines.append(cells.join(u','));
    }
    return lines.join(u'\n');
}

} // namespace relaydeck
