// Histories of earlier releases get their summaries, through the real programs.

#include "tests/support/released.h"
#include "tests/support/site.h"

#include <QSqlDatabase>
#include <QSqlQuery>

#include <csignal>
#include <sys/resource.h>

namespace relaydeck::test {

class Summarising : public QObject
{
    Q_OBJECT

    static constexpr int eventCount = 201'600;
    std::optional<ReleasedFiles> m_files;

    /// As another program would. Returns the first value.
    qint64 sql(const QString &statement) const
    {
        qint64 value = 0;
        {
            QSqlDatabase database = QSqlDatabase::addDatabase(u"QSQLITE"_s, u"other"_s);
            database.setDatabaseName(m_files->path(u"bench.history.sqlite"_s));
            database.open();
            QSqlQuery query(statement, database);
            value = query.next() ? query.value(0).toLongLong() : 0;
        }
        QSqlDatabase::removeDatabase(u"other"_s);
        return value;
    }
    qint64 reached() const { return sql(u"SELECT value FROM pruning WHERE key = 'summarised'"_s); }
    qint64 oldEvents() const { return sql(u"SELECT count(*) FROM events WHERE board = 'Old'"_s); }

    /// Seven days up to the first of March, with a relay that is on for 3 s in each 6.
    void addAWeek()
    {
        m_files.emplace(u"release-0.1"_s);
        sql(u"WITH RECURSIVE c(n) AS (SELECT 0 UNION ALL SELECT n + 1 FROM c WHERE n < %1) "
            "INSERT INTO events (time, board, kind, number, value, cause) "
            "SELECT 1771718400000 + n * 3000, 'Old', 'relay', 1, iif(n % 2, 'off', 'on'), 'rule' FROM c"_s
                .arg(eventCount - 1));
    }
    void verifyTheWeekIsWhole() const
    {
        const QString days =
            m_files->shell(u"TZ=UTC cli history --use --daily --csv --board Old"_s);
        QCOMPARE(days.count(u",Old,1,Relay 1,43200000,28800,12.00,14400\n"), 7);
        QCOMPARE(oldEvents(), eventCount);
    }

private slots:
    // The times are those between the rows of each sample's history.csv.
    void aReleasedHistoryHasItsDays_data()
    {
        QTest::addColumn<QString>("release");
        QTest::addColumn<QString>("day");
        QTest::newRow("0.1") << "release-0.1"
                             << "\"date\":\"2026-12-22\",\"name\":\"Pump\",\"number\":1,\"onMs\":"
                                "13,\"operations\":1}";
        QTest::newRow("0.2") << "release-0.2"
                             << "\"date\":\"2026-12-31\",\"name\":\"Pump\",\"number\":1,\"onMs\":"
                                "320,\"operations\":2}";
    }
    void aReleasedHistoryHasItsDays()
    {
        QFETCH(QString, release);
        QFETCH(QString, day);
        m_files.emplace(release);
        VERIFY_CONTAINS(m_files->shell(u"TZ=UTC cli history --use --daily --json"_s),
                        u"{\"days\":[{\"board\":\"Bench\","_s + day);
        QCOMPARE(m_files->shell(u"cli history --csv"_s), sample(release + u"/history.csv"_s));
    }

    void killsLoseAndDoubleNothingAndSwitchingDoesNotWait()
    {
        addAWeek();
        for (int kills = 0; kills < 3; ++kills) {
            const qint64 before = reached();
            Program serve(u"relaydeck-cli"_s,
                          {u"--workspace"_s, m_files->path(u"bench.json"_s), u"serve"_s});
            VERIFY_SOON(reached() > before);
            if (kills == 0)
                QCOMPARE(m_files->shell(u"cli on Pump; cli off Pump"_s), u"");
            serve.sendSignal(SIGKILL);
            QCOMPARE(serve.finish(), -1);
            QVERIFY(reached() < eventCount);
        }
        m_files->shell(u"cli quit"_s);
        verifyTheWeekIsWhole();
    }

    void aFullDiskIsNamedAndLosesNothing()
    {
        addAWeek();
        const QString said = m_files->shell(
            u"trap '' XFSZ; ulimit -f 200; cli history --use --daily; echo exit $?; cli on Pump 2>/dev/null; echo exit $?"_s);
        VERIFY_CONTAINS(said, u"free some space");
        QVERIFY2(said.endsWith(u"exit 2\nexit 0\n"), qPrintable(said));
        QVERIFY(reached() < eventCount);
        verifyTheWeekIsWhole();
    }

    void anOffThatAFullDiskHasSwallowedEndsTheTimeOn()
    {
        Site site;
        const auto timeOn = [&site] {
            const auto data = site.ask(
                request::ReadChart{{{{u"a"_s, ChannelId::relay(0)}}, 0, qint64(1) << 42, 24h}});
            return std::chrono::floor<std::chrono::minutes>(
                data->series.first().figures().timeOn());
        };
        VERIFY_OK(site.run(u"on 1"_s));
        site.clock.advance(11min);
        rlimit limit{};
        getrlimit(RLIMIT_FSIZE, &limit);
        const rlimit full{1, limit.rlim_max};
        const auto handler = std::signal(SIGXFSZ, SIG_IGN);
        setrlimit(RLIMIT_FSIZE, &full);
        const Outcome switched = site.run(u"off 1"_s);
        site.clock.advance(1s);
        setrlimit(RLIMIT_FSIZE, &limit);
        std::ignore = std::signal(SIGXFSZ, handler);
        VERIFY_OK(switched);
        site.clock.advance(30min);
        QCOMPARE(timeOn(), 10min);
    }

    void aRelayThatIsNotKnownAfterARestartIsAGap()
    {
        Site site({{.name = u"A"_s, .type = u"bv4111"_s, .faults = {u"firmware-2012"_s}}});
        VERIFY_OK(site.run(u"on 1"_s));
        site.clock.advance(6min);
        site.restart();
        site.clock.advance(30min);
        const auto data = site.ask(
            request::ReadChart{{{{u"a"_s, ChannelId::relay(0)}}, 0, qint64(1) << 42, 24h}});
        QVERIFY(!site.serve().findBoard(u"a"_s)->state().relay(0).isKnown());
        QVERIFY(data->series.first().figures().timeOn() < 7min);
        QVERIFY(site.ask(request::ReadEvents{{{.number = 1, .kinds = {EventKind::Link}}}})
                    ->events.isEmpty());
    }

    void theDaysAreLocalWhoeverSummarisesThem()
    {
        addAWeek();
        const QString days = m_files->shell(
            u"export TZ=Asia/Kolkata; cli history limit 1MB; cli history --use --daily --csv"_s);
        VERIFY_CONTAINS(days, u"2026-02-22,Old,1,Relay 1,33300000,");
    }

    void theDaysCanBeReadUnderAnotherProgramsLock()
    {
        m_files.emplace(u"release-0.2"_s);
        const QString days = m_files->shell(u"cli history --use --daily"_s);
        {
            QSqlDatabase database = QSqlDatabase::addDatabase(u"QSQLITE"_s, u"other"_s);
            database.setDatabaseName(m_files->path(u"bench.history.sqlite"_s));
            QVERIFY(database.open() && QSqlQuery(database).exec(u"BEGIN IMMEDIATE"_s));
            QCOMPARE(m_files->shell(u"cli history --use --daily"_s), days);
        }
        QSqlDatabase::removeDatabase(u"other"_s);
    }

    void theDaysOutliveTheirEventsAndHaveThePresentNames()
    {
        addAWeek();
        QCOMPARE(
            m_files->shell(
                u"cli pulse Pump 100ms; cli rename Pump '=Well'; cli history limit 1MB >/dev/null"_s),
            u"");
        QVERIFY(oldEvents() < eventCount / 10);
        const QString days = m_files->shell(u"TZ=UTC cli history --use --daily --csv"_s);
        QVERIFY(days.startsWith(u"date,board,number,name,onMs,operations,hoursOn,starts\n2026-02-"
                                u"22,Old,1,Relay 1,43200000,28800,12.00,14400\n"));
        VERIFY_CONTAINS(days, u",Bench,1,'=Well,");
        const QString today = m_files->shell(u"cli history --use --daily --since 1h"_s);
        VERIFY_CONTAINS(today, u"1 =Well");
        QVERIFY(!today.contains(u"Old"));
        VERIFY_CONTAINS(m_files->shell(u"cli history --use --daily --since soon; echo $?"_s),
                        u"\n2\n");
    }
};

const bool summarising = registered<Summarising>();

} // namespace relaydeck::test

#include "summarising.moc"
