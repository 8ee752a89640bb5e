#include "app/link/telnetsession.h"
#include "tests/support/servers.h"
#include "tests/support/suite.h"

#include <QJsonArray>

namespace relaydeck::test {
namespace {

class ModbusNetwork : public QObject
{
    Q_OBJECT

    const QString m_type = u"modbus"_s;

    static void addFramings()
    {
        QTest::addColumn<QString>("framing");
        QTest::newRow("rtu") << "rtu";
        QTest::newRow("tcp") << "tcp";
    }

    /// Leaves the simulated board in its framing, and ours to find that out. Like a real server,
    /// the
    /// board forgets half a request with its connection.
    static void forgetFraming(RemoteRig &rig)
    {
        connect(&rig.server, &QTcpServer::newConnection, &rig.server,
                [&rig] { std::ignore = rig.simulator.control(u"power-cycle"_s); });
        BoardConfig config = rig.device().config();
        config.options.remove(u"framing"_s);
        rig.removeBoard();
        VERIFY_OK(rig.add(config));
    }

private slots:
    void theFramingIsFoundOutOnFreshConnectionsAndKept_data() { addFramings(); }
    void theFramingIsFoundOutOnFreshConnectionsAndKept()
    {
        QFETCH(QString, framing);
        RemoteRig rig(m_type, {{u"framing"_s, framing}});
        forgetFraming(rig);
        VERIFY_OK(rig.run(u"on 3"_s));
        rig.clock.advance(10s);
        QCOMPARE(rig.connections, framing == u"rtu" ? 1 : 2);
        QCOMPARE(rig.events.filter(u"link"_s).size(), 1);
        QCOMPARE(rig.station.store().current().config().boards.first().config.options.value(
                     u"framing"_s),
                 framing);
    }

    void rtuFramesNeverFollowEachOtherToAServerThatIsSilent()
    {
        RemoteRig rig(m_type, {{u"framing"_s, u"rtu"_s}});
        rig.control(u"fault silence"_s);
        VERIFY_FAILS(rig.run(u"status"_s), 3, u"No answer");
        QCOMPARE(rig.heard.size(), qsizetype(8) * rig.connections);
    }

    void eachTcpRequestHasItsOwnIdAndALateAnswerIsDropped()
    {
        RemoteRig rig(m_type, {{u"framing"_s, u"tcp"_s}});
        rig.connect();
        QVERIFY(toHex(rig.heard).startsWith(u"00 01 00 00 00 06 01 01 00 00 00 08 00 02"));
        rig.beforeEachReply = hex("00 01 00 00 00 04 01 01 01 04");
        rig.control(u"fault lost-reply"_s);
        VERIFY_OK(rig.run(u"status"_s));
        QCOMPARE(rig.events, QStringList());
        for (qsizetype at = 0; at < rig.heard.size(); at += 12)
            QCOMPARE(byteAt(rig.heard, at + 1), at / 12 + 1);
    }

    void aServersTextInPlaceOfAnAnswerIsQuoted()
    {
        for (const QString &type : {m_type, u"k8090"_s}) {
            RemoteRig rig(type);
            rig.control(u"fault silence"_s);
            const Reply status = rig.start(u"status"_s);
            for (qsizetype answered = 0; !status.isFinished(); rig.clock.advance(10ms)) {
                if (std::exchange(answered, rig.heard.size()) < rig.heard.size())
                    rig.say("Port already in use\r\n");
            }
            VERIFY_FAILS(status.result(), 3, u"which is not the board's: \"Port already in use");
        }
    }

    void aBadHeaderGetsANewConnection()
    {
        RemoteRig rig(m_type, {{u"framing"_s, u"tcp"_s}});
        rig.connect();
        rig.say("HEARTBEAT");
        rig.clock.advance(100ms);
        VERIFY_OK(rig.run(u"on 1"_s));
        QCOMPARE(rig.connections, 2);
        QCOMPARE(rig.events, {u"relay 1 on user"_s});
    }

    void aScanFindsTheFramingToo_data() { addFramings(); }
    void aScanFindsTheFramingToo()
    {
        QFETCH(QString, framing);
        RemoteRig rig(m_type, {{u"framing"_s, framing}, {addressKey, u"77"_s}});
        forgetFraming(rig);
        const std::unique_ptr<Scan> scan =
            std::move(*rig.scan({.type = m_type, .port = rig.device().config().port}));
        VERIFY_OK(rig.finish(scan->start()));
        QCOMPARE(scan->findings().size(), 1);
        QCOMPARE(scan->findings().first().options,
                 Rig::Options({{addressKey, u"77"_s}, {u"framing"_s, framing}}));
        QVERIFY(rig.connections <= 8);
    }

    void theSpeedBehindAServerIsNotChanged()
    {
        RemoteRig rig(m_type, {{u"model"_s, u"waveshare"_s}});
        VERIFY_FAILS(rig.run(u"config speed 19200"_s), 4, u"the board be lost");
    }

    void rfc2217SetsTheParityAndTheStopBits()
    {
        QByteArray sent;
        TelnetSession session(true, 9600);
        connect(&session, &TelnetSession::bytesForServer, this,
                [&sent](const QByteArray &bytes) { sent = bytes; });
        session.start();
        session.receive(hex("FF FD 2C"));
        session.setParity(Parity::Even);
        QCOMPARE(toHex(sent), u"FF FA 2C 03 03 FF F0");
        session.setStopBits(2);
        QCOMPARE(toHex(sent), u"FF FA 2C 04 02 FF F0");
    }

    void weDriveAPymodbusServer_data() { addFramings(); }
    void weDriveAPymodbusServer()
    {
        QFETCH(QString, framing);
        const quint16 port = freePort();
        Program server(u"/usr/bin/python3"_s,
                       {QStringLiteral(SOURCES "/tests/support/modbusserver.py"), framing,
                        QString::number(port)});
        QVERIFY2(waitForListener(port), qPrintable(server.errors()));
        const QStringList board{u"--type=modbus"_s, u"--port=tcp:127.0.0.1:%1"_s.arg(port),
                                u"--json"_s};
        Program cli(u"relaydeck-cli"_s,
                    board
                        + QStringList{u"--option=relays=8"_s, u"--option=inputs=4"_s,
                                      u"--option=registers=input 1 signed x0.1 in °C"_s, u"on"_s,
                                      u"3"_s});
        QVERIFY2(cli.finish() == 0, qPrintable(cli.errors()));
        QVERIFY(server.waitForOutput(u"coil 2 = True"_s));
        QCOMPARE(server.output().count(u"coil"), 1);
        const QJsonValue state = cli.json().value(u"boards")[0];
        QCOMPARE(state[u"relays"][2][u"state"].toString(), u"on");
        QCOMPARE(state[u"inputs"][1][u"state"].toString(), u"on");
        QCOMPARE(state[u"analogInputs"][0][u"value"].toDouble(), -12.5);

        Program typed(
            u"relaydeck-cli"_s,
            board
                + QStringList{
                    u"--option=registers=holding 0 u32; holding 2 s32; holding 4 f32; "
                    "holding 6 u32 low-first; holding 8 s32 low-first; holding 10 f32 low-first"_s,
                    u"status"_s});
        QVERIFY2(typed.finish() == 0, qPrintable(typed.errors()));
        for (int gauge = 0; gauge < 6; ++gauge)
            QCOMPARE(typed.json().value(u"boards")[0][u"analogInputs"][gauge][u"value"].toDouble(),
                     (QList{4'000'000'001.0, -123'456'789.0, -1234.5}.at(gauge % 3)));

        Program refused(u"relaydeck-cli"_s,
                        board + QStringList{u"--option=framing="_s + framing, u"on"_s, u"8"_s});
        QCOMPARE(refused.finish(), 1);
        VERIFY_CONTAINS(refused.output(), u"no such address");
    }

    void weDriveALibmodbusServer()
    {
        const QString port = QString::number(freePort());
        Program server(u"libmodbus-server"_s, {port});
        QVERIFY2(server.waitForOutput(u"ready"_s), qPrintable(server.errors()));
        const QStringList board{u"--type=modbus"_s, u"--port=tcp:127.0.0.1:"_s + port};
        Program found(u"relaydeck-cli"_s, board + QStringList{u"on"_s, u"3"_s});
        QVERIFY2(found.finish() == 0, qPrintable(found.errors()));
        Program unit0(
            u"relaydeck-cli"_s,
            board + QStringList{u"--option=framing=tcp"_s, u"--address=0"_s, u"toggle"_s, u"3"_s});
        QVERIFY2(unit0.finish() == 0, qPrintable(unit0.errors()));
        QVERIFY(server.waitForOutput(u"ready\nrelay 3 on\nrelay 3 off\n"_s));
    }

    void mbpollDrivesOurSimulator()
    {
        SimulatorProgram sim(m_type, {u"--option=model=waveshare"_s});
        const QString mbpoll = u"mbpoll -m rtu -b 9600 -P none -1 -q -0 "_s;
        const QString output =
            runShell(mbpoll + u"-t 0 -r 2 port 1 && "_s + mbpoll + u"-t 0 -r 4 port 1 0 1 && "_s
                         + mbpoll + u"-t 0 -r 0 -c 8 port && "_s + mbpoll
                         + u"-t 4 -r 32768 port; "_s + mbpoll + u"-t 0 -r 100 port"_s,
                     sim.folder.path())
                .simplified();
        VERIFY_CONTAINS(output, u"[0]: 0 [1]: 0 [2]: 1 [3]: 0 [4]: 1 [5]: 0 [6]: 1 [7]: 0");
        VERIFY_CONTAINS(output, u"[32768]: 300");
        VERIFY_CONTAINS(output, u"Illegal data address");
        QVERIFY(sim.program.waitForOutput(u"relay 3 on\nrelay 5 on\nrelay 7 on"_s));
    }
};

const bool modbusNetwork = registered<ModbusNetwork>();

} // namespace
} // namespace relaydeck::test

#include "modbusnetwork.moc"
