#include "app/record/historystore.h"

#include "app/core/clock.h"

#include <QDir>

namespace relaydeck {
namespace {

constexpr auto isDiscrete = HistoryDatabase::isDiscrete;
constexpr auto columns = "board, kind, number, name, value, cause, detail"_L1;
constexpr int mostRowsInASpan = 100'000;
constexpr qsizetype mostImportsAtOnce = 20;
constexpr Millis readLockTimeout = 3s;

/// A row is the time, then `columns`.
QVariantList rowOf(const Event &event)
{
    return {event.time.toMSecsSinceEpoch(),
            event.board,
            keyOf(event.kind),
            event.number,
            event.name,
            event.value,
            keyOf(event.cause),
            event.detail};
}

Event eventOf(const QVariantList &row)
{
    return {utcFromMillis(row[0].toLongLong()),
            row[1].toString(),
            eventKindOf(row[2].toString()),
            row[3].toInt(),
            row[4].toString(),
            row[5].toString(),
            causeOf(row[6].toString()),
            row[7].toString()};
}

} // namespace

Outcome HistoryStore::append(const QList<Event> &events)
{
    QList<QVariantList> rows;
    for (const Event &event : events)
        rows.append(rowOf(event));
    QStringList batches;
    QStringList notes;
    const Outcome outcome = m_database.transact([&] {
        batches = m_spool.batches();
        for (const QString &batch : batches.mid(0, mostImportsAtOnce)) {
            if (Outcome imported = importBatch(batch, notes); !imported)
                return imported;
        }
        // Only a batch whose file is still there could be imported a second time.
        if (!batches.isEmpty()) {
            if (Outcome forgotten =
                    m_database.execute(u"DELETE FROM imported_batches WHERE instr(?, name) = 0"_s,
                                       {batches.join(u' ')});
                !forgotten)
                return forgotten;
        }
        return batches.size() > mostImportsAtOnce ? m_spool.add(rows) : insert(rows);
    });
    if (!outcome)
        return m_database.wasLocked() ? m_spool.add(rows) : outcome;
    m_spool.remove(batches.mid(0, mostImportsAtOnce));
    return Done{notes.join(u'\n')};
}

Outcome HistoryStore::importBatch(const QString &batch, QStringList &notes)
{
    // A program may be killed after its commit and before it has deleted the batch.
    const Outcome made = m_database.execute(
        u"CREATE TABLE IF NOT EXISTS imported_batches (name TEXT PRIMARY KEY)"_s);
    const Result<qint64> isNew =
        made ? m_database.number(u"INSERT OR IGNORE INTO imported_batches VALUES (?) RETURNING 1"_s,
                                 {batch})
             : made.error();
    if (!isNew || *isNew == 0)
        return isNew ? Outcome(Done()) : isNew.error();
    const Result<QList<QVariantList>> rows = m_spool.read(batch);
    if (!rows)
        notes.append(rows.error().message);
    return rows ? insert(*rows) : Done();
}

Outcome HistoryStore::insert(const QList<QVariantList> &rows)
{
    if (Outcome inserted = m_database.executeForEach(
            u"INSERT INTO events (time, %1) VALUES (?, ?, ?, ?, ?, ?, ?, ?)"_s.arg(columns), rows);
        !inserted)
        return inserted;
    // Kept apart from the events, so that the counts outlive the limits of age and size.
    QList<QVariantList> switches;
    for (const QVariantList &row : rows) {
        if (row[2].toString() != keyOf(EventKind::Relay))
            continue;
        const Event event = eventOf(row);
        switches.append({event.board, event.number, event.name, event.value == u"on", row[0]});
    }
    return m_database.executeForEach(
        u"INSERT INTO relay_use VALUES (?, ?, ?, 0, 0, ?, ?) ON CONFLICT DO UPDATE "
        "SET name = excluded.name, operations = operations + (is_on != excluded.is_on), "
        "on_ms = on_ms + is_on * max(0, excluded.since - since), "
        "is_on = excluded.is_on, since = excluded.since"_s,
        switches);
}

Outcome HistoryStore::visitSince(const QDateTime &time, const QString &board,
                                 const std::function<bool(const Event &)> &visitor)
{
    if (Outcome opened = m_database.open(readLockTimeout); !opened)
        return opened;
    return m_database.visitRows(
        u"SELECT time, %1 FROM events WHERE time >= ? AND (? OR board = ?) ORDER BY time, id"_s.arg(
            columns),
        {time.toMSecsSinceEpoch(), board.isEmpty(), board},
        [&visitor](const QVariantList &row) { return visitor(eventOf(row)); });
}

Result<QList<Event>> HistoryStore::span(const QDateTime &from, const QDateTime &to, int points)
{
    if (const Outcome opened = m_database.open(readLockTimeout); !opened)
        return opened.error();
    const qint64 start = from.toMSecsSinceEpoch();
    const qint64 end = to.toMSecsSinceEpoch();
    const QString latest =
        u"SELECT max(time), %1, id FROM (SELECT * FROM events WHERE %2 AND time < %3 ORDER BY time DESC LIMIT 5000) GROUP BY board, kind, number"_s;
    const QString measured = u"number > 0 AND NOT "_s + isDiscrete;
    const QStringList statements{
        latest.arg(columns, isDiscrete).arg(start),
        latest.arg(columns, measured).arg(start),
        u"SELECT time, %1, id FROM events WHERE %2 AND time BETWEEN %3 AND %4 ORDER BY time DESC LIMIT %5"_s
            .arg(columns, isDiscrete)
            .arg(start)
            .arg(end)
            .arg(mostRowsInASpan),
        u"SELECT max(time), %1, id FROM events WHERE %2 AND time BETWEEN %3 AND %4 GROUP BY board, kind, number, time / %5 LIMIT %6"_s
            .arg(columns, measured)
            .arg(start)
            .arg(end)
            .arg(std::max<qint64>(1, (end - start) / points))
            .arg(mostRowsInASpan),
    };
    QMap<std::pair<qint64, qint64>, Event> ordered;
    for (const QString &statement : statements) {
        const Outcome read =
            m_database.visitRows(statement, {}, [&ordered](const QVariantList &row) {
                ordered.insert({row[0].toLongLong(), row[8].toLongLong()}, eventOf(row));
                return true;
            });
        if (!read)
            return read.error();
    }
    return ordered.values();
}

Result<QList<RelayUse>> HistoryStore::relayUse()
{
    if (const Outcome opened = m_database.open(readLockTimeout); !opened)
        return opened.error();
    QList<RelayUse> use;
    // A relay that is still on counts up to the latest event of all.
    const Outcome read = m_database.visitRows(
        u"SELECT board, number, name, operations, on_ms + is_on * max(0, ifnull((SELECT max(time) FROM events), 0) - since) FROM relay_use ORDER BY board, number"_s,
        {}, [&use](const QVariantList &row) {
            use.append({row[0].toString(), row[1].toInt(), row[2].toString(), row[3].toLongLong(),
                        Millis(row[4].toLongLong())});
            return true;
        });
    return read ? Result(use) : read.error();
}

QString historyPathFor(const QString &workspacePath)
{
    const QFileInfo info(workspacePath);
    return info.dir().filePath(info.completeBaseName() + u".history.sqlite"_s);
}

} // namespace relaydeck
