#include "app/record/historypruner.h"

namespace relaydeck {
namespace {

constexpr int rowsInAStep = 2000;
/// A little more than a gauge's row of the table `hours` takes.
constexpr int bytesOfAnHour = 70;
constexpr qint64 limitStep = 100 * megabyte;

/// One pass over the events, from the oldest to the newest, that deletes some.
struct Stage {
    /// Key of the row in the table `pruning` that stores the event id this pass has reached.
    QLatin1StringView key;
    QLatin1StringView condition;
    /// The last event of each channel in each such interval stays. Zero keeps none.
    Millis keepOnePer = 0ms;
};

constexpr auto isReading = "kind IN ('analog-in', 'frequency', 'temperature')"_L1;

/// A stage gets its turn only when all before it have reached the newest event.
constexpr Stage stages[] = {
    {"readings-by-minute"_L1, isReading, 1min},
    {"readings-by-hour"_L1, isReading, 1h},
    {"readings"_L1, isReading},
    {"all-but-switching"_L1, "kind NOT IN ('relay', 'analog-out')"_L1},
    {"switching"_L1, "1"_L1},
};

QString deletionFor(const Stage &stage, qint64 after, qint64 upTo)
{
    const QString rows =
        u"FROM events WHERE id > %1 AND id <= %2 AND %3"_s.arg(after).arg(upTo).arg(
            stage.condition);
    if (stage.keepOnePer == 0ms)
        return u"DELETE "_s + rows;
    return u"DELETE %1 AND id NOT IN (SELECT max(id) %1 GROUP BY board, kind, number, time / %2)"_s
        .arg(rows)
        .arg(stage.keepOnePer.count());
}

} // namespace

Result<HistoryPruner::Progress> HistoryPruner::step(const HistoryLimits &limits)
{
    Progress progress;
    Outcome outcome = m_database.transact([&] { return prune(limits, progress); });
    if (outcome && m_wantsRewrite && limits.mayRewrite && !std::exchange(m_hasTriedRewrite, true))
        outcome = rewrite();
    return outcome ? Result(progress) : outcome.error();
}

Result<HistorySize> HistoryPruner::size(const HistoryLimits &limits)
{
    const Outcome opened = m_database.open(3s);
    return opened ? measure(limits) : opened.error();
}

Result<HistorySize> HistoryPruner::measure(const HistoryLimits &limits)
{
    const Result<qint64> bytes = m_database.number(
        u"SELECT page_count * page_size FROM pragma_page_count, pragma_page_size"_s);
    const Result<bool> hasTable = m_database.hasTable(u"pruning"_s);
    Result<qint64> stored = hasTable ? Result<qint64>(0) : hasTable.error();
    if (hasTable && *hasTable)
        stored = m_database.number(u"SELECT value FROM pruning WHERE key = 'default-limit'"_s);
    if (!bytes || !stored)
        return (bytes ? stored : bytes).error();
    if (*stored != 0)
        return HistorySize{*bytes, *stored};
    // A history that predates the size limit loses no events: its limit leaves room to grow.
    const qint64 above = (*bytes + *bytes / 4 + limitStep - 1) / limitStep * limitStep;
    return HistorySize{*bytes, *bytes > limits.defaultSize ? above : limits.defaultSize};
}

Outcome HistoryPruner::prune(const HistoryLimits &limits, Progress &progress)
{
    if (Outcome made = m_database.execute(
            u"CREATE TABLE IF NOT EXISTS pruning (key TEXT PRIMARY KEY, value INTEGER)"_s);
        !made)
        return made;
    const Result<HistorySize> size = measure(limits);
    if (!size)
        return size.error();
    const Result<qint64> isFirstTime = m_database.number(
        u"INSERT OR IGNORE INTO pruning VALUES ('default-limit', ?) RETURNING 1"_s,
        {size->defaultLimit});
    const Result<qint64> unused = m_database.number(
        u"SELECT freelist_count * page_size FROM pragma_freelist_count, pragma_page_size"_s);
    if (!isFirstTime || !unused)
        return (isFirstTime ? unused : isFirstTime).error();
    if (*isFirstTime != 0 && !limits.size && size->defaultLimit > limits.defaultSize)
        progress.notice = Text::tr("The history already takes %1, so its size limit was set to %2 "
                                   "instead of %3. Nothing was deleted.")
                              .arg(formatFileSize(size->bytes), formatFileSize(size->defaultLimit),
                                   formatFileSize(limits.defaultSize));

    const qint64 limit = limits.size.value_or(size->defaultLimit);
    const Result<qint64> summaries =
        m_database.number(u"SELECT value FROM pruning WHERE key = 'bytes:hours'"_s);
    if (!summaries)
        return summaries.error();
    const qint64 bytes = size->bytes - *summaries;
    m_shrinking = bytes - *unused > (m_shrinking ? limit - limit / 10 : limit);
    m_hasMeasuredSummaries = m_hasMeasuredSummaries && m_shrinking;
    Result<bool> hasMore = hasAged(limits) || m_shrinking ? m_summaries.step(limits.hours) : false;
    if (hasMore && !*hasMore && hasAged(limits))
        hasMore = deleteOld(limits);
    if (hasMore && !*hasMore && m_shrinking)
        hasMore = std::exchange(m_hasMeasuredSummaries, true) ? thinOrDelete() : measureSummaries();
    if (!hasMore)
        return hasMore.error();
    progress.hasMoreToDo = *hasMore;
    m_wantsRewrite = !*hasMore && bytes > limit && *unused > 0;
    // SQLite reuses the ids of deleted newest rows, so no stage may stay beyond the highest id.
    return m_database.execute(
        u"UPDATE pruning SET value = (%1) WHERE key != 'default-limit' AND key NOT LIKE '%:%' AND value > (%1)"_s
            .arg(u"SELECT ifnull(max(id), 0) FROM events"));
}

// Walks back from now. A long pause between two events adds nothing to the age of those before it,
// and a margin of one such pause covers the shorter jumps of the clock.
Result<qint64> HistoryPruner::oldestToKeep(const HistoryLimits &limits)
{
    constexpr qint64 pause = HistoryDatabase::longestPause.count();
    qint64 reached = limits.now.toMSecsSinceEpoch();
    qint64 left = Millis(limits.age).count() + pause;
    while (left > 0) {
        const Result<qint64> earlier = m_database.number(
            u"SELECT ifnull((SELECT min(time) FROM events WHERE time >= %1 AND time < %2), (SELECT max(time) FROM events WHERE time < %1))"_s
                .arg(reached - pause)
                .arg(reached));
        if (!earlier || *earlier <= 0)
            return earlier;
        left -= reached - *earlier <= pause ? reached - *earlier : 0;
        reached = *earlier;
    }
    return reached - left;
}

bool HistoryPruner::hasAged(const HistoryLimits &limits) const
{
    return limits.now.isValid() && m_forgotten != std::pair(limits.now, limits.age);
}

Result<qint64> HistoryPruner::thinnedUntil(HistoryDatabase &database, bool isMeasured)
{
    return database.number(
        u"SELECT max(value) FROM pruning WHERE key LIKE 'time:%' AND (? OR key NOT LIKE 'time:readings%')"_s,
        {isMeasured});
}

Result<bool> HistoryPruner::deleteOld(const HistoryLimits &limits)
{
    const Result<qint64> oldest = oldestToKeep(limits);
    const Outcome deleted =
        !oldest
            ? oldest.error()
            : m_database.execute(
                  u"DELETE FROM events WHERE id IN (SELECT id FROM events WHERE time < ? ORDER BY time LIMIT ?)"_s,
                  {*oldest, rowsInAStep});
    const Result<qint64> count =
        deleted ? m_database.number(u"SELECT changes()"_s) : deleted.error();
    if (!count)
        return count.error();
    if (*count == 0)
        m_forgotten = {limits.now, limits.age};
    const Outcome done =
        *count == 0
            ? m_summaries.forgetBeyondTenYears()
            : m_database.execute(u"REPLACE INTO pruning VALUES ('time:age', ?)"_s, {*oldest});
    return done ? Result(*count > 0) : done.error();
}

// They do not count towards the limit, or in time they would leave no room for any event.
Result<bool> HistoryPruner::measureSummaries()
{
    const Outcome stored = m_database.execute(
        u"REPLACE INTO pruning SELECT 'bytes:hours', count(*) * ? FROM hours"_s, {bytesOfAnHour});
    return stored ? Result(true) : stored.error();
}

Result<bool> HistoryPruner::thinOrDelete()
{
    for (const Stage &stage : stages) {
        const QString key = stage.key;
        const Result<qint64> reached =
            m_database.number(u"SELECT value FROM pruning WHERE key = ?"_s, {key});
        const Result<qint64> last =
            !reached
                ? reached
                : m_database.number(
                      u"SELECT max(id) FROM (SELECT id FROM events WHERE id > ? ORDER BY id LIMIT ?)"_s,
                      {*reached, rowsInAStep});
        if (!last)
            return last.error();
        if (*last == 0)
            continue;
        Outcome done = m_database.execute(
            u"REPLACE INTO pruning SELECT 'time:' || ?, time FROM events WHERE id = ?"_s,
            {key, *last});
        if (done)
            done = m_database.execute(deletionFor(stage, *reached, *last));
        if (done)
            done = m_database.execute(u"REPLACE INTO pruning VALUES (?, ?)"_s, {key, *last});
        return done ? Result(true) : done.error();
    }
    return false;
}

// A file made without auto_vacuum keeps the pages of deleted rows until it is written anew.
Outcome HistoryPruner::rewrite()
{
    for (const QString &statement :
         {u"PRAGMA auto_vacuum = FULL"_s, u"VACUUM"_s, u"PRAGMA wal_checkpoint(TRUNCATE)"_s}) {
        if (Outcome done = m_database.execute(statement); !done) {
            m_hasTriedRewrite = !m_database.wasLocked();
            return done;
        }
    }
    return Done();
}

} // namespace relaydeck
