// The history and traces.

#include "app/record/eventtables.h"
#include "app/record/traces.h"
#include "tests/support/files.h"
#include "tests/support/program.h"
#include "tests/support/rig.h"
#include "tests/support/suite.h"

#include <QSqlDatabase>
#include <QSqlQuery>

#include <csignal>

namespace relaydeck::test {

class Records : public QObject
{
    Q_OBJECT

    static QStringList valuesIn(const QString &path)
    {
        const Result<HistoryPage> page = HistoryStore({path}).page({});
        if (!page)
            return {page.error().message};
        QStringList values;
        for (const Event &event : page->events)
            values.append(u"%1 %2 %3"_s.arg(event.name, event.value, keyOf(event.cause)));
        return values;
    }

private slots:
    void aHistoryOfVersion1GoesOnAndKeepsItsCounts()
    {
        const QTemporaryDir folder;
        const QString path = folder.filePath(u"old.sqlite"_s);
        {
            QSqlDatabase database = QSqlDatabase::addDatabase(u"QSQLITE"_s, u"sample"_s);
            database.setDatabaseName(path);
            QVERIFY(database.open());
            for (const QString &statement :
                 sample(u"history-1.sql"_s).split(u'\n', Qt::SkipEmptyParts))
                QVERIFY(QSqlQuery(database).exec(statement));
        }
        QSqlDatabase::removeDatabase(u"sample"_s);
        const QDateTime later = QDateTime::fromMSecsSinceEpoch(1772366405000);
        HistoryStore store({path});
        VERIFY_OK(store.append({{later, u"Bench"_s, EventKind::Relay, 1,
                                 u"'); DROP TABLE events;"_s, u"off"_s, Cause::Timer}}));
        QCOMPARE(valuesIn(path),
                 QStringList({u"Pump on button"_s, u"'); DROP TABLE events; off timer"_s}));
        QCOMPARE(store.span(later.addSecs(-1), later, 100)->size(), 2);
        while (store.pruner().step({.size = 1})->hasMoreToDo) {
        }
        QCOMPARE(valuesIn(path).size(), 0);
        QCOMPARE(store.relayUse()->first().operations, 8);
        QCOMPARE(store.relayUse()->first().timeOn, 65s);
    }

    void aReadingKeepsItsUnit()
    {
        const QTemporaryDir folder;
        HistoryStore store({folder.filePath(u"history.sqlite"_s)});
        const Event volts{utcFromMillis(1000), u"Plant"_s, EventKind::AnalogOutput, 1,
                          u"Valve"_s,          u"7.5"_s};
        Event current = volts;
        current.number = 2; // A span keeps one reading of a channel for each moment.
        current.ownUnit = u"mA"_s;
        VERIFY_OK(store.append({volts, current}));
        const QList<Event> events = *store.span(volts.time.addSecs(-1), volts.time.addSecs(1), 100);
        QCOMPARE(events.first().valueText(), u"7.5 V");
        QCOMPARE(events.last().valueText(), u"7.5 mA");
        QVERIFY(csvLine(events.last()).endsWith(u",7.5,unknown,mA"));
    }

    void aDamagedHistoryIsLeftAloneAndSwitchingGoesOn()
    {
        Rig rig;
        const QString path =
            put(rig.folder.filePath(u"bench.history.sqlite"_s), QByteArray(4096, 'x'));
        rig.storeAs(rig.folder.filePath(u"bench.json"_s));
        VERIFY_OK(rig.run(u"on 1"_s));
        rig.clock.advance(1s);
        VERIFY_SOON(rig.station.recorder().trouble().contains(u"move the file away"));
        VERIFY_OK(rig.run(u"off 1"_s));
        QCOMPARE(contentsOf(path), QByteArray(4096, 'x'));
    }

    void serveRecordsAndAKillLosesNothingOld()
    {
        SimulatorProgram sim(u"k8090"_s);
        const QStringList workspace{u"--workspace"_s, sim.folder.filePath(u"bench.json"_s)};
        QCOMPARE(Program(u"relaydeck-cli"_s, workspace + sim.naming(u"add Bench"_s)).finish(), 0);
        Program serve(u"relaydeck-cli"_s, workspace + QStringList{u"serve"_s});
        QVERIFY(serve.waitForOutput(u"online"_s));
        sim.program.type(u"press 2"_s);
        const QString path = sim.folder.filePath(u"bench.history.sqlite"_s);
        VERIFY_SOON(QFile::exists(path) && valuesIn(path).contains(u"Relay 2 on button"));
        serve.sendSignal(SIGKILL);
        QCOMPARE(serve.finish(), -1);
        QVERIFY(valuesIn(path).contains(u"Relay 2 on button"));
    }

    void aTraceHasAGapWhereTheBoardWasAway()
    {
        Traces traces;
        const auto at = [&traces](int second, EventKind kind, const QString &value) {
            traces.append({QDateTime::fromSecsSinceEpoch(second),
                           u"Bench"_s,
                           kind,
                           kind == EventKind::Link ? 0 : 1,
                           {},
                           value});
        };
        at(10, EventKind::Relay, u"on"_s);
        at(20, EventKind::Link, u"offline"_s);
        at(30, EventKind::Link, u"online"_s);
        const Series series = traces.between({u"Bench"_s, ChannelId::relay(0)}, 0, 40'000);
        QVERIFY(!series.pieceAt(5000) && series.pieceAt(25'000)->hasGap());
        QCOMPARE(series.pieceAt(15'000)->figures.mean(), 1);
        QCOMPARE(series.pieceAt(35'000)->figures.mean(), 1);
    }

    void aNewerHistoryIsLeftAlone()
    {
        const QTemporaryDir folder;
        const QString path = folder.filePath(u"newer.sqlite"_s);
        VERIFY_OK(HistoryStore({path}).append({}));
        QByteArray file = contentsOf(path);
        file[63] = 2; // The low byte of user_version.
        VERIFY_FAILS(HistoryStore({put(path, file)}).append({Event()}), 2, u"newer Relaydeck");
        QCOMPARE(contentsOf(path), file);
    }

    void aTraceForgetsItsOldestPoints()
    {
        Traces traces;
        for (qint64 second = 0; second < 3011; ++second)
            traces.append({QDateTime::fromSecsSinceEpoch(second),
                           u"Bench"_s,
                           EventKind::Input,
                           1,
                           {},
                           second % 2 == 0 ? u"on"_s : u"off"_s});
        const ChannelKey key{u"Bench"_s, ChannelId::input(0)};
        QCOMPARE(traces.between(key, 0, 4'000'000).pieces.size(), 3001);
        QCOMPARE(traces.completeFrom(key), 10'000);
    }
};

const bool records = registered<Records>();

} // namespace relaydeck::test

#include "records.moc"
