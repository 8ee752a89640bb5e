#include "app/record/relayuse.h"

#include "app/device/event.h"

namespace relaydeck {
namespace {

/// Moves the times since which relays are on by as much as the wall clock was stepped.
Outcome followClock(HistoryDatabase &database, const HistoryBatch &batch)
{
    const Outcome made = database.execute(
        u"CREATE TABLE IF NOT EXISTS clock (id INTEGER PRIMARY KEY, boot TEXT, booted INTEGER, latest INTEGER)"_s);
    qint64 step = 0;
    const auto measureStep = [&](const QVariantList &before) {
        // Across a restart of the computer only the wall clock is left, and is believed for a day.
        const Millis pause(batch.rows.first().first().toLongLong() - before[2].toLongLong());
        if (before[0].toString() == batch.boot.id)
            step = batch.boot.time - before[1].toLongLong();
        else if (pause < 0ms || pause > HistoryDatabase::longestPause)
            step = pause.count();
        return false;
    };
    Outcome done =
        made ? database.visitRows(u"SELECT boot, booted, latest FROM clock"_s, {}, measureStep)
             : made;
    if (done && std::abs(step) > Boot::smallestStep.count())
        done = database.execute(u"UPDATE relay_use SET since = since + ?"_s, {step});
    return done ? database.execute(u"REPLACE INTO clock VALUES (1, ?, ?, ?)"_s,
                                   {batch.boot.id, batch.boot.time, batch.rows.last().first()})
                : done;
}

} // namespace

Outcome countRelayUse(HistoryDatabase &database, const HistoryBatch &batch)
{
    if (!batch.rows.isEmpty() && !batch.boot.id.isEmpty()) {
        if (Outcome followed = followClock(database, batch); !followed)
            return followed;
    }
    QList<QVariantList> switches;
    for (const QVariantList &row : batch.rows) {
        if (row[2].toString() == keyOf(EventKind::Relay))
            switches.append({row[1], row[3], row[4], row[5].toString() == u"on", row[0]});
    }
    return database.executeForEach(
        u"INSERT INTO relay_use VALUES (?, ?, ?, 0, 0, ?, ?) ON CONFLICT DO UPDATE "
        "SET name = excluded.name, operations = operations + (is_on != excluded.is_on), "
        "on_ms = on_ms + is_on * max(0, excluded.since - since), "
        "is_on = excluded.is_on, since = excluded.since"_s,
        switches);
}

Outcome visitRelayUse(HistoryDatabase &database,
                      const std::function<bool(const QVariantList &)> &visitor)
{
    const Result<qint64> hasClock =
        database.number(u"SELECT 1 FROM sqlite_master WHERE name = 'clock'"_s);
    if (!hasClock)
        return hasClock.error();
    return database.visitRows(
        u"SELECT board, number, name, operations, on_ms + is_on * max(0, ifnull((%1), 0) - since) FROM relay_use ORDER BY board, number"_s
            .arg(*hasClock != 0 ? u"SELECT latest FROM clock" : u"SELECT max(time) FROM events"),
        {}, visitor);
}

} // namespace relaydeck
