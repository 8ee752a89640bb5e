#include "app/record/historysummaries.h"

#include "app/record/eventrows.h"

#include <QJsonArray>
#include <QJsonDocument>

namespace relaydeck {
namespace {

constexpr qint64 anHour = HourGrid::hour;
/// The columns that `pieceOfRow()` takes, for a group of single hours.
constexpr auto sumOfHours =
    "min(start), max(start) + 3600000, sum(known_ms), sum(total), min(lowest), max(highest), sum(assumed_ms), sum(starts), sum(operations), max(gap)"_L1;
constexpr int eventsInAStep = 4000;
constexpr int hoursInTenYears = 3653 * 24;

/// A row of the table `hours`: one hour, or a run of whole hours in which nothing has changed.
struct HourRow {
    Piece piece{};
    Slicer::State end{};
};
/// By length in hours, and start.
using HourRows = std::map<std::pair<qint64, qint64>, HourRow>;

void addToHours(const Piece &piece, const Slicer::State &state, HourGrid grid, HourRows &rows)
{
    qint64 start = grid.floor(piece.from);
    do {
        const qint64 length =
            start < piece.from ? 1 : std::max<qint64>(1, (piece.to - start) / anHour);
        HourRow &row = rows[{length, start}];
        if (const std::optional<Piece> part = piece.within(start, start + length * anHour))
            row.piece.absorb(*part);
        row.end = state;
        start += length * anHour;
    } while (start < piece.to);
}

template <typename T>
QVariant nullable(const std::optional<T> &value)
{
    return value ? QVariant(*value) : QVariant();
}

template <typename T>
std::optional<T> optionalOf(const QVariant &value)
{
    return value.isNull() ? std::nullopt : std::optional(value.value<T>());
}

QVariantList valuesOf(qint64 channel, std::pair<qint64, qint64> place, const HourRow &row)
{
    const Figures &figures = row.piece.figures;
    return {channel,
            place.first,
            place.second,
            qint64(figures.known.count()),
            figures.total,
            nullable(figures.lowest),
            nullable(figures.highest),
            qint64(figures.assumedOn.count()),
            figures.starts,
            figures.operations,
            row.piece.gap.isEmpty() ? QVariant() : row.piece.gap,
            nullable(row.end.value),
            static_cast<int>(row.end.status)};
}

/// From the start, the end, the figures and the gap.
Piece pieceOfRow(const QVariantList &row)
{
    return {row[0].toLongLong(),
            row[1].toLongLong(),
            {Millis(row[2].toLongLong()), row[3].toDouble(), optionalOf<double>(row[4]),
             optionalOf<double>(row[5]), Millis(row[6].toLongLong()), row[7].toInt(),
             row[8].toInt()},
            row[9].toString()};
}

Outcome makeSummaryTables(HistoryDatabase &database)
{
    Outcome made = Done();
    for (
        const QString &table :
        {u"pruning (key TEXT PRIMARY KEY, value INTEGER)"_s,
         u"channels (id INTEGER PRIMARY KEY, board TEXT, kind TEXT, number INTEGER, unit TEXT, since INTEGER, status INTEGER, value REAL, gap TEXT, back_at INTEGER, is_change INTEGER)"_s,
         u"days (channel INTEGER, day INTEGER, start INTEGER, finish INTEGER, known_ms INTEGER, total REAL, lowest REAL, highest REAL, assumed_ms INTEGER, starts INTEGER, operations INTEGER, gap TEXT, PRIMARY KEY (channel, day)) WITHOUT ROWID"_s,
         u"hours (channel INTEGER, length INTEGER, start INTEGER, known_ms INTEGER, total REAL, lowest REAL, highest REAL, assumed_ms INTEGER, starts INTEGER, operations INTEGER, gap TEXT, last REAL, status INTEGER, PRIMARY KEY (channel, length, start)) WITHOUT ROWID"_s}) {
        if (made)
            made = database.execute(u"CREATE TABLE IF NOT EXISTS "_s + table);
    }
    return made;
}

} // namespace

HourGrid::HourGrid() : shift(qint64(QDateTime::currentDateTime().offsetFromUtc()) * 1000 % hour) {}

HourGrid::HourGrid(const QTimeZone &zone)
    : shift(qint64(zone.offsetFromUtc(QDateTime::currentDateTimeUtc())) * 1000 % hour)
{
}

Result<HistorySummaries::Channels> HistorySummaries::channels()
{
    Channels found;
    const Outcome read =
        m_database.visitRows(u"SELECT * FROM channels"_s, {}, [&found](const QVariantList &row) {
            const ChannelId id{fromKey<ChannelKind>(row[2].toString()).value_or(ChannelKind::Relay),
                               indexOf(row[3].toInt())};
            found[{{row[1].toString(), id}, row[4].toString()}] = {
                row[0].toLongLong(),
                {row[5].toLongLong(), static_cast<Slicer::Status>(row[6].toInt()),
                 optionalOf<double>(row[7]), row[8].toString(), optionalOf<qint64>(row[9]),
                 row[10].toBool()}};
            return true;
        });
    return read ? Result(found) : read.error();
}

Outcome HistorySummaries::store(const Slicer::States &states, Channels &channels)
{
    qint64 lastId = 0;
    for (const auto &[key, channel] : channels)
        lastId = std::max(lastId, channel.id);
    QList<QVariantList> changed;
    for (const auto &[key, state] : states) {
        Channel &channel = channels[key];
        if (channel.id == 0)
            channel.id = ++lastId;
        if (channel.state != state)
            changed.append({channel.id, key.channel.board, keyOf(key.channel.channel.kind),
                            numberOf(key.channel.channel.index), key.unit, state.since,
                            static_cast<int>(state.status), nullable(state.value), state.gap,
                            nullable(state.backAt), state.isChange});
    }
    return m_database.executeForEach(u"REPLACE INTO channels VALUES (?,?,?,?,?,?,?,?,?,?,?)"_s,
                                     changed);
}

Result<bool> HistorySummaries::step(HourGrid grid)
{
    const Outcome made = makeSummaryTables(m_database);
    Result<Channels> known = made ? channels() : made.error();
    if (!known)
        return known.error();
    Slicer::States states;
    for (const auto &[key, channel] : *known)
        states[key] = channel.state;
    std::map<Slicer::Key, HourRows> hours;
    Slicer slicer([&](const Slicer::Key &key, const Piece &piece,
                      const Slicer::State &state) { addToHours(piece, state, grid, hours[key]); },
                  states);
    int count = 0;
    qint64 reached = 0;
    Outcome done = m_database.visitRows(
        u"SELECT time, %1, id FROM events WHERE id > (SELECT ifnull(max(value), 0) FROM pruning WHERE key = 'summarised') ORDER BY id LIMIT ?"_s
            .arg(eventColumns),
        {eventsInAStep}, [&](const QVariantList &row) {
            slicer.take(eventOfRow(row));
            reached = row.last().toLongLong();
            return ++count > 0;
        });
    if (done && count > 0)
        done = store(slicer.states(), *known);
    if (!done || count == 0)
        return done ? Result(false) : done.error();

    QList<QVariantList> rows;
    QList<QVariantList> days;
    for (const auto &[key, own] : hours) {
        const qint64 id = known->at(key).id;
        for (const auto &[place, row] : own) {
            rows.append(valuesOf(id, place, row));
            const qint64 day = place.second - place.second % HourGrid::day;
            const QVariantList touched{day, id, day, day + HourGrid::day};
            if (key.channel.isMeasured() && place.first == 1
                && (days.isEmpty() || days.last() != touched))
                days.append(touched);
        }
    }
    done = m_database.executeForEach(
        u"INSERT INTO hours VALUES (?,?,?,?,?,?,?,?,?,?,?,?,?) ON CONFLICT DO UPDATE SET "
        "known_ms = known_ms + excluded.known_ms, total = total + excluded.total, "
        "lowest = coalesce(min(lowest, excluded.lowest), lowest, excluded.lowest), "
        "highest = coalesce(max(highest, excluded.highest), highest, excluded.highest), "
        "assumed_ms = assumed_ms + excluded.assumed_ms, starts = starts + excluded.starts, "
        "operations = operations + excluded.operations, gap = ifnull(excluded.gap, gap), "
        "last = excluded.last, status = excluded.status"_s,
        rows);
    if (done)
        done = m_database.executeForEach(
            u"REPLACE INTO days SELECT channel, ?, %1 FROM hours WHERE channel = ? AND length = 1 AND start >= ? AND start < ? GROUP BY channel"_s
                .arg(sumOfHours),
            days);
    if (done)
        done = m_database.execute(u"REPLACE INTO pruning VALUES ('summarised', ?)"_s, {reached});
    return done ? Result(count == eventsInAStep) : done.error();
}

// Counted in rows, so that a wrong clock deletes none.
Outcome HistorySummaries::forgetBeyondTenYears()
{
    const Result<Channels> all = channels();
    if (!all)
        return all.error();
    QList<QVariantList> ids;
    for (const auto &[key, channel] : *all)
        ids.append({channel.id, channel.id, hoursInTenYears});
    return m_database.executeForEach(
        u"DELETE FROM hours WHERE channel = ? AND length = 1 AND start < (SELECT start FROM hours WHERE channel = ? AND length = 1 ORDER BY start DESC LIMIT 1 OFFSET ?)"_s,
        ids);
}

Result<bool> HistorySummaries::areUpToDate()
{
    const Result<bool> hasAny = m_database.hasTable(u"hours"_s);
    if (!hasAny || !*hasAny)
        return hasAny;
    const Result<qint64> isAll = m_database.number(
        u"SELECT value >= (SELECT ifnull(max(id), 0) FROM events) FROM pruning WHERE key = 'summarised'"_s);
    return isAll ? Result(*isAll != 0) : isAll.error();
}

Result<qint64> HistorySummaries::reachedTime()
{
    return m_database.number(u"SELECT max(since) FROM channels"_s);
}

Result<qint64> HistorySummaries::firstTime()
{
    return m_database.number(
        u"SELECT min(ifnull((SELECT min(start) FROM hours WHERE channel = id AND length = 1), since)) FROM channels"_s);
}

Result<std::optional<Slicer::State>> HistorySummaries::stateAt(const Channel &channel, qint64 time)
{
    std::optional<Slicer::State> state;
    if (channel.state.since < time) {
        state = channel.state;
        if (state->backAt >= time)
            state->backAt.reset();
        return state;
    }
    const Outcome read = m_database.visitRows(
        u"SELECT status, last, gap FROM hours WHERE channel = %1 AND length = 1 AND start >= %2 - "
        u"%3 AND start < %2 "
        "UNION ALL SELECT status, last, gap FROM hours WHERE channel = %1 AND length > 1 AND start < %2 AND start + length * %3 >= %2 ORDER BY status"_s
            .arg(channel.id)
            .arg(time)
            .arg(anHour),
        {}, [&](const QVariantList &row) {
            state = {time, static_cast<Slicer::Status>(row[0].toInt()), optionalOf<double>(row[1]),
                     row[2].toString()};
            return false;
        });
    return read ? Result(state) : read.error();
}

Result<std::map<qsizetype, Piece>> HistorySummaries::read(const Channel &channel,
                                                          const QList<qint64> &edges, bool areDays)
{
    QJsonArray spans;
    for (qsizetype place = 1; place < edges.size(); ++place) {
        if (!areDays || place == 1 || place == edges.size() - 1)
            spans.append(QJsonArray{edges[place - 1], edges[place]});
    }
    std::map<qsizetype, Piece> pieces;
    const auto take = [&](const QVariantList &row) {
        spread(pieceOfRow(row), edges, pieces);
        return true;
    };
    Outcome read = m_database.visitRows(
        u"SELECT %1 FROM json_each(?) span CROSS JOIN hours ON channel = ? AND length = 1 AND start >= span.value ->> 0 AND start < span.value ->> 1 GROUP BY span.key"_s
            .arg(sumOfHours),
        {QString::fromLatin1(QJsonDocument(spans).toJson(QJsonDocument::Compact)), channel.id},
        take);
    if (read && areDays)
        read = m_database.visitRows(
            u"SELECT start, finish, known_ms, total, lowest, highest, assumed_ms, starts, operations, gap FROM days WHERE channel = ? AND start >= ? AND start < ?"_s,
            {channel.id, edges.at(1), edges.at(edges.size() - 2)}, take);
    if (read)
        read = m_database.visitRows(
            u"SELECT start, start + length * ? AS finish, known_ms, total, lowest, highest, assumed_ms, starts, operations, gap FROM hours WHERE channel = ? AND length > 1 AND start < ? AND finish > ?"_s,
            {anHour, channel.id, edges.last(), edges.first()}, take);
    return read ? Result(pieces) : read.error();
}

void spread(const Piece &piece, const QList<qint64> &edges, std::map<qsizetype, Piece> &pieces)
{
    for (qsizetype place = std::max<qsizetype>(0, std::ranges::upper_bound(edges, piece.from)
                                                      - edges.begin() - 1);
         place + 1 < edges.size() && edges[place] <= piece.to; ++place) {
        const std::optional<Piece> part = piece.within(edges[place], edges[place + 1]);
        if (!part)
            continue;
        if (const auto [known, isNew] = pieces.try_emplace(place, *part); !isNew)
            known->second.absorb(*part);
    }
}

} // namespace relaydeck
