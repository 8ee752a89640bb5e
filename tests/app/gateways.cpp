#include "app/sim/networkhost.h"
#include "tests/support/program.h"
#include "tests/support/rig.h"
#include "tests/support/suite.h"

namespace relaydeck::test {
namespace {

/// A Modbus board behind a simulated gateway.
struct GatewayRig : Rig {
    GatewayRig(const Options &simulated, const Options &ours) : Rig(u"modbus"_s, simulated)
    {
        QObject::connect(&gateway, &NetworkHost::connected, &gateway, [this] { ++connections; });
        removeBoard();
        if (!gateway.listen(0) || !add({u"Bench"_s, u"modbus"_s, gateway.port(), ours}))
            qFatal("The gateway's board was refused.");
    }

    NetworkHost gateway{simulator};
    int connections = 0;
};

class Gateways : public QObject
{
    Q_OBJECT

    static void addFramings()
    {
        QTest::addColumn<QString>("framing");
        QTest::addColumn<bool>("isGiven");
        for (const char *framing : {"rtu", "tcp"}) {
            QTest::addRow("%s, given", framing) << framing << true;
            QTest::addRow("%s, to be found", framing) << framing << false;
        }
    }
    static void switchThrough(const QString &fault)
    {
        QFETCH(QString, framing);
        QFETCH(bool, isGiven);
        const Rig::Options options{{u"framing"_s, framing}};
        GatewayRig rig(options, isGiven ? options : Rig::Options());
        rig.control(u"fault "_s + fault);
        for (const QString &line : {u"on 3"_s, u"toggle 3"_s, u"on 4"_s}) {
            VERIFY_OK(rig.run(line));
            rig.clock.advance(5s);
        }
        QCOMPARE(rig.switches.join(u','), u"relay 3 on,relay 3 off,relay 4 on");
        QCOMPARE(rig.events.filter(u"link"_s).size(), 1);
    }

private slots:
    void oneThatIsDeafAtFirstWorks_data() { addFramings(); }
    void oneThatIsDeafAtFirstWorks() { switchThrough(u"deaf-at-first"_s); }

    void oneThatClosesAfterEachReplyWorks_data() { addFramings(); }
    void oneThatClosesAfterEachReplyWorks() { switchThrough(u"closes-after-reply"_s); }

    void oneThatHangsUpOnTheWrongFramingWorks_data() { addFramings(); }
    void oneThatHangsUpOnTheWrongFramingWorks() { switchThrough(u"hangs-up"_s); }

    void aSlowOneWorks_data() { addFramings(); }
    void aSlowOneWorks() { switchThrough(u"slow"_s); }

    void oneHangUpDoesNotMakeAConnectionOfEachRequest()
    {
        const Rig::Options tcp{{u"framing"_s, u"tcp"_s}};
        GatewayRig rig(tcp, tcp);
        rig.connect();
        rig.control(u"unplug"_s);
        rig.control(u"replug"_s);
        rig.clock.advance(1min);
        QCOMPARE(rig.connections, 2);
        QCOMPARE(rig.events, QStringList());
        rig.control(u"unplug"_s);
        QVERIFY(rig.waitFor(LinkState::Offline));
    }

    void aHangUpIsNotCalledSilence()
    {
        GatewayRig rig({{u"framing"_s, u"tcp"_s}}, {{u"framing"_s, u"rtu"_s}});
        rig.control(u"fault hangs-up"_s);
        VERIFY_FAILS(rig.run(u"status"_s), 3, u"hangs up when unit 1 is asked");
    }

    void anotherTransactionNumberIsNamed()
    {
        GatewayRig rig({{u"framing"_s, u"tcp"_s}}, {});
        rig.control(u"fault wrong-transaction"_s);
        VERIFY_FAILS(rig.run(u"status"_s), 3, u"it has transaction number 102, not 2");
    }

    void unit0IsForModbusTcpOnly()
    {
        const Rig::Options options{{u"framing"_s, u"tcp"_s}, {addressKey, u"0"_s}};
        GatewayRig rig(options, options);
        VERIFY_OK(rig.run(u"on 3"_s));
        QCOMPARE(rig.switches, {u"relay 3 on"_s});
        VERIFY_FAILS(rig.add({u"Hub"_s, u"modbus"_s, u"tcp:hub:502"_s, {{addressKey, u"0"_s}}}), 2,
                     u"unit 0 reaches every board");
    }

    void theSimulatorProgramServesAPortWithOneBoardsFaults()
    {
        Program sim(u"relaydeck-sim"_s,
                    {u"modbus"_s, u"--tcp=0"_s, u"--address=1"_s, u"--address=2"_s,
                     u"--fault=closes-after-reply"_s, u"--fault=2:busy"_s});
        QVERIFY2(sim.waitForOutput(u"\n"_s), qPrintable(sim.errors()));
        const QString port = u"--port="_s + sim.output().trimmed();
        for (const int unit : {1, 2}) {
            Program cli(u"relaydeck-cli"_s,
                        {u"--type=modbus"_s, port, u"--address=%1"_s.arg(unit), u"on"_s, u"3"_s});
            QVERIFY2(cli.finish() == unit - 1, qPrintable(cli.errors()));
        }
        QVERIFY(sim.waitForOutput(u"1: relay 3 on"_s));
    }
};

const bool gateways = registered<Gateways>();

} // namespace
} // namespace relaydeck::test

#include "gateways.moc"
