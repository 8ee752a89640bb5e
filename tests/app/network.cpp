// Ports on a network, against Debian's ser2net; and lines that are slow or add text.

#include "app/boards/scan.h"
#include "app/link/tcptransport.h"
#include "tests/support/program.h"
#include "tests/support/rig.h"
#include "tests/support/suite.h"

#include "app/platform/systemclock.h"
#include "tests/support/servers.h"
#include <QSignalSpy>

namespace relaydeck::test {

class Network : public QObject
{
    Q_OBJECT

    static void addModes()
    {
        QTest::addColumn<QString>("accepter");
        QTest::addColumn<QString>("scheme");
        QTest::newRow("raw") << "tcp" << "tcp:";
        QTest::newRow("telnet") << "telnet,tcp" << "telnet:";
        QTest::newRow("telnet, found out") << "telnet,tcp" << "tcp://";
        QTest::newRow("RFC 2217") << "telnet(rfc2217),tcp" << "rfc2217://";
        QTest::newRow("RFC 2217 as telnet") << "telnet(rfc2217),tcp" << "telnet://";
        QTest::newRow("RFC 2217, found out") << "telnet(rfc2217),tcp" << "tcp:";
    }
    static void addTypes()
    {
        QTest::addColumn<QString>("type");
        for (const char *type : {"k8090", "relay55", "bv4111", "modbus"})
            QTest::newRow(type) << type;
    }

private slots:
    void everyByteValuePassesBothWays_data() { addModes(); }
    void everyByteValuePassesBothWays()
    {
        QFETCH(QString, accepter);
        QFETCH(QString, scheme);
        PseudoTerminal board;
        VERIFY_OK(board.open());
        const SerialServer server(accepter, board.path());
        QByteArray all = hex("FF FF FB 01 0D 00 0D 0A 0D FF F0");
        for (int value = 0; value < 256; ++value)
            all += static_cast<char>(value);

        SystemClock clock;
        TcpTransport transport(clock, *NetworkPort::parse(server.address(scheme)), 19200);
        QByteArray atBoard;
        QByteArray atComputer;
        connect(&board, &PseudoTerminal::received, this,
                [&](const QByteArray &bytes) { atBoard += bytes; });
        connect(&transport, &Transport::received, this,
                [&](const QByteArray &bytes) { atComputer += bytes; });
        connect(&transport, &Transport::opened, this, [&] { transport.write(all); });
        transport.open();
        COMPARE_SOON(toHex(atBoard), toHex(all));
        board.write(all.sliced(4) + all);
        COMPARE_SOON(toHex(atComputer), toHex(all.sliced(4) + all));

        const bool setsSpeed = scheme.startsWith(u"rfc2217");
        COMPARE_SOON(board.speed(), setsSpeed ? 19200 : 9600);
        transport.setBaud(38400);
        COMPARE_SOON(board.speed(), setsSpeed ? 38400 : 9600);
    }

    void allOffReachesEightRelays_data() { addModes(); }
    void allOffReachesEightRelays()
    {
        QFETCH(QString, accepter);
        QFETCH(QString, scheme);
        SimulatorProgram sim(u"k8090"_s);
        const SerialServer server(accepter, sim.port());
        Program cli(u"relaydeck-cli"_s,
                    {u"--type=k8090"_s, u"--port"_s, server.address(scheme), u"run"_s, u"-"_s});
        cli.type(u"on 1-4\non 5-8\nall-off"_s);
        QCOMPARE(cli.finish(), 0);
        QVERIFY(sim.program.waitForOutput(u"relay 8 off"_s));
        QCOMPARE(sim.program.output().count(u" off"), 8);
    }

    void aServerWithoutRfc2217IsNamedAsSuch()
    {
        RemoteRig rig(u"bv4111"_s);
        rig.removeBoard();
        VERIFY_OK(rig.add(
            {u"Bench"_s, u"bv4111"_s, u"rfc2217:127.0.0.1:%1"_s.arg(rig.server.serverPort())}));
        VERIFY_FAILS(rig.run(u"status"_s), 3, u"does not speak RFC 2217");
        QCOMPARE(rig.switches, QStringList());
    }

    void spellingsOfOnePortAreOneLine()
    {
        Rig rig;
        VERIFY_OK(rig.add({u"One"_s, u"k8090"_s, u"tcp:127.0.0.1:4001"_s}));
        for (const QString &port : {u"tcp://127.0.0.1:4001/"_s, u"rfc2217:127.0.0.1:4001"_s})
            VERIFY_FAILS(rig.add({u"Two"_s, u"k8090"_s, port}), 2, u"already the port of \"One\"");
    }

    void timeOutsFollowTheRoundTrip_data() { addTypes(); }
    void timeOutsFollowTheRoundTrip()
    {
        QFETCH(QString, type);
        for (const Millis roundTrip : {250ms, 900ms, 1900ms}) {
            RemoteRig rig(type);
            rig.simulator.setLatency(roundTrip);
            VERIFY_OK(rig.runScript(u"on 1\ntoggle 2\noff 1\nstatus"_s));
            rig.clock.advance(30s);
            QCOMPARE(rig.switches.join(u','), u"relay 1 on,relay 2 on,relay 1 off");
            QCOMPARE(rig.events.filter(u"offline"_s), QStringList());
        }
    }

    void aLineThatSlowsDownIsFollowedAndOneThatRecoversToo_data() { addTypes(); }
    void aLineThatSlowsDownIsFollowedAndOneThatRecoversToo()
    {
        QFETCH(QString, type);
        Rig rig(type);
        rig.connect();
        rig.simulator.setLatency(1200ms);
        rig.clock.advance(30s);
        rig.events.clear();
        VERIFY_OK(rig.run(u"on 1"_s));
        rig.clock.advance(30s);
        QCOMPARE(rig.events, {u"relay 1 on user"_s});

        rig.simulator.setLatency(4ms);
        rig.clock.advance(2min);
        rig.control(u"fault silence"_s);
        const Instant silenced = rig.clock.now();
        VERIFY_FAILS(rig.run(u"off 1"_s), 3, u"No answer");
        // A Modbus unit is always given the 3 s that other programs wait.
        QVERIFY(rig.clock.now() - silenced < (type == u"modbus" ? 4000ms : 1500ms));
    }

    void aScanFindsABoardBehindASlowNetwork()
    {
        for (const auto &[type, address] :
             {std::pair(u"relay55"_s, u"250"_s), std::pair(u"bv4111"_s, u"f"_s)}) {
            RemoteRig rig(type, {{addressKey, address}});
            rig.simulator.setLatency(700ms);
            const std::unique_ptr<Scan> scan = std::move(*rig.scan(rig.device().config()));
            VERIFY_OK(rig.finish(scan->start()));
            QCOMPARE(scan->findings().size(), 1);
            QCOMPARE(scan->findings().first().options.value(addressKey), address);
        }
    }

    void aServersHeartbeatIsNoise_data() { addTypes(); }
    void aServersHeartbeatIsNoise()
    {
        QFETCH(QString, type);
        for (const char *heartbeat : {"www.usr.cn", "HEARTBEAT\r\n", "serial server", "ALIVE"}) {
            RemoteRig rig(type);
            rig.beforeEachReply = heartbeat;
            VERIFY_OK(rig.runScript(u"on 1,3\noff 1\nstatus"_s));
            QCOMPARE(rig.state().relaysOn().toText(), u"3");
            QCOMPARE(rig.switches.size(), 3);
        }
    }

    void aHeartbeatIsNoForeignDevice_data() { addTypes(); }
    void aHeartbeatIsNoForeignDevice()
    {
        QFETCH(QString, type);
        RemoteRig rig(type);
        rig.control(type == u"relay55" ? u"fault only-13h"_s : u"fault silence"_s);
        std::optional<Timer> heartbeat;
        heartbeat.emplace(rig.clock, [&] {
            rig.say("www.usr.cn");
            heartbeat->start(100ms);
        });
        heartbeat->start(100ms);
        const Outcome outcome = rig.run(u"set 1"_s);
        if (type == u"relay55")
            VERIFY_OK(outcome);
        else
            VERIFY_FAILS(outcome, 3, u"No answer");
    }
};

const bool network = registered<Network>();

} // namespace relaydeck::test

#include "network.moc"
