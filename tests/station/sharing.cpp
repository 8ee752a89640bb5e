// Several of the real programs on one port.

#include "tests/support/files.h"
#include "tests/support/program.h"
#include "tests/support/suite.h"

#include <csignal>

namespace relaydeck::test {

class Sharing : public QObject
{
    Q_OBJECT

    const QString m_cli = u"relaydeck-cli"_s;

private slots:
    void eightCallersAllSucceed_data()
    {
        QTest::addColumn<bool>("withWindow");
        QTest::newRow("alone") << false;
        QTest::newRow("beside a window") << true;
    }
    void eightCallersAllSucceed()
    {
        QFETCH(bool, withWindow);
        SimulatorProgram sim(u"k8090"_s);
        std::optional<Program> window;
        if (withWindow) {
            window.emplace(u"relaydeck"_s, sim.naming(u"-platform offscreen"_s));
            // The link to its socket shows that it holds the port.
            VERIFY_SOON(!QDir(qEnvironmentVariable("XDG_RUNTIME_DIR") + u"/relaydeck"_s)
                             .entryList(QDir::System)
                             .isEmpty());
        }
        std::list<Program> callers;
        for (int number = 1; number <= 8; ++number)
            callers.emplace_back(
                m_cli,
                sim.naming(
                    (number % 4 == 0 ? u"on %1 --after 50ms"_s : u"toggle %1"_s).arg(number)));
        for (int number = 1; Program & caller : callers) {
            QVERIFY2(caller.finish() == 0, qPrintable(caller.errors()));
            QVERIFY(sim.program.waitForOutput(u"relay %1 on"_s.arg(number++)));
        }
        QCOMPARE(sim.program.output().count(u"relay"), 8);
    }

    void aKilledHoldDropsItsRelay_data()
    {
        QTest::addColumn<QString>("timeout");
        QTest::newRow("by the board's timer") << u"2s"_s;
        QTest::newRow("by the port's holder") << u"1h"_s;
    }
    void aKilledHoldDropsItsRelay()
    {
        QFETCH(QString, timeout);
        SimulatorProgram sim(u"k8090"_s);
        std::optional<Program> holder;
        if (timeout == u"1h")
            QVERIFY(holder.emplace(m_cli, sim.naming(u"watch"_s)).waitForOutput(u"online"_s));
        Program hold(m_cli, sim.naming(u"hold 1 --timeout "_s + timeout));
        QVERIFY(sim.program.waitForOutput(u"relay 1 on"_s));
        hold.sendSignal(SIGKILL);
        QVERIFY(sim.program.waitForOutput(u"relay 1 off"_s));
    }

    void anInterlockHoldsByPortAndAllOffGetsThrough()
    {
        SimulatorProgram sim(u"k8090"_s);
        const QStringList workspace{u"--workspace"_s, sim.folder.filePath(u"bench.json"_s)};
        const auto run = [&](const QStringList &words) {
            return Program(m_cli, workspace + words).finish();
        };
        QCOMPARE(run(sim.naming(u"add Bench"_s)), 0);
        QCOMPARE(run(u"add Spare --type bv4111 --port sim"_s.split(u' ')), 0);
        QCOMPARE(run(u"interlock add Blind Bench/3,4 --dead-time 50ms"_s.split(u' ')), 0);
        QCOMPARE(run(sim.naming(u"on 3,4"_s)), 4);
        QCOMPARE(run({u"remove"_s, u"Bench"_s}), 2);
        Program pulse(m_cli, workspace + sim.naming(u"pulse 3 100h"_s));
        QVERIFY(sim.program.waitForOutput(u"relay 3 on"_s));
        QCOMPARE(run({u"scene"_s, u"save"_s, u"Up"_s}), 0);
        QCOMPARE(run({u"all-off"_s}), 0);
        QVERIFY(sim.program.waitForOutput(u"relay 3 off"_s));
        QCOMPARE(pulse.finish(), 0);
        QCOMPARE(run({u"scene"_s, u"apply"_s, u"up"_s}), 0);
        QVERIFY(sim.program.waitForOutput(u"relay 3 off\nrelay 3 on"_s));
    }

    void serveTakesASequenceWhoseCallerIsInterrupted()
    {
        SimulatorProgram sim(u"k8090"_s);
        const QString file =
            u"{'version':1,'boards':[{'name':'Bench','type':'k8090','port':'%1'}],'sequences':[{'name':'Soak','script':'on 5\\nwait 1h'}]}"_s;
        const QStringList workspace{u"--workspace"_s,
                                    put(sim.folder.filePath(u"bench.json"_s),
                                        file.arg(sim.port()).replace(u'\'', u'"').toUtf8())};
        Program serve(m_cli, workspace + QStringList{u"serve"_s});
        QVERIFY(serve.waitForOutput(u"online"_s));
        Program caller(m_cli, workspace + u"sequence run soak"_s.split(u' '));
        QVERIFY(sim.program.waitForOutput(u"relay 5 on"_s));
        caller.sendSignal(SIGINT);
        QCOMPARE(caller.finish(), 130);
        VERIFY_CONTAINS(caller.errors(), u"being switched off: Bench/5");
        QVERIFY(sim.program.waitForOutput(u"relay 5 off"_s));

        Program orphan(m_cli, workspace + u"pulse 6 100h"_s.split(u' '));
        QVERIFY(sim.program.waitForOutput(u"relay 6 on"_s));
        serve.sendSignal(SIGKILL);
        QCOMPARE(orphan.finish(), 3);
        VERIFY_CONTAINS(orphan.errors(), u"check the outputs");
        QCOMPARE(Program(m_cli, workspace + QStringList{u"quit"_s}).finish(), 0);
        QVERIFY(sim.program.waitForOutput(u"relay 6 off"_s));
    }
};

const bool sharing = registered<Sharing>();

} // namespace relaydeck::test

#include "sharing.moc"
