#include "app/record/relayuse.h"

#include "app/device/event.h"
#include "app/record/historyclock.h"

namespace relaydeck {
Outcome countRelayUse(HistoryDatabase &database, const HistoryBatch &batch)
{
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
    const Result<qint64> until = watchedUntil(database);
    if (!until)
        return until.error();
    return database.visitRows(
        u"SELECT board, number, name, operations, on_ms + is_on * max(0, ? - since) FROM relay_use ORDER BY board, number"_s,
        {*until}, visitor);
}

} // namespace relaydeck
