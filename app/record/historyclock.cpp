#include "app/record/historyclock.h"

#include "app/record/slicer.h"

namespace relaydeck {
namespace {

Outcome insertMark(HistoryDatabase &database, QLatin1StringView mark, qint64 time,
                   const QVariant &name = {})
{
    return database.execute(
        u"INSERT INTO events (time, board, kind, number, name, value) VALUES (?, '', 'link', 0, ?, ?)"_s,
        {time, name, QString(mark)});
}

} // namespace

Outcome followClock(HistoryDatabase &database, const HistoryBatch &batch)
{
    if (batch.boot.id.isEmpty() || (batch.rows.isEmpty() && !batch.now))
        return Done();
    const qint64 first = batch.rows.isEmpty() ? *batch.now : batch.rows.first()[0].toLongLong();
    const qint64 last = batch.rows.isEmpty() ? *batch.now : batch.rows.last()[0].toLongLong();
    qint64 step = 0;
    bool isSameBoot = false;
    const auto measureStep = [&](const QVariantList &before) {
        // Across a restart of the computer only the wall clock is left, and is believed for a day.
        const Millis pause(first - before[2].toLongLong());
        isSameBoot = before[0].toString() == batch.boot.id;
        if (isSameBoot)
            step = batch.boot.time - before[1].toLongLong();
        else if (pause < 0ms || pause > HistoryDatabase::longestPause)
            step = pause.count();
        return false;
    };
    Outcome done = database.execute(
        u"CREATE TABLE IF NOT EXISTS clock (id INTEGER PRIMARY KEY, boot TEXT, booted INTEGER, latest INTEGER)"_s);
    if (done)
        done = database.visitRows(u"SELECT boot, booted, latest FROM clock"_s, {}, measureStep);
    if (done && std::abs(step) > Boot::smallestStep.count()) {
        done = database.execute(u"UPDATE relay_use SET since = since + ?"_s, {step});
        if (done && isSameBoot)
            done = insertMark(database, Slicer::oldTimeMark, first - step, first);
        if (done && isSameBoot)
            done = insertMark(database, Slicer::newTimeMark, first);
    }
    return done ? database.execute(u"REPLACE INTO clock VALUES (1, ?, ?, ?)"_s,
                                   {batch.boot.id, batch.boot.time, last})
                : done;
}

Outcome markStop(HistoryDatabase &database)
{
    const Result<qint64> until = watchedUntil(database);
    if (!until || *until == 0)
        return until ? Outcome(Done()) : until.error();
    return insertMark(database, Slicer::stoppedMark, *until);
}

Result<qint64> watchedUntil(HistoryDatabase &database)
{
    const Result<bool> hasClock = database.hasTable(u"clock"_s);
    if (!hasClock)
        return hasClock.error();
    return database.number(*hasClock ? u"SELECT latest FROM clock"_s
                                     : u"SELECT max(time) FROM events"_s);
}

} // namespace relaydeck
