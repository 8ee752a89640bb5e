// The history under another program's lock, and at its size limit.

#include "app/record/history.h"
#include "tests/support/files.h"
#include "tests/support/manualclock.h"
#include "tests/support/program.h"
#include "tests/support/suite.h"

#include <QDir>
#include <QSqlDatabase>
#include <QSqlQuery>

namespace relaydeck::test {

class HistoryLimitsAndLocks : public QObject
{
    Q_OBJECT

    std::optional<QTemporaryDir> m_folder;
    QString path() const { return m_folder->filePath(u"w.history.sqlite"_s); }

    /// As another program would. Returns the first value.
    QString sql(const QString &statement) const
    {
        QSqlDatabase database = QSqlDatabase::contains(u"other"_s)
                                    ? QSqlDatabase::database(u"other"_s, false)
                                    : QSqlDatabase::addDatabase(u"QSQLITE"_s, u"other"_s);
        if (!database.isOpen()) {
            database.setDatabaseName(path());
            database.open();
        }
        QSqlQuery query(database);
        if (!query.exec(statement))
            qFatal("Refused: %s", qPrintable(statement));
        return query.next() ? query.value(0).toString() : QString();
    }
    int count(const QString &condition) const
    {
        return sql(u"SELECT count(*) FROM events WHERE "_s + condition).toInt();
    }
    qint64 fileSize() const
    {
        sql(u"PRAGMA wal_checkpoint(TRUNCATE)"_s);
        return QFileInfo(path()).size();
    }

    /// One a second from 2026-03-01 on; the kind is an SQL expression of `n`.
    void fill(int events, const QString &kind) const
    {
        sql(u"WITH RECURSIVE c(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c WHERE n < %1) "
            "INSERT INTO events (time, board, kind, number, name, value, cause) "
            "SELECT 1772366400000 + n * 1000, 'Plant', %2, 1, 'Tank level', n, 'unknown' FROM c"_s
                .arg(events)
                .arg(kind));
    }
    void makeAsReleased() const
    {
        for (const QString &statement : sample(u"history-1.sql"_s).split(u'\n', Qt::SkipEmptyParts))
            sql(statement);
    }

    /// Returns the notices.
    QString prune(const HistoryLimits &limits) const
    {
        HistoryStore store({path()});
        QString notices;
        for (;;) {
            const Result<HistoryPruner::Progress> progress = store.pruner().step(limits);
            if (!progress)
                return progress.error().message;
            notices += progress->notice;
            if (!progress->hasMoreToDo)
                return notices;
        }
    }

    QString cli(const QString &arguments) const
    {
        return runShell(u"relaydeck-cli --workspace w.json %1; echo exit $?"_s.arg(arguments),
                        m_folder->path());
    }

    static Event switching(int second, const QString &value)
    {
        return {utcFromMillis(qint64(second) * 1000),
                u"Bench"_s,
                EventKind::Relay,
                1,
                u"Pump"_s,
                value};
    }

private slots:
    void init() { m_folder.emplace(); }
    void cleanup() { QSqlDatabase::removeDatabase(u"other"_s); }

    void aCommandEndsWhileTheHistoryIsLockedAndItsEventsFollow()
    {
        QCOMPARE(cli(u"add Bench --type k8090 --port sim"_s), u"exit 0\n");
        QCOMPARE(cli(u"on 1"_s), u"exit 0\n");
        sql(u"BEGIN EXCLUSIVE"_s);
        QCOMPARE(cli(u"on 2"_s), u"exit 0\n");
        VERIFY_CONTAINS(cli(u"history"_s), u"The newest events are missing here");
        sql(u"COMMIT"_s);
        QCOMPARE(cli(u"history --csv"_s).count(u",on,command-line"), 2);
        QCOMPARE(count(u"value = 'on'"_s), 2);
    }

    void spooledEventsArriveOnceAndInOrder()
    {
        HistoryStore store({path()});
        VERIFY_OK(store.append({switching(0, u"off"_s)}));
        sql(u"BEGIN EXCLUSIVE"_s);
        for (int second = 1; second <= 25; ++second)
            VERIFY_OK(store.append({switching(second, second % 2 == 1 ? u"on"_s : u"off"_s)}));
        sql(u"COMMIT"_s);
        const QDir spool(path() + u"-pending"_s);
        const QString first = spool.filePath(spool.entryList(QDir::Files).constFirst());
        const QByteArray firstBatch = contentsOf(first);

        VERIFY_OK(HistoryStore({path()}).append({switching(26, u"off"_s)}));
        put(first, firstBatch); // As if that program had been killed before it deleted the batch.
        VERIFY_OK(store.append({}));
        QCOMPARE(store.spooledBatches(), 0);
        QCOMPARE(count(u"time = (id - 1) * 1000"_s), 27);
        QCOMPARE(count(u"1"_s), 27);
        QCOMPARE(store.relayUse()->first().operations, 26);
        QCOMPARE(store.relayUse()->first().timeOn, 13s);
    }

    void aSpoolOfVersion1IsTakenInAndADamagedBatchIsReported()
    {
        QVERIFY(QDir().mkdir(path() + u"-pending"_s));
        put(path() + u"-pending/000000000001-a.json"_s, "{\"version\": 1, \"events\": [[17");
        put(path() + u"-pending/000000000002-b.json"_s,
            sample(u"history-pending-1.json"_s).toUtf8());
        const Outcome appended = HistoryStore({path()}).append({});
        VERIFY_OK(appended);
        VERIFY_CONTAINS(appended->note, u"000000000001-a.json.damaged");
        QCOMPARE(count(u"time = 1772366400000 AND name = 'Pump' AND cause = 'button'"_s), 1);
    }

    void oldReadingsAreThinnedFirst()
    {
        VERIFY_OK(HistoryStore({path()}).append({}));
        fill(30'000, u"iif(n % 100 = 0, 'relay', 'analog-in')"_s);
        QVERIFY(fileSize() > 2 * megabyte);
        QCOMPARE(prune({.size = megabyte}), u"");
        QVERIFY(fileSize() <= megabyte && fileSize() > megabyte / 2);
        QCOMPARE(count(u"kind = 'relay'"_s), 300);
        QCOMPARE(count(u"kind = 'analog-in' AND id < 600"_s), 10); // One for each minute.
        QCOMPARE(count(u"id > 25000"_s), 5000);
    }

    void switchingEventsGoLast()
    {
        VERIFY_OK(HistoryStore({path()}).append({}));
        fill(15'000, u"'relay'"_s);
        fill(15'000, u"'input'"_s);
        fill(15'000, u"'analog-in'"_s);
        QCOMPARE(prune({.size = 2 * megabyte}), u"");
        QCOMPARE(count(u"kind = 'analog-in'"_s), 0);
        QCOMPARE(count(u"kind = 'input' AND id < 15500"_s), 0);
        QCOMPARE(count(u"kind = 'input' AND id > 29000"_s), 1000);
        QCOMPARE(count(u"kind = 'relay'"_s), 15'000);

        QCOMPARE(prune({.size = megabyte}), u"");
        QCOMPARE(count(u"kind != 'relay' OR id < 1000"_s), 0);
        QCOMPARE(count(u"id > 14000"_s), 1000);
        QVERIFY(fileSize() <= megabyte);
    }

    void aRunningHistoryStaysWithinItsLimit()
    {
        ManualClock clock;
        History history(clock, {path()});
        history.setLimits(std::chrono::days(90), megabyte);
        for (int second = 0; second < 40'000; ++second)
            history.record({clock.wallTime().addSecs(second), u"Plant"_s, EventKind::AnalogInput, 1,
                            u"Tank level"_s, u"7.5"_s});
        const Reply written = history.flush();
        VERIFY_SOON(written.isFinished());
        VERIFY_SOON((clock.advance(100ms), fileSize() <= megabyte));
        QCOMPARE(history.trouble(), u"");
    }

    void aHistoryThatIsAlreadyLargerKeepsAll()
    {
        makeAsReleased();
        fill(30'000, u"'analog-in'"_s);
        const HistoryLimits limits{.defaultSize = megabyte, .mayRewrite = true};
        VERIFY_CONTAINS(prune(limits), u"its size limit was set to 100 MB instead of 1 MB");
        QCOMPARE(prune(limits), u"");
        QCOMPARE(count(u"1"_s), 30'001);
    }

    void theUserLowersTheLimitAndAReleasedHistoryGivesItsSpaceBack()
    {
        makeAsReleased();
        fill(30'000, u"'analog-in'"_s);
        QCOMPARE(cli(u"history limit"_s),
                 u"The history takes 3 MB; its limit is 500 MB.\nexit 0\n");
        VERIFY_CONTAINS(cli(u"history limit 1"_s), u"like 500 MB or 2 GB.\nexit 2");
        QCOMPARE(cli(u"history limit 1 mb"_s),
                 u"The history takes 1 MB; its limit is 1 MB.\nexit 0\n");
        QVERIFY(fileSize() <= megabyte);
        QCOMPARE(count(u"kind = 'relay'"_s), 1);
        QCOMPARE(sql(u"PRAGMA user_version"_s), u"1");
        VERIFY_CONTAINS(cli(u"history limit --json"_s), u"\"limitBytes\":1000000");
    }
};

const bool historyLimitsAndLocks = registered<HistoryLimitsAndLocks>();

} // namespace relaydeck::test

#include "historylimitsandlocks.moc"
