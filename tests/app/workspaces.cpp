#include "app/demo/demo.h"
#include "app/workspace/parsedcontroller.h"
#include "app/workspace/parsedrule.h"
#include "app/workspace/scenes.h"
#include "app/workspace/workspacefile.h"
#include "tests/support/files.h"
#include "tests/support/program.h"
#include "tests/support/rig.h"
#include "tests/support/suite.h"
#include <QJsonDocument>

namespace relaydeck::test {

class Workspaces : public QObject
{
    Q_OBJECT

    ManualClock m_clock;
    QTemporaryDir m_folder;
    QString path() const { return m_folder.filePath(u"bench.json"_s); }

    Outcome finish(const Reply &reply)
    {
        return m_clock.advanceUntil([&reply] { return reply.isFinished(); })
                   ? reply.result()
                   : Error::rejected(u"It never finished."_s);
    }
    static Outcome rename(Station &station, int relay, const QString &name)
    {
        return station.store().apply(
            edit::RenameChannel{u"bench"_s, ChannelId::relay(relay), name});
    }

private slots:
    void init() { put(path(), sample(u"workspace-1.json"_s).toUtf8()); }

    void version1OpensWholeHoweverSaved()
    {
        const QString text = sample(u"workspace-1.json"_s);
        const QString shouted = QString(text)
                                    .replace(u"boards"_s, u"BOARDS"_s)
                                    .replace(u"k8090"_s, u"K8090"_s)
                                    .replace(u"pulse"_s, u"Pulse"_s);
        const QString sloppy =
            QString(text).replace(u"}}"_s, u"},}"_s).replace(u"    ]"_s, u",\u00A0]"_s);
        for (const QByteArray &bytes :
             waysToSave(text) + QByteArrayList{shouted.toUtf8(), sloppy.toUtf8()}) {
            Station station(m_clock);
            VERIFY_OK(station.store().open(put(path(), bytes)));
            const Channel &door = station.boards().find(u"bench"_s)->state().relay(0);
            QCOMPARE(door.name, u"Tür");
            QCOMPARE(door.preferences.pulse, 2min);
            const Device &plant = *station.boards().find(u"plant"_s);
            QVERIFY(plant.state().channel(ChannelId::input(11)).isCounter);
            QCOMPARE(plant.state().channel({ChannelKind::AnalogInput, 1}).scale().format(5),
                     u"3.00 bar");
            QCOMPARE(plant.config().assumption, Assumption::LastWritten);
            QCOMPARE(station.store().current().config().keepHistoryDays, 30);
            VERIFY_OK(finish(station.shutDown(true)));
            QCOMPARE(contentsOf(path()), bytes);
        }
    }

    void aFavouriteOfVersion2KeepsItsPulseButton()
    {
        put(path(), R"({"version": 2, "favourites": ["relays:a/1", "inputs:a/1"],
                        "boards": [{"id": "a", "name": "A", "type": "k8090", "port": "sim"}]})");
        for (const QString &name : {u"Before a save"_s, u"After it"_s}) {
            WorkspaceStore store(m_clock);
            VERIFY_OK(store.open(path()));
            const QList<PageItem> items = store.current().config().pages.first().items;
            QVERIFY(items.at(0).style == PageItem::Style::Pulse);
            QVERIFY(items.at(1).style == PageItem::Style::Plain);
            VERIFY_OK(store.apply(edit::RenameChannel{u"a"_s, ChannelId::relay(0), name}));
            const Reply saved = store.synchronise();
            VERIFY_SOON(saved.isFinished());
            VERIFY_CONTAINS(QString::fromUtf8(contentsOf(path())), u"\"version\": 3");
        }
    }

    void whatWasWrittenWithNoIdGetsItsIdAtTheNextSave()
    {
        put(path(), R"({"version": 3, "boards": [{"name": "A", "type": "k8090", "port": "sim"}],
            "scenes": [{"name": "Night", "boards": [{"name": "A", "on": "1"}]}],
            "controllers": [{"name": "Lamp", "relays": "2", "while": ["between 20:00 and 22:00"]}],
            "blinds": [{"name": "Shade", "up": "3", "down": "4", "travel": "20 s"}]})");
        WorkspaceStore store(m_clock);
        VERIFY_OK(store.open(path()));
        VERIFY_OK(store.apply(edit::RenameChannel{u"a"_s, ChannelId::relay(7), u"Pump"_s}));
        const Reply saved = store.synchronise();
        VERIFY_SOON(saved.isFinished());
        for (const char *id : {"a", "night", "lamp", "shade"})
            VERIFY_CONTAINS(QString::fromUtf8(contentsOf(path())),
                            u"\"id\": \"%1\""_s.arg(QLatin1StringView(id)));
    }

    void version2OpensWholeHoweverSaved()
    {
        for (const QByteArray &bytes : waysToSave(sample(u"workspace-2.json"_s))) {
            WorkspaceStore store(m_clock);
            VERIFY_OK(store.open(put(path(), bytes)));
            QCOMPARE(store.warnings(), QStringList());
            const Automation &automation = store.current().automation();
            QCOMPARE(automation.rules.first().conditions,
                     QStringList({u"input Rain off"_s, u"between 05:00 and 23:00"_s}));
            QVERIFY(automation.location == Location({50.9, 4.4}));
            QVERIFY(*outputsOf(automation.scenes.first(), store.current())
                    == QList<BoardOutputs>({{u"bench"_s, RelayMask(1), RelayMask(2)},
                                            {u"plant"_s, {}, {}, {{1, 7.5}}}}));
        }
    }

    void version3OpensWholeHoweverSaved()
    {
        for (const QByteArray &bytes : waysToSave(sample(u"workspace-3.json"_s))) {
            WorkspaceStore store(m_clock);
            VERIFY_OK(store.open(put(path(), bytes)));
            QCOMPARE(store.warnings(), QStringList());
            const ChannelKey heater{u"a"_s, ChannelId::relay(0)};
            QVERIFY(store.current().config().charts.value(0)
                    == Chart(
                        {u"Night"_s, {{u"s"_s, {ChannelKind::AnalogInput, 0}}, heater}, {heater}}));
            QVERIFY(store.current().automation().blinds.value(0)
                    == Blind({u"Roof"_s, u"A/3"_s, u"A/4"_s, 20s, 1s, u"shade"_s}));
            const QList<OwnPage> pages = store.current().config().pages;
            QCOMPARE(pages.value(0).items.value(1).id, u"Past");
            QCOMPARE(pages.value(1).items.value(1).style, PageItem::Style::Pulse);
            QCOMPARE(pages.value(1).items.value(2).style, PageItem::Style::Hold);
            const ChannelPreferences air = store.current()
                                               .config()
                                               .boards[1]
                                               .channels.at({ChannelKind::AnalogInput, 0})
                                               .preferences;
            QVERIFY(air.offset == -0.5 && air.dialFrom == 5 && air.dialTo == 35);
            const Controller stored = store.current().automation().controllers.first();
            QVERIFY(stored
                    == Controller({u"Cosy"_s, u"Heater"_s, stored.conditions, false, 10s, 5min, 2h,
                                   u"warm"_s}));
            QCOMPARE(ParsedController::from(stored, store.current())->conditions.size(), 3);
            VERIFY_OK(
                ParsedRule::from(store.current().automation().rules.first(), store.current()));
        }
    }

    void allThatIsAddedBitByBitIsInTheFile()
    {
        QFile::remove(path());
        Station station(m_clock);
        VERIFY_OK(station.store().open(path()));
        WorkspaceConfig config = demoConfig();
        const QList<PageItem> items = config.pages.first().items;
        for (const qsizetype count : {qsizetype(1), qsizetype(7), items.size(), qsizetype(2)}) {
            config.pages.first().items = items.first(count);
            VERIFY_OK(station.store().replace(config));
            VERIFY_OK(finish(station.store().synchronise()));
            QCOMPARE(readWorkspace(path())->json, station.store().current().config().toJson());
            QVERIFY(station.store().current().config().pages == config.pages);
        }
    }

    void aSaveIsInTheNewestVersion()
    {
        WorkspaceStore store(m_clock);
        VERIFY_OK(store.open(path()));
        VERIFY_OK(finish(store.commit(edit::SetLocation{Location{50.9, 4.4}})));
        QCOMPARE(QJsonDocument::fromJson(contentsOf(path()))[u"version"].toInt(), 3);
    }

    void aBadFileNamesThePlace_data()
    {
        QTest::addColumn<QString>("from");
        QTest::addColumn<QString>("to");
        QTest::newRow("line 3: JSON has no comments") << u"30,"_s << u"30, // a month"_s;
        QTest::newRow("line 7: JSON needs straight double quotes")
            << u"\"Bench\""_s << u"“Bench”"_s;
        QTest::newRow("a decimal point, not a comma") << u"6,"_s << u"6,5,"_s;
        QTest::newRow("put Bench in double quotes") << u"\"Bench\""_s << u"Bench"_s;
        QTest::newRow("Write True in lower case") << u"30,"_s << u"30, \"rulesPaused\": True,"_s;
        QTest::newRow("may have been cut off") << u"]\n}"_s << u"]"_s;
        QTest::newRow("historyLimit: \"5\" is not a size")
            << u"30,"_s << u"30, \"historyLimit\": 5,"_s;
        QTest::newRow("line 4: A comma or a colon is missing") << u"30,"_s << u"30"_s;
        QTest::newRow("put NaN in double quotes") << u"30,"_s << u"NaN,"_s;
        QTest::newRow("line 1: This is not valid JSON: ```json stands outside")
            << u"{\n"_s << u"```json\n{\n"_s;
        QTest::newRow("newer Relaydeck") << u"\"version\": 1"_s << u"\"version\": 4"_s;
        QTest::newRow("boards[0].relays.1.pulse") << u"2 min"_s << u"soon"_s;
        QTest::newRow("boards[0]: relays.9") << u"{\"1\""_s << u"{\"9\""_s;
        QTest::newRow("boards[1]: input.12.mode") << u"frequency"_s << u"fast"_s;
        QTest::newRow("already a board") << u"Plant"_s << u"bench"_s;
        QTest::newRow("pulse: This must be at least 1 ms") << u"2 min"_s << u"0"_s;
        QTest::newRow("Channels go by their number") << u"{\"1\""_s << u"{\"first\""_s;
        QTest::newRow("Every board needs a name") << u"Plant"_s << u" "_s;
        QTest::newRow("assume: This can only be") << u"\"last\""_s << u"\"on\""_s;
        QTest::newRow("can be stored") << u"\"last\""_s << u"\"off\""_s;
        QTest::newRow("assume: This must be text") << u"\"last\""_s << u"[]"_s;
        QTest::newRow("keepHistoryDays: This must be a number") << u"30,"_s << u"\"long\","_s;
        QTest::newRow("keepHistoryDays: This must be at least 1") << u"30,"_s << u"0,"_s;
        QTest::newRow("rules: This must be a list") << u"30,"_s << u"30, \"rules\": 1,"_s;
        QTest::newRow("rules[0]: This must be an object") << u"30,"_s << u"30, \"rules\": [1],"_s;
        QTest::newRow("a name of its own") << u"30,"_s << u"30, \"sequences\": [{}],"_s;
        QTest::newRow("not a Relaydeck workspace") << u"\"version\""_s << u"\"edition\""_s;
        QTest::newRow("the limit is 32")
            << u"\"red\""_s << u"{\"a\":["_s.repeated(20) + u"]}"_s.repeated(20);
        QTest::newRow("32 levels") << u"\"red\""_s << QString(5000, u'[');
        QTest::newRow("4096 KiB") << u"red"_s << QString(5'000'000, u'x');
    }
    void aBadFileNamesThePlace()
    {
        QFETCH(QString, from);
        QFETCH(QString, to);
        Station running(m_clock);
        VERIFY_OK(running.store().open(path()));
        const QByteArray damaged = sample(u"workspace-1.json"_s).replace(from, to).toUtf8();
        VERIFY_FAILS(Station(m_clock).store().open(put(path(), damaged)), 2,
                     QString::fromLatin1(QTest::currentDataTag()));

        VERIFY_OK(rename(running, 1, u"Fan"_s));
        QVERIFY(!finish(running.store().synchronise()) && running.store().trouble());
        QCOMPARE(contentsOf(path()), damaged);
    }

    void anOddKeyGetsAWarning_data()
    {
        QTest::addColumn<QString>("from");
        QTest::addColumn<QString>("to");
        QTest::newRow("relays.1: The key \"longest_on\" is unknown, so it has no effect: did you "
                      "mean \"longestOn\"?")
            << u"colour"_s << u"longest_on"_s;
        QTest::newRow("did you mean \"locked\"") << u"colour"_s << u"lock"_s;
        QTest::newRow("did you mean \"relays\"") << u"relays"_s << u"relais"_s;
        QTest::newRow("did you mean \"interlocks\"") << u"comment"_s << u"interlock"_s;
        QTest::newRow("did you mean \"input.12.mode\"") << u"12.mode"_s << u"12.mod"_s;
        QTest::newRow("\"banana\" is unknown. It is kept") << u"colour"_s << u"banana"_s;
        QTest::newRow("line 10: \"Name\" stands twice") << u"colour"_s << u"Name"_s;
    }
    void anOddKeyGetsAWarning()
    {
        QFETCH(QString, from);
        QFETCH(QString, to);
        put(path(), sample(u"workspace-1.json"_s).replace(from, to).toUtf8());
        Program cli(u"relaydeck-cli"_s,
                    {u"--workspace"_s, path(), u"rename"_s, u"Bench/2"_s, u"Fan"_s});
        QCOMPARE(cli.finish(), 0);
        VERIFY_CONTAINS(cli.errors(), QString::fromLatin1(QTest::currentDataTag()));
        QVERIFY(!cli.errors().contains(u"\"comment\""));
        VERIFY_CONTAINS(QString::fromUtf8(contentsOf(path())).toLower(), to.toLower());
    }

    void aNameInAnotherEncodingIsNotStoredBackAsOtherLettersAndStopsNoAllOff()
    {
        SimulatorProgram card(u"k8090"_s);
        QCOMPARE(Program(u"relaydeck-cli"_s, card.naming(u"on 1"_s)).finish(), 0);
        const QByteArray saved = "{\"version\": 1, \"boards\": [{\"name\": \"\xCD\xE0\xF1\", "
                                 "\"type\": \"k8090\", \"port\": \""
                                 + card.port().toUtf8() + "\"}]}";
        put(path(), saved);
        Program cli(u"relaydeck-cli"_s, {u"--workspace"_s, path(), u"rename"_s, u"2"_s, u"Fan"_s});
        QCOMPARE(cli.finish(), 2);
        VERIFY_CONTAINS(cli.errors(), u"save it as UTF-8");
        QCOMPARE(contentsOf(path()), saved);
        QCOMPARE(Program(u"relaydeck-cli"_s, {u"--workspace"_s, path(), u"all-off"_s}).finish(), 2);
        QVERIFY(card.program.waitForOutput(u"relay 1 off"_s));
    }

    void namesThatTheFirstReleaseAllowedStillOpenAndDoNoHarm()
    {
        put(path(), "{\"version\": 1, \"boards\": [{\"name\": \"1,2\", \"type\": \"k8090\", "
                    "\"port\": \"sim\",\n"
                    "\"relays\": {\"5\": {\"name\": \"1,2\"}, \"6\": {\"name\": "
                    "\"\\u001b[2J\\u009bFan\"}, \"7\": {\"name\": \"3, 4\"},\n"
                    "\"1\": {\"name\": \"Tu\\u0308r\"}, \"2\": {\"name\": \"T\\u00fcr\"}}}],\n"
                    "\"interlocks\": [{\"name\": \"Blind\", \"relays\": \"3, 4\"}],\n"
                    "\"scenes\": [{\"name\": \"Both\", \"boards\": [{\"name\": \"1,2\", \"on\": "
                    "\"1,2\"}]}]}");
        const auto cli = [this](const QString &arguments) {
            return runShell(
                u"relaydeck-cli --workspace bench.json %1; echo exit $?"_s.arg(arguments),
                m_folder.path());
        };
        VERIFY_CONTAINS(cli(u"on 1,2"_s), u"ambiguous");
        VERIFY_CONTAINS(cli(u"on Tür"_s), u"Numbers 1 and 2 are both named");
        VERIFY_CONTAINS(cli(u"on 3-4"_s), u"exit 4");
        QCOMPARE(cli(u"scene apply Both --json"_s).count(uR"("state":"on")"), 2);
        QCOMPARE(cli(u"rename 8 Lamp"_s), u"exit 0\n");
        for (const QString &verb : {u"status"_s, u"status --json"_s, u"history --csv"_s})
            VERIFY_CONTAINS(cli(verb), uR"(\u001b[2J\u009bFan)");
    }

    void twoProgramsLoseNothingAndUnknownKeysSurvive()
    {
        Station window(m_clock);
        Station shell(m_clock);
        VERIFY_OK(window.store().open(path()));
        VERIFY_OK(shell.store().open(path()));
        window.store().follow();
        VERIFY_OK(rename(window, 0, u"Door"_s));
        VERIFY_OK(rename(shell, 1, u"Fan"_s));
        VERIFY_OK(shell.store().apply(edit::AddBoard{{u"Rack"_s, u"bv4111"_s, simulatedPort}}));
        VERIFY_OK(shell.store().apply(edit::RemoveBoard{u"plant"_s}));
        VERIFY_OK(finish(shell.store().synchronise()));
        m_clock.advance(2s);

        QVERIFY(window.boards().find(u"rack"_s) && !window.boards().find(u"plant"_s));
        QCOMPARE(window.boards().find(u"bench"_s)->state().relay(1).name, u"Fan");
        for (const char *kept : {"Door", "Fan", "Rack", "colour", "does not know"})
            QVERIFY2(contentsOf(path()).contains(kept), kept);
    }

    void theCommandLineSetsUpABenchAndTellsItsHistory()
    {
        SimulatorProgram sim(u"k8090"_s);
        const QString name = u"=1+1 \"<b>Tür\""_s;
        const auto cli = [&sim](const QStringList &words) {
            Program program(u"relaydeck-cli"_s,
                            QStringList{u"--workspace"_s, sim.folder.filePath(u"new.json"_s)}
                                + words);
            const int code = program.finish();
            return code == 0 ? program.output() : u"exit %1: %2"_s.arg(code).arg(program.errors());
        };
        VERIFY_CONTAINS(cli({u"status"_s}), u"exit 2");
        QCOMPARE(cli(sim.naming(u"add Bench"_s)), u"");
        QCOMPARE(cli({u"rename"_s, u"3"_s, name}), u"");
        QCOMPARE(cli({u"on"_s, name}), u"");
        QCOMPARE(cli(sim.naming(u"off 3"_s)), u"");
        VERIFY_CONTAINS(cli({u"--board"_s, u"Nope"_s, u"status"_s}), u"use Bench");
        VERIFY_CONTAINS(cli({u"history"_s, u"--csv"_s, u"--since"_s, u"1h"_s}),
                        u",Bench,relay,3,\"'=1+1 \"\"<b>Tür\"\"\",on,command-line,");
        VERIFY_CONTAINS(cli({u"history"_s, u"--use"_s, u"--json"_s}), u"\"operations\":2");
        QCOMPARE(cli({u"remove"_s, u"bench"_s}), u"");
        VERIFY_CONTAINS(cli({u"status"_s}), u"exit 2");
    }

    void namesThatAnotherProgramMovesAreTakenIn()
    {
        Station running(m_clock);
        VERIFY_OK(running.store().open(path()));
        put(path(), sample(u"workspace-1.json"_s).replace(u"{\"1\""_s, u"{\"2\""_s).toUtf8());
        VERIFY_OK(finish(running.store().synchronise()));
        const BoardState &bench = running.boards().find(u"bench"_s)->state();
        QCOMPARE(bench.relay(0).name, u"Relay 1");
        QCOMPARE(bench.relay(0).preferences, ChannelPreferences());
        QCOMPARE(bench.relay(1).name, u"Tür");
    }
};

const bool workspaces = registered<Workspaces>();

} // namespace relaydeck::test

#include "workspaces.moc"
