// The real programs, against each other.

#include "tests/support/program.h"
#include "tests/support/suite.h"

#include <QJsonArray>

#include <csignal>

namespace relaydeck::test {

class CommandLine : public QObject
{
    Q_OBJECT

    const QString m_cli = u"relaydeck-cli"_s;

private slots:
    void everyProgramHasHelpAndAVersion()
    {
        for (const QString &name : {u"relaydeck"_s, m_cli, u"relaydeck-sim"_s}) {
            Program help(name, {u"--help"_s});
            QCOMPARE(help.finish(), 0);
            VERIFY_CONTAINS(help.output(), u"Example");
            Program version(name, {u"--version"_s});
            QCOMPARE(version.finish(), 0);
            QCOMPARE(version.output(), name + u" " RELAYDECK_VERSION "\n"_s);
        }
    }

    void exitCodes_data()
    {
        QTest::addColumn<int>("code");
        QTest::newRow("on 1 --type K8090 --port sim") << 0;
        QTest::newRow("ports --json") << 0;
        QTest::newRow("--type k8090 --port sim on 9") << 2;
        QTest::newRow("--type k8091 --port sim status") << 2;
        QTest::newRow("--type k8090 status") << 2;
        QTest::newRow("--type k8090 --port sim --loud status") << 2;
        QTest::newRow("--type k8090 --port sim run /no/such/file") << 2;
        QTest::newRow("--type k8090 --port /no/such/port status") << 3;
    }
    void exitCodes()
    {
        QFETCH(int, code);
        Program cli(m_cli, QString::fromLatin1(QTest::currentDataTag()).split(u' '));
        QCOMPARE(cli.finish(), code);
        QCOMPARE(cli.errors().count(u'\n'), code == 0 ? 0 : 1);
    }

    void statusInJsonShowsWhatAnEarlierRunDid()
    {
        SimulatorProgram sim(u"k8090"_s);
        QCOMPARE(Program(m_cli, sim.naming(u"pulse 2 2min"_s)).finish(), 0);
        QVERIFY(sim.program.waitForOutput(u"relay 2 on"_s));
        Program status(m_cli, sim.naming(u"status --json"_s));
        QCOMPARE(status.finish(), 0);
        const QJsonValue board = status.json().value(u"boards")[0];
        QCOMPARE(board[u"link"].toString(), u"online");
        QCOMPARE(board[u"firmware"].toString(), u"2010 week 6");
        QCOMPARE(board[u"relays"][1][u"state"].toString(), u"on");
        QCOMPARE(board[u"relays"][1][u"certainty"].toString(), u"confirmed");
        QVERIFY(board[u"relays"][1][u"remainingMs"].toInt() > 0);
        QCOMPARE(board[u"inputs"][0][u"state"].toString(), u"unknown");
        QVERIFY(board[u"analogInputs"].isArray());
    }

    void aScriptComesFromStandardInput()
    {
        SimulatorProgram sim(u"k8090"_s);
        Program cli(m_cli, sim.naming(u"run -"_s));
        cli.type(u"config timer.3.delay 90\nwait 10ms\nconfig timer.3.delay\non 8"_s);
        QCOMPARE(cli.finish(), 0);
        QCOMPARE(cli.output(), u"1 min 30 s\n");
        QVERIFY(sim.program.waitForOutput(u"relay 8 on"_s));
    }

    void aSignalEndsAPulseThatTheComputerTimes()
    {
        SimulatorProgram sim(u"k8090"_s);
        Program cli(m_cli, sim.naming(u"pulse 1 100h"_s));
        QVERIFY(sim.program.waitForOutput(u"relay 1 on"_s));
        cli.sendSignal(SIGTERM);
        QVERIFY(sim.program.waitForOutput(u"relay 1 off"_s));
        QCOMPARE(cli.finish(), 128 + SIGTERM);
    }

    void watchGoesOnThroughAReconnect()
    {
        SimulatorProgram sim(u"k8090"_s);
        Program watch(m_cli, sim.naming(u"watch --json"_s));
        QVERIFY(watch.waitForOutput(u"online"_s));
        Program second(m_cli, sim.naming(u"status"_s));
        QCOMPARE(second.finish(), 0);
        VERIFY_CONTAINS(second.output(), u"2010 week 6");

        sim.program.type(u"unplug"_s);
        QVERIFY(watch.waitForOutput(u"offline"_s));
        sim.program.type(u"press 4\nreplug"_s);
        QVERIFY(watch.waitForOutput(uR"("value":"on")"_s));
        watch.sendSignal(SIGINT);
        QCOMPARE(watch.finish(), 0);
        QCOMPARE(watch.output().count(u"online"), 2);
    }

    void diagnoseOnlyReadsAndReportsASilentBoardToo()
    {
        SimulatorProgram sim(u"k8090"_s);
        Program healthy(u"relaydeck-cli"_s, sim.naming(u"diagnose"_s));
        QCOMPARE(healthy.finish(), 0);
        for (const char16_t *part : {u"Qt  ", u"## Ports", u"2010 week 6", u"timer.8.delay",
                                     u"04 18 00 00 00 E4 0F", u"04 51 00 00 00 AB 0F"})
            VERIFY_CONTAINS(healthy.output(), QStringView(part));
        const QStringList sent = healthy.output().split(u'\n').filter(u" sent ");
        QCOMPARE_GE(sent.size(), 5);
        for (const QString &line : sent)
            VERIFY_CONTAINS(line, QRegularExpression(u" 04 (18|22|44|70|71) "_s));

        sim.program.type(u"fault silence"_s);
        Program silent(u"relaydeck-cli"_s, sim.naming(u"diagnose"_s));
        QCOMPARE(silent.finish(), 0);
        VERIFY_CONTAINS(silent.output(), u"No answer from a K8090");
        VERIFY_CONTAINS(silent.output(), u"04 18 00 00 00 E4 0F");
    }

    void theSimulatorRefusesBadInput_data()
    {
        QTest::addColumn<QString>("arguments");
        QTest::newRow("Name one board type") << "";
        QTest::newRow("no board type") << "k9090";
        QTest::newRow("no fault") << "k8090 --fault fire";
        QTest::newRow("not a duration") << "k8090 --latency slow";
        QTest::newRow("every board on the line") << "relay55 --address 1 --address 245";
        QTest::newRow("for boards on CAN") << "k8090 --port socketcan:can0";
        QTest::newRow("not a CAN port") << "loxone-relay --port can0";
        QTest::newRow("no CAN interface") << "loxone-relay --port socketcan:nosuchcan";
        QTest::newRow("Cannot make the link") << "k8090 --link /nowhere/port";
    }
    void theSimulatorRefusesBadInput()
    {
        QFETCH(QString, arguments);
        Program simulator(u"relaydeck-sim"_s, QProcess::splitCommand(arguments));
        QVERIFY(simulator.finish() >= 2);
        VERIFY_CONTAINS(simulator.errors(), QString::fromLatin1(QTest::currentDataTag()));
    }
};

const bool commandLine = registered<CommandLine>();

} // namespace relaydeck::test

#include "commandline.moc"
