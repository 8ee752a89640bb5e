#include "app/record/historystore.h"

#include "app/record/eventrows.h"
#include "app/record/historyclock.h"
#include "app/record/relayuse.h"

namespace relaydeck {
namespace {

constexpr auto isDiscrete = HistoryDatabase::isDiscrete;
/// So that a search which finds little does not hold up the recording.
constexpr int mostRowsForAPage = 20'000;
constexpr int mostRowsInASpan = 100'000;
constexpr qsizetype mostImportsAtOnce = 20;
constexpr Millis readLockTimeout = 3s;

template <typename Enum>
QStringList keysOfAll(const QList<Enum> &values)
{
    QStringList keys;
    for (const Enum value : values)
        keys.append(keyOf(value));
    return keys;
}

} // namespace

Event HistoryStore::eventOf(const QVariantList &row) const
{
    Event event = eventOfRow(row);
    const HistoryBoards::Naming board = m_boards.boardOf(event.board);
    event.board = board.name;
    event.boardId = board.id;
    return event;
}

Outcome HistoryStore::append(const QList<Event> &events, const Boot &boot,
                             std::optional<qint64> now)
{
    HistoryBatch fresh{.boot = boot, .now = now};
    for (const Event &event : events)
        fresh.rows.append(rowOf(event));
    QStringList batches;
    QStringList notes;
    const Outcome outcome = m_database.transact([&] {
        if (Outcome named = m_boards.store(); !named)
            return named;
        if (Outcome marked = now && !m_isWatching ? markStop(m_database) : Done(); !marked)
            return marked;
        batches = m_spool.batches();
        for (const QString &batch : batches.mid(0, mostImportsAtOnce)) {
            if (Outcome imported = importBatch(batch, notes); !imported)
                return imported;
        }
        // Forget the imported batches whose files are gone: they cannot be imported again.
        if (!batches.isEmpty()) {
            if (Outcome forgotten =
                    m_database.execute(u"DELETE FROM imported_batches WHERE instr(?, name) = 0"_s,
                                       {batches.join(u' ')});
                !forgotten)
                return forgotten;
        }
        return batches.size() > mostImportsAtOnce ? m_spool.add(fresh) : insert(fresh);
    });
    if (!outcome) {
        const Outcome spooled = m_database.wasLocked() ? m_spool.add(fresh) : outcome;
        m_isWatching = m_isWatching && spooled;
        return spooled;
    }
    m_isWatching = m_isWatching || now;
    m_spool.remove(batches.mid(0, mostImportsAtOnce));
    return Done{notes.join(u'\n')};
}

Outcome HistoryStore::importBatch(const QString &batch, QStringList &notes)
{
    // Note the batch as imported: a program may be killed between its commit and deleting the file.
    const Outcome made = m_database.execute(
        u"CREATE TABLE IF NOT EXISTS imported_batches (name TEXT PRIMARY KEY)"_s);
    const Result<qint64> isNew =
        made ? m_database.number(u"INSERT OR IGNORE INTO imported_batches VALUES (?) RETURNING 1"_s,
                                 {batch})
             : made.error();
    if (!isNew || *isNew == 0)
        return isNew ? Outcome(Done()) : isNew.error();
    const Result<HistoryBatch> spooled = m_spool.read(batch);
    if (!spooled)
        notes.append(spooled.error().message);
    return spooled ? insert(*spooled) : Done();
}

Outcome HistoryStore::insert(HistoryBatch batch)
{
    for (QVariantList &row : batch.rows) {
        const QString id = row.takeLast().toString();
        const Result<QString> label = m_boards.labelOf({id, row[1].toString()});
        if (!label)
            return label.error();
        row[1] = *label;
    }
    Outcome outcome = followClock(m_database, batch);
    if (outcome)
        outcome = m_database.insert(u"events (time, %1)"_s.arg(eventColumns), batch.rows);
    return outcome ? countRelayUse(m_database, batch) : outcome;
}

Outcome HistoryStore::openForReading()
{
    const Outcome opened = m_database.open(readLockTimeout);
    return opened ? m_boards.load() : opened;
}

QString HistoryStore::takeInSpool()
{
    // Opening may inherit a spool. If it fails, the reader's own try says why.
    if (!m_database.open(readLockTimeout))
        return {};
    QStringList notes;
    // The loop is bounded, since batches in a read-only folder are never removed.
    for (qsizetype left = spooledBatches(); left > 0 && spooledBatches() > 0; --left) {
        const Outcome imported = append({});
        if (!imported || wasLocked()) {
            notes.append(Text::tr("The newest events are missing here: they wait until the history "
                                  "can be written again."));
            break;
        }
        notes.append(imported->note);
    }
    notes.removeAll(QString());
    return notes.join(u'\n');
}

Result<HistoryPage> HistoryStore::page(const HistoryQuery &query)
{
    HistoryPage page{.note = query.afterRow == 0 ? takeInSpool() : QString()};
    if (const Outcome opened = openForReading(); !opened)
        return opened.error();
    const EventFilter &filter = query.filter;
    QStringList conditions{u"time BETWEEN ? AND ?"_s, u"NOT "_s + isMarkRow};
    QVariantList values{filter.fromTime,
                        filter.toTime.value_or(std::numeric_limits<qint64>::max())};
    const auto require = [&](const QString &condition, const QVariantList &own) {
        conditions.append(condition);
        values += own;
    };
    const auto requireOneOf = [&](const QString &column, const QStringList &keys) {
        require(u"%1 IN (%2)"_s.arg(column, QStringList(keys.size(), u"?"_s).join(u',')),
                QVariant(keys).toList());
    };
    if (query.afterRow != 0)
        require(query.isNewestFirst ? u"(time < ? OR id < ?)"_s : u"(time > ? OR id > ?)"_s,
                {values.at(query.isNewestFirst ? 1 : 0), query.afterRow});
    if (!filter.board.isEmpty())
        requireOneOf(u"board"_s, m_boards.labelsOf(filter.board));
    if (filter.number != 0)
        require(u"number = ?"_s, {filter.number});
    if (!filter.kinds.isEmpty())
        requireOneOf(u"kind"_s, keysOfAll(filter.kinds));
    if (!filter.causes.isEmpty())
        requireOneOf(u"cause"_s, keysOfAll(filter.causes));

    int visited = 0;
    const Outcome read = m_database.visitRows(
        u"SELECT time, %1, id FROM events WHERE %2 ORDER BY time %3, id %3"_s.arg(
            eventColumns, conditions.join(u" AND "), query.isNewestFirst ? u"DESC" : u"ASC"),
        values, [&](const QVariantList &row) {
            if (const Event event = eventOf(row); filter.matches(event))
                page.events.append(event);
            if (page.events.size() < query.pageSize && ++visited < mostRowsForAPage)
                return true;
            HistoryQuery &next = page.next.emplace(query);
            (query.isNewestFirst ? next.filter.toTime.emplace() : next.filter.fromTime) =
                row[0].toLongLong();
            next.afterRow = row[8].toLongLong();
            return false;
        });
    return read ? Result(page) : read.error();
}

Result<QList<Event>> HistoryStore::span(const QDateTime &from, const QDateTime &to, int points)
{
    if (const Outcome opened = openForReading(); !opened)
        return opened.error();
    const qint64 start = from.toMSecsSinceEpoch();
    const qint64 end = to.toMSecsSinceEpoch();
    const QString latest =
        u"SELECT max(time), %1, id FROM (SELECT * FROM events WHERE %2 AND time < %3 ORDER BY time DESC LIMIT 5000) GROUP BY board, kind, number"_s;
    const QString measured = u"number > 0 AND NOT "_s + isDiscrete;
    const QStringList statements{
        latest.arg(eventColumns, isDiscrete).arg(start),
        latest.arg(eventColumns, measured).arg(start),
        u"SELECT time, %1, id FROM events WHERE %2 AND time BETWEEN %3 AND %4 ORDER BY time DESC LIMIT %5"_s
            .arg(eventColumns, isDiscrete)
            .arg(start)
            .arg(end)
            .arg(mostRowsInASpan),
        u"SELECT max(time), %1, id FROM events WHERE %2 AND time BETWEEN %3 AND %4 GROUP BY board, kind, number, time / %5 LIMIT %6"_s
            .arg(eventColumns, measured)
            .arg(start)
            .arg(end)
            .arg(std::max<qint64>(1, (end - start) / points))
            .arg(mostRowsInASpan),
    };
    QMap<std::pair<qint64, qint64>, Event> ordered;
    for (const QString &statement : statements) {
        const Outcome read =
            m_database.visitRows(statement, {}, [this, &ordered](const QVariantList &row) {
                if (!row[1].toString().isEmpty() && (row[2] != u"link"_s || row[3] == 0))
                    ordered.insert({row[0].toLongLong(), row[8].toLongLong()}, eventOf(row));
                return true;
            });
        if (!read)
            return read.error();
    }
    return ordered.values();
}

std::optional<Result<ChartData>> HistoryStore::chart(const ChartQuery &query, const QTimeZone &zone,
                                                     std::optional<qint64> now)
{
    const QString missing = takeInSpool();
    const Outcome isOpen = openForReading();
    const Result<bool> areUpToDate = isOpen ? m_summaries.areUpToDate() : isOpen.error();
    if (!areUpToDate)
        return areUpToDate.error();
    Result<bool> hasMore = false;
    Outcome summarised =
        spooledBatches() > 0 && !missing.isEmpty() ? Outcome(Error::badInput(missing)) : Done();
    if (!*areUpToDate)
        summarised = m_database.transact([&]() -> Outcome {
            hasMore = m_summaries.step(HourGrid(zone));
            return hasMore ? Outcome(Done()) : hasMore.error();
        });
    if (summarised && *hasMore)
        return std::nullopt;
    if (const Outcome opened = openForReading(); !opened)
        return opened.error();
    Result<qint64> until = now ? Result(*now) : watchedUntil(m_database);
    if (!summarised)
        until = m_summaries.reachedTime();
    Result<ChartData> data =
        until ? ChartReader(m_database, m_summaries, m_boards, zone).read(query, *until)
              : until.error();
    if (!summarised && !data)
        return summarised.error();
    if (data)
        data->trouble = summarised ? QString() : summarised.error().message;
    return data;
}

Result<QList<RelayUse>> HistoryStore::relayUse()
{
    takeInSpool();
    if (const Outcome opened = openForReading(); !opened)
        return opened.error();
    QList<RelayUse> use;
    const Outcome read = visitRelayUse(m_database, [this, &use](const QVariantList &row) {
        use.append({m_boards.boardOf(row[0].toString()).name, row[1].toInt(), row[2].toString(),
                    row[3].toLongLong(), Millis(row[4].toLongLong())});
        return true;
    });
    return read ? Result(use) : read.error();
}

} // namespace relaydeck
