// The model over slcan on a pseudo-terminal, and the real programs over Qt's virtual bus.

#include "app/boards/scan.h"
#include "app/link/link.h"
#include "tests/support/program.h"
#include "tests/support/rig.h"
#include "tests/support/suite.h"

#include <QTcpServer>

namespace relaydeck::test {

class Loxone : public QObject
{
    Q_OBJECT

    const QString m_type = u"loxone-extension"_s;
    const Rig::Options m_listen{{roleKey, u"listen"_s}};

    static QStringList commandsOf(const QStringList &frames)
    {
        QStringList commands;
        for (const QString &frame : frames)
            commands.append(frame.left(11));
        return commands;
    }

private slots:
    void aDifferentEchoIsAnAnswer()
    {
        Rig rig(u"loxone-relay"_s);
        rig.connect();
        rig.control(u"fault stuck-relays"_s);
        VERIFY_FAILS(rig.run(u"set 7,8"_s), 1,
                     u"did not take \"Relays: on 7, 8\": it answers \"Relays: on none\"");
        QCOMPARE(rig.takeSentFrames(), {u"1BFF0A00#60000000C0000000"_s});
        QCOMPARE(rig.state().link(), LinkState::Online);
        QCOMPARE(rig.state().relay(6).certainty, Certainty::Confirmed);
        QCOMPARE(rig.state().relaysOn().toText(), u"none");
    }

    void aDifferentEchoOfTheAnalogOutputsIsAnAnswerToo()
    {
        Rig rig(m_type);
        VERIFY_OK(rig.run(u"analog all 0"_s));
        rig.control(u"fault lost-request"_s);
        const Reply reply = rig.start(u"analog 1 5"_s);
        rig.clock.advance(50ms);
        rig.inject("T01FF0A008B0E4000064F4EEE8\r");
        VERIFY_FAILS(rig.finish(reply), 1, u"answers \"Analog outputs: AQ1 1.00 V");
        QCOMPARE(rig.state().link(), LinkState::Online);
    }

    void theLateEchoOfAnEarlierWriteIsNoRefusal()
    {
        Rig rig(u"loxone-relay"_s);
        rig.connect();
        rig.simulator.setLatency(100ms);
        rig.start(u"set 1"_s);
        rig.clock.advance(50ms);
        VERIFY_OK(rig.run(u"all-off"_s));
        QCOMPARE(rig.state().relaysOn().toText(), u"none");
    }

    void setUpAddressesOneExtensionAndWritesNoOutput_data()
    {
        QTest::addColumn<QString>("faults");
        for (const char *faults : {"none", "small-buffer", "canable small-buffer", "timestamps",
                                   "split", "stray-bytes", "echo"})
            QTest::newRow(faults) << QString::fromLatin1(faults);
    }
    void setUpAddressesOneExtensionAndWritesNoOutput()
    {
        QFETCH(QString, faults);
        Rig rig(m_type);
        for (const QString &fault : faults.split(u' '))
            rig.control(u"fault "_s + fault);
        rig.control(u"analog 2 7.5"_s);
        rig.control(u"input 3 on"_s);
        rig.device().start();
        QVERIFY(rig.waitFor(LinkState::Online));
        QCOMPARE(commandsOf(rig.takeSentFrames()).join(u' ').remove(u"11FF0A00#"_s),
                 u"00 10 11 40 41 42 0E 09");
        QCOMPARE(rig.state().firmware(), u"10.3.11.7");
        QCOMPARE(rig.state().channel({ChannelKind::AnalogInput, 1}).value, 7.5);
        QVERIFY(rig.state().channel(ChannelId::input(2)).isOn());
        QCOMPARE(rig.state().relay(0).certainty, Certainty::Unknown);
    }

    void aSlowAdapterIsNotTakenForOneThatRefuses()
    {
        Rig rig(m_type);
        rig.simulator.setLatency(150ms);
        VERIFY_OK(rig.run(u"set 1"_s));
    }

    void anIncompleteReceiptIsRetriedAndThenNamed()
    {
        Rig rig(m_type);
        rig.control(u"fault loses-setup"_s);
        VERIFY_FAILS(rig.run(u"status"_s), 3, u"does not acknowledge");
        QCOMPARE(rig.takeSentFrames().count(u"11FF0A00#4200104000000000"), 3);
    }

    void outputsNeedAStartingState()
    {
        Rig rig(m_type);
        VERIFY_FAILS(rig.run(u"on 3"_s), 4, u"\"set\"");
        VERIFY_FAILS(rig.run(u"analog 1 5"_s), 4, u"analog all 0");
        rig.takeSent();
        VERIFY_OK(rig.runScript(u"set 1,8\non 3\nanalog all 1 50% 7,5 V 0\nanalog 4 10V"_s));
        QCOMPARE(rig.takeSentFrames().join(u' ').remove(u"11FF0A00#"_s),
                 u"6000000081000000 6000000085000000 3100444400000000 3024000064F4EE00 "
                 u"30E4000064F4EEE8");
        VERIFY_OK(rig.run(u"all-off"_s));
        QCOMPARE(rig.takeSentFrames(),
                 QStringList({u"11FF0A00#6000000000000000"_s, u"11FF0A00#3000000000000000"_s}));
    }

    void aRebootSetsItUpAgainAndReplaysNothing()
    {
        Rig rig(m_type);
        VERIFY_OK(rig.runScript(u"set 1\nanalog all 5\nconfig input.12.mode frequency"_s));
        rig.takeSent();
        rig.control(u"power-cycle"_s);
        rig.control(u"frequency 12 42"_s);
        rig.clock.advance(1900ms);
        const QStringList sent = rig.takeSentFrames();
        QCOMPARE(commandsOf(sent).join(u' ').remove(u"11FF0A00#"_s), u"00 10 11 40 41 42 0E 09");
        QVERIFY(sent.contains(u"11FF0A00#42C01040000000FF"));
        QCOMPARE(rig.state().relay(0).certainty, Certainty::Stale);
        QCOMPARE(rig.state().channel({ChannelKind::Frequency, 11}).value, 42);
        VERIFY_FAILS(rig.run(u"on 2"_s), 4, u"unknown");
    }

    void theEndOfAPulseDoesNotUndoAReboot()
    {
        Rig rig(m_type);
        VERIFY_OK(rig.run(u"set 1,3"_s));
        const Reply pulse = rig.start(u"pulse 2 30s"_s);
        rig.clock.advance(20s);
        rig.control(u"power-cycle"_s);
        rig.clock.advance(5s);
        rig.takeSent();
        rig.switches.clear();
        VERIFY_OK(rig.finish(pulse));
        QVERIFY(rig.takeSentFrames().contains(u"11FF0A00#6000000000000000"));
        QCOMPARE(rig.switches, QStringList());
        QCOMPARE(rig.state().relaysOn().toText(), u"none");
    }

    void aScanIsNotTakenForAReboot()
    {
        Rig rig(m_type);
        VERIFY_OK(rig.run(u"set 1,3"_s));
        const Reply pulse = rig.start(u"pulse 2 30s"_s);
        rig.clock.advance(20s);
        const auto scan = rig.scan({{}, m_type, rig.boardPort(), {{roleKey, u"master"_s}}});
        QVERIFY(scan);
        VERIFY_OK(rig.finish((*scan)->start()));
        VERIFY_OK(rig.finish(pulse));
        QCOMPARE(rig.simulator.relays().toText(), u"1, 3");
    }

    void aSecondStartRequestMayBeASecondPowerCut()
    {
        Rig rig(m_type);
        VERIFY_OK(rig.run(u"set 1,3"_s));
        const Reply pulse = rig.start(u"pulse 2 10s"_s);
        rig.clock.advance(1s);
        rig.inject("T01FF0A0088700000003109900\r");
        VERIFY_OK(rig.finish(pulse));
        QCOMPARE(commandsOf(rig.takeSentFrames()).count(u"11FF0A00#00"), 2);
        QCOMPARE(rig.simulator.relays().toText(), u"none");
        VERIFY_CONTAINS(rig.station.status().latestAlarm.text, u"Bench/1, 3 went off");
    }

    void settingsBecomeTheRecordedFrames()
    {
        Rig rig(m_type);
        VERIFY_OK(rig.runScript(
            u"config input.1.interval 1s\nconfig input.2.interval 20ms\nconfig input.4.mode "
            u"frequency\n"
            "config analog-in.1.dead-band 0.1\nconfig analog-in.1.interval 0\nconfig analog-in.2.interval 0\nconfig analog-in.2.average 1s"_s));
        VERIFY_CONTAINS(rig.run(u"config input.3.interval 21.2s"_s)->note, u"can hold is 21 s");
        const QStringList sent = rig.takeSentFrames();
        QVERIFY(sent.contains(u"11FF0A00#103001800A00EE00")
                && sent.contains(u"11FF0A00#40C0040052A0ABFF"));
        QVERIFY(!commandsOf(sent).contains(u"11FF0A00#31"));
        VERIFY_OK(rig.runScript(
            u"config analog-out.2.fade 5\nconfig analog-out.3.fade 100\nconfig analog-out.4.fade "
            u"1\n"
            "config analog-out.3.curve perception\nconfig analog-out.4.curve perception"_s));
        QCOMPARE(rig.takeSentFrames().last(), u"11FF0A00#3100440000011415");
    }

    void itIsKeptAliveAndInSync()
    {
        Rig rig(m_type);
        rig.connect();
        rig.clock.advance(7min);
        const QStringList commands = commandsOf(rig.takeSentFrames());
        QCOMPARE(commands.count(u"11FF0A00#0F"), 1);
        QCOMPARE(commands.count(u"00000000#0D"), 7);
        QCOMPARE(commands.count(u"00000000#2D"), 7);
        QCOMPARE(commands.count(u"11FF0A00#00"), 0);
    }

    void overheatingIsANoticeAndRefusesRelays()
    {
        Rig rig(u"loxone-relay"_s);
        VERIFY_OK(rig.run(u"set 1,14"_s));
        QCOMPARE(rig.takeSentFrames().last(), u"1BFF0A00#6000000001200000");
        rig.control(u"temperature 90"_s);
        rig.clock.advance(5s);
        QVERIFY(rig.state().relaysOn().none());
        VERIFY_FAILS(rig.run(u"on 1"_s), 1, u"overheated (90 °C)");
        rig.control(u"temperature 50"_s);
        rig.clock.advance(3s);
        QVERIFY(rig.state().notices().isEmpty());
    }

    void aListenerNeverTransmits_data()
    {
        QTest::addColumn<QString>("adapter");
        QTest::addColumn<QString>("opening");
        QTest::newRow("USBtin") << u"none"_s << u"|C|S4|L|"_s;
        QTest::newRow("CANable") << u"canable"_s << u"|C|S4|M1|O|"_s;
    }
    void aListenerNeverTransmits()
    {
        QFETCH(QString, adapter);
        QFETCH(QString, opening);
        Rig rig(m_type, m_listen);
        rig.control(u"fault "_s + adapter);
        VERIFY_OK(rig.run(u"status"_s));
        rig.inject("T11FF0A00840C0040052A0ABFF\rT01FF0A008E000000085000000\rT01FF0A0088900000003109"
                   "900\rT0B00001288702000004109900\r");
        QCOMPARE(rig.state().relaysOn().toText(), u"1, 3, 8");
        QCOMPARE(rig.state().settings().value(u"input.3.interval"_s), 21'000);
        for (const char *line : {"on 2", "toggle 1", "set none", "pulse 2 1s", "analog all 0",
                                 "all-off", "do identify", "config input.1.interval 1"})
            VERIFY_FAILS(rig.run(QString::fromLatin1(line)), 4, u"only listens");
        rig.clock.advance(2min);
        QCOMPARE(rig.takeSentText().remove(u"F|"_s), opening);
        VERIFY_CONTAINS(rig.device().factsText(), u"0B000012 (Relay Extension)");
    }

    void aMasterThatHearsAnotherFallsBack()
    {
        Rig rig(m_type);
        VERIFY_OK(rig.run(u"set 1"_s));
        rig.inject("T1060600580000000000000000\r");
        rig.takeSent();
        VERIFY_FAILS(rig.run(u"on 2"_s), 4, u"Another master");
        VERIFY_CONTAINS(rig.state().notices().values().join(u' '), u"Another master");
        rig.clock.advance(2min);
        QCOMPARE(rig.takeSentFrames(), QStringList());
    }

    void strangeFramesAreCountedAndIgnored()
    {
        Rig rig(m_type);
        VERIFY_OK(rig.run(u"set none"_s));
        rig.inject("T01FF0A005E000000085\rR01FF0A008\rt1238E000000085000000\rT0F0000018E00000008500"
                   "0000\r");
        rig.clock.advance(1s);
        QVERIFY(rig.state().relaysOn().none());
        QCOMPARE(rig.state().facts().value(u"ignoredFrames"_s).text, u"3");
    }

    void aBrokenBusIsExplainedAndSurvived()
    {
        Rig rig(m_type);
        rig.connect();
        rig.control(u"fault broken-bus"_s);
        QVERIFY(rig.waitFor(LinkState::Offline));
        VERIFY_CONTAINS(rig.state().notices().values().join(u' '),
                        u"Nobody on the CAN bus acknowledges");
        rig.control(u"fault none"_s);
        rig.control(u"unplug"_s);
        rig.control(u"replug"_s);
        QVERIFY(rig.waitFor(LinkState::Online));
        QVERIFY(rig.state().notices().isEmpty());
    }

    void discoveryFindsAllAndOursComesBack()
    {
        Rig rig(m_type);
        rig.addSimulated({{addressKey, u"01000002"_s}});
        VERIFY_OK(rig.addBoard(u"Second"_s, {{addressKey, u"01000002"_s}}));
        VERIFY_OK(rig.run(u"set Bench/1,Second/2"_s));
        const BoardConfig config{
            .type = m_type, .port = rig.boardPort(), .options = {{roleKey, u"master"_s}}};
        const auto scan = rig.scan(config);
        VERIFY_CONTAINS(Scan::warningFor(config), u"parks every extension");
        VERIFY_OK(rig.finish((*scan)->start()));
        QCOMPARE((*scan)->findings().size(), 2);
        rig.control(u"input 1 on"_s);
        rig.clock.advance(100ms);
        QVERIFY(rig.state().channel(ChannelId::input(0)).isOn());
        QCOMPARE(rig.switches.size(), 2);
    }

    void badInputSendsNothing()
    {
        Rig rig(m_type);
        VERIFY_FAILS(rig.run(u"analog 1 10.5"_s), 2, u"0 to 10 V");
        VERIFY_FAILS(rig.run(u"analog 5 1"_s), 2, u"no analog output 5");
        VERIFY_FAILS(rig.run(u"config input.1.interval 127h"_s), 2, u"126 h");
        for (const char *serial : {"01FF0A0", "01FF0A0G", "0BFF0A00", "01000000"})
            VERIFY_FAILS(rig.addBoard(u"Other"_s, {{addressKey, QString::fromLatin1(serial)}}), 2,
                         u"01000001 to 01FFFFFF");
        VERIFY_FAILS(rig.add({.type = m_type,
                              .port = u"socketcan:can0"_s,
                              .options = {{addressKey, u"01FF0A00"_s}}}),
                     2, u"--master");
        rig.clock.advance(1s);
        QCOMPARE(rig.takeSent(), u"");
    }

    void itWorksOverQtsVirtualBus()
    {
        QTcpServer probe;
        QVERIFY(probe.listen(QHostAddress::LocalHost));
        const QString bus = u"virtualcan:tcp://127.0.0.1:%1/can0"_s.arg(probe.serverPort());
        probe.close();
        Program sim(u"relaydeck-sim"_s, {m_type, u"--port"_s, bus});
        QVERIFY(sim.waitForOutput(bus));
        sim.type(u"analog 3 2.5"_s);
        Program cli(u"relaydeck-cli"_s,
                    u"--type %1 --port %2 --address 01ff0a00 --master --assume-off --json on 3"_s
                        .arg(m_type, bus)
                        .split(u' '));
        QCOMPARE(cli.finish(), 0);
        QVERIFY(sim.waitForOutput(u"relay 3 on"_s));
        QCOMPARE(cli.json().value(u"boards")[0][u"analogInputs"][2][u"volts"].toDouble(), 2.5);
        QVERIFY(cli.json().value(u"boards")[0][u"temperatureC"].isDouble());
    }

    void pythonCanTalksToTheSimulator()
    {
        SimulatorProgram sim(m_type);
        Program python(u"/usr/bin/python3"_s, {u"-c"_s, uR"(
import can, sys
with can.Bus(interface="slcan", channel=sys.argv[1], bitrate=125000, sleep_after_open=0) as bus:
    bus.send(can.Message(arbitration_id=0x11FF0A00, data=bytes.fromhex("6000000085000000")))
    print(next(f"{m.arbitration_id:08X}#{m.data.hex()}" for m in bus if m.data[0] == 0xE0))
)"_s,
                                               sim.port()});
        QCOMPARE(python.finish(), 0);
        QCOMPARE(python.output(), u"01FF0A00#e000000085000000\n");
    }

    void aLostInputReportIsMadeUpForWithinAMinute()
    {
        Rig rig(m_type);
        rig.connect();
        rig.control(u"fault lost-reply"_s);
        rig.control(u"input 3 on"_s);
        rig.clock.advance(1s);
        QVERIFY(!rig.state().channel(ChannelId::input(2)).isOn());
        rig.clock.advance(62s);
        QVERIFY(rig.state().channel(ChannelId::input(2)).isOn());
        QCOMPARE(rig.takeSentFrames().count(u"11FF0A00#4200104000000000"), 1);
    }

    void aCanableIsToldNotToRepeatFrames()
    {
        Rig rig(m_type);
        rig.control(u"fault canable"_s);
        VERIFY_OK(rig.run(u"status"_s));
        VERIFY_CONTAINS(rig.takeSentText(), u"|C|S4|A0|O|T");
    }

    void anAdapterThatRefusesTheBitRateIsNotOpened()
    {
        Rig rig(m_type);
        // It takes no rate while its channel is open.
        connect(&rig.host.terminal(), &PseudoTerminal::received, &rig.simulator,
                [&rig](const QByteArray &bytes) {
                    if (bytes.endsWith("C\r"))
                        rig.simulator.receive("O\r");
                });
        VERIFY_FAILS(rig.run(u"status"_s), 3, u"125 kbit/s");
        QVERIFY(!rig.takeSentText().contains(u"|O|"));
    }

    void anOverrunIsToldAndANoticeOutlastsAReopening()
    {
        Rig rig(m_type);
        rig.connect();
        rig.control(u"fault silence"_s);
        rig.inject("F08\r");
        rig.clock.advance(30s);
        VERIFY_CONTAINS(rig.state().notices().values().join(u' '), u"has lost frames");
        rig.control(u"fault none"_s);
        QVERIFY(rig.waitFor(LinkState::Online));
        QCOMPARE(rig.state().notices().size(), 0);
    }

    void aBurstOfSetUpFramesIsSpread()
    {
        Rig rig(m_type);
        QList<Instant> times;
        connect(&rig.device().link(), &Link::traffic, this, [&](Direction direction) {
            if (direction == Direction::ToBoard)
                times.append(rig.clock.now());
        });
        rig.connect();
        QCOMPARE(times.size(), 8);
        QVERIFY(std::ranges::adjacent_find(
                    times, [](Instant one, Instant next) { return next - one < 3ms; })
                == times.end());
    }
};

const bool loxoneBoard = registered<Loxone>();

} // namespace relaydeck::test

#include "loxone.moc"
