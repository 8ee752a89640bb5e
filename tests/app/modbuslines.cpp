#include "tests/support/rig.h"
#include "tests/support/suite.h"

#include <fcntl.h>
#include <termios.h>
#include <unistd.h>

namespace relaydeck::test {
namespace {

/// A sensor whose two registers have responses of the same size.
struct SensorRig : Rig {
    SensorRig() : Rig(u"modbus"_s, {{u"registers"_s, u"input 1; input 10"_s}})
    {
        control(u"analog 1 215"_s);
        control(u"analog 2 999"_s);
        QObject::connect(&state(), &BoardState::channelChanged, &boardSet, [this](ChannelId id) {
            const QString value = u"%1=%2"_s.arg(numberOf(id.index)).arg(state().channel(id).value);
            if (state().channel(id).isKnown() && !shown.contains(value))
                shown.append(value);
        });
    }
    ~SensorRig() { state().disconnect(&boardSet); }
    Q_DISABLE_COPY_MOVE(SensorRig)

    QStringList wrongValues() const
    {
        return shown.filter(QRegularExpression(u"^(?!1=21[56]$|2=99[89]$)"_s));
    }

    /// Each value that a gauge has shown: "1=215"
    QStringList shown;
};

class ModbusLines : public QObject
{
    Q_OBJECT

    static Rig::Options unit(int number) { return {{addressKey, QString::number(number)}}; }

    /// Units 11 and up, which are configured and absent.
    static void addDeadUnits(Rig &rig, int count)
    {
        for (int number = 11; number < 11 + count; ++number) {
            const Result<Device *> dead = rig.addBoard(u"Dead%1"_s.arg(number), unit(number));
            VERIFY_OK(dead);
            (*dead)->start();
        }
    }

private slots:
    void lateAnswersShowTheTrueValueOrNone_data()
    {
        QTest::addColumn<int>("latency");
        QTest::addColumn<QString>("faults");
        QTest::addColumn<bool>("mustShow");
        for (const int latency : {950, 1500, 2900}) {
            QTest::addRow("%d ms", latency) << latency << "none" << true;
            QTest::addRow("%d ms, mute on the unknown", latency)
                << latency << "no-exceptions" << true;
        }
        QTest::newRow("sometimes") << 4 << "sometimes-late" << true;
        QTest::newRow("sometimes, lossy") << 4 << "sometimes-late lossy" << true;
        QTest::newRow("sometimes, lossy, mute")
            << 4 << "sometimes-late lossy no-exceptions" << true;
        QTest::newRow("4 s") << 4000 << "none" << false;
        QTest::newRow("12 s") << 12'000 << "none" << false;
    }
    void lateAnswersShowTheTrueValueOrNone()
    {
        QFETCH(int, latency);
        QFETCH(QString, faults);
        QFETCH(bool, mustShow);
        for (const bool isSlowFromTheStart : {true, false}) {
            SensorRig rig;
            if (!isSlowFromTheStart)
                rig.connect();
            rig.simulator.setLatency(Millis(latency));
            for (const QString &fault : faults.split(u' '))
                rig.control(u"fault "_s + fault);
            rig.device().start();
            rig.clock.advance(2min);
            rig.control(u"analog 1 216"_s);
            rig.control(u"analog 2 998"_s);
            rig.clock.advance(1min);
            QCOMPARE(rig.wrongValues(), QStringList());
            QVERIFY(!mustShow || (rig.shown.contains(u"1=216") && rig.shown.contains(u"2=998")));
        }
    }

    void whatMbpollOrPymodbusCanReadIsReadAtTheFirstCommand_data()
    {
        QTest::addColumn<int>("latency");
        QTest::addColumn<QString>("fault");
        QTest::newRow("950 ms") << 4 << "slow";
        QTest::newRow("2.9 s") << 2900 << "none";
        QTest::newRow("an Arduino") << 4 << "deaf-at-first";
    }
    void whatMbpollOrPymodbusCanReadIsReadAtTheFirstCommand()
    {
        QFETCH(int, latency);
        QFETCH(QString, fault);
        SensorRig rig;
        rig.simulator.setLatency(Millis(latency));
        rig.control(u"fault "_s + fault);
        VERIFY_OK(rig.run(u"status"_s));
        QCOMPARE(rig.shown.join(u' '), u"1=215 2=999");
        QVERIFY(!rig.simulator.isAnswering()); // Nothing is left for the next program to misread.
    }

    void aSensorThatTakesOneRegisterAtATimeIsRead()
    {
        Rig rig(u"modbus"_s, {{u"registers"_s, u"input 1; input 2"_s}});
        rig.control(u"analog 2 999"_s);
        rig.control(u"fault single-reads"_s);
        VERIFY_OK(rig.run(u"status"_s));
        QCOMPARE(rig.state().channel({ChannelKind::AnalogInput, 1}).value, 999);
    }

    void slowSensorsDoNotKeepTheirBoardsRelaysWaiting()
    {
        Rig rig(u"modbus"_s, {{u"relays"_s, u"1"_s},
                              {u"registers"_s, u"input 1; input 10; input 20; input 30"_s}});
        rig.simulator.setLatency(400ms);
        rig.control(u"analog 4 999"_s);
        rig.control(u"fault silence"_s);
        rig.device().keepEverythingRead();
        QVERIFY(rig.waitFor(LinkState::Offline));
        rig.control(u"fault silence off"_s);
        QVERIFY(rig.waitFor(LinkState::Online));
        VERIFY_OK(rig.run(u"all-off"_s));
        const Channel &last = rig.state().channel({ChannelKind::AnalogInput, 3});
        QVERIFY(!last.isKnown());
        QVERIFY(rig.clock.advanceUntil([&last] { return last.value == 999; }));
    }

    void aSlowUnitIsAskedOnlyOnceWhenItIsKnown()
    {
        SensorRig rig;
        rig.simulator.setLatency(1500ms);
        VERIFY_OK(rig.run(u"status"_s));
        rig.takeSent();
        rig.clock.advance(1min);
        const QString sent = rig.takeSent();
        const QString poll = u"01 04 00 01 00 01 60 0A 01 04 00 0A 00 01 11 C8"_s;
        QVERIFY2(sent.count(poll) >= 12, qPrintable(sent));
        QVERIFY2(QString(sent).remove(poll).simplified().size() < poll.size(), qPrintable(sent));
    }

    void aStateFromBeforeAnOffDoesNotConfirmIt()
    {
        Rig rig(u"modbus"_s);
        rig.connect();
        rig.control(u"fault silence"_s);
        QVERIFY(rig.clock.advanceUntil([&rig] { return !rig.takeSent().isEmpty(); }));
        const Reply off = rig.start(u"off 1"_s);
        QString sent;
        QVERIFY(rig.clock.advanceUntil([&] { return (sent += rig.takeSent()).count(u' ') > 13; }));
        rig.inject(hex("01 01 01 00 51 88"));
        QVERIFY(!rig.finish(off));
    }

    void aUnitThatNeedsSilenceWorksBesideDeadOnes()
    {
        Rig rig(u"modbus"_s, unit(1));
        rig.control(u"1: fault needs-silence"_s);
        addDeadUnits(rig, 3);
        for (int round = 0; round < 30; ++round) {
            VERIFY_OK(rig.run(u"toggle Bench/1"_s));
            rig.clock.advance(700ms);
        }
        QCOMPARE(rig.switches.size(), 30);
        QCOMPARE(rig.events.filter(u"offline"_s).size(), 3);
    }

    void anInputThatIsListenedToLeavesTheOthersTheirTurns()
    {
        Rig::Options listened = unit(1);
        listened[u"inputs"_s] = u"2"_s;
        Rig rig(u"modbus"_s, listened);
        rig.addSimulated(unit(2));
        VERIFY_OK(rig.addBoard(u"Other"_s, unit(2)));
        rig.use({.rules = {{u"Bell"_s, u"input Bench/1 on"_s, u"on Bench/1"_s}}});
        rig.runAutomation();
        rig.connect();
        rig.clock.advance(10s);
        const QString sent = rig.takeSent();
        QVERIFY(sent.count(u"01 02 00 00 00 02 F9 CB") > 200);
        QVERIFY(sent.count(u"02 01 00 00 00 08 3D FF") >= 9);
        VERIFY_OK(rig.finish(rig.start(u"on Other/1"_s), 100ms));
    }

    void deadUnitsBackOffAndComeBack()
    {
        Rig rig(u"modbus"_s, unit(1));
        rig.addSimulated(unit(11));
        rig.control(u"11: fault silence"_s);
        rig.connect();
        addDeadUnits(rig, 3);
        rig.clock.advance(5min);
        rig.takeSent();
        rig.clock.advance(10min);
        const QString sent = rig.takeSent();
        const qsizetype polls = sent.count(u"01 01 00 00 00 08 3D CC");
        const qsizetype others = (sent.size() + 1) / 24 - polls;
        QVERIFY2(polls > 550 && others > 0 && others <= 30,
                 qPrintable(u"%1 and %2"_s.arg(polls).arg(others)));

        // One that is asked for is tried sooner.
        const BoardState &dead = rig.boardSet.devices().at(1)->state();
        rig.control(u"11: fault none"_s);
        VERIFY_FAILS(rig.run(u"on Dead11/1"_s), 3, u"No answer");
        QVERIFY(rig.clock.advanceUntil([&dead] { return dead.isUsable(); }, 15s));
        QCOMPARE(rig.switches, QStringList());
    }

    void allOffGoesToLiveUnitsFirst_data()
    {
        QTest::addColumn<bool>("areKnownDead");
        QTest::newRow("long dead") << true;
        QTest::newRow("just died") << false;
    }
    void allOffGoesToLiveUnitsFirst()
    {
        QFETCH(bool, areKnownDead);
        Rig rig(u"modbus"_s, unit(1));
        for (const int number : {2, 3, 4}) {
            rig.addSimulated(unit(number));
            VERIFY_OK(rig.addBoard(u"Unit%1"_s.arg(number), unit(number)));
        }
        VERIFY_OK(rig.run(u"on Unit4/1-8, Unit3/1, Unit2/1, Bench/1"_s));
        for (const int number : {1, 2, 3})
            rig.control(u"%1: fault silence"_s.arg(number));
        rig.clock.advance(areKnownDead ? 1min : 0min);
        const Reply allOff = rig.start(u"all-off"_s);
        // One timeout; or, if none is known to be dead yet, a short one for each.
        QVERIFY(rig.clock.advanceUntil([&rig] { return rig.simulator.relays(3).none(); },
                                       areKnownDead ? 750ms : 1850ms));
        VERIFY_FAILS(rig.finish(allOff), 3, u"No answer");
    }

    void aCoilThatFollowsLateIsReadAgain_data()
    {
        QTest::addColumn<QString>("model");
        for (const char *model : {"generic", "waveshare", "eletechsup"})
            QTest::newRow(model) << model;
    }
    void aCoilThatFollowsLateIsReadAgain()
    {
        QFETCH(QString, model);
        Rig rig(u"modbus"_s, {{u"model"_s, model}});
        rig.control(u"fault late-coils"_s);
        VERIFY_OK(rig.run(u"on 1"_s));
        QCOMPARE(rig.simulator.relays().toText(), u"1");
        VERIFY_OK(rig.run(u"off 1"_s));
        VERIFY_OK(rig.run(u"pulse 2 5s"_s));
        rig.clock.advance(20s);
        QCOMPARE(rig.switches.join(u','), u"relay 1 on,relay 1 off,relay 2 on,relay 2 off");
    }

    void whatMayStillComeOnDoesNotCountAsOff()
    {
        Rig rig(u"modbus"_s);
        rig.connect();
        rig.control(u"fault late-coils"_s);
        rig.start(u"on 1"_s);
        rig.clock.advance(300ms);
        VERIFY_OK(rig.run(u"all-off"_s));
        QCOMPARE(rig.switches.join(u','), u"relay 1 on,relay 1 off");
    }

    void anOnThatHasFailedIsWithdrawn()
    {
        Rig rig(u"modbus"_s);
        rig.control(u"fault ignores-writes"_s);
        VERIFY_FAILS(rig.run(u"on 3"_s), 1, u"does not read back as on");
        QVERIFY(rig.takeSent().endsWith(u"01 05 00 02 00 00 6C 0A"));
    }

    void aMessageSaysWhatCame_data()
    {
        QTest::addColumn<QByteArray>("reply");
        QTest::addColumn<QString>("words");
        QTest::newRow("another unit") << hex("FF 01 01 01 A1 A0") << "it comes from unit 255";
        QTest::newRow("another function") << hex("01 02 01 00 A1 88") << "does not fit the request";
        QTest::newRow("another size") << hex("01 01 04 00 08 00 00 7A 13") << "does not fit";
        QTest::newRow("a wrong CRC") << hex("01 01 01 41 91 B9") << "with a right CRC";
        QTest::newRow("the other framing")
            << hex("00 01 00 00 00 04 01 01 01 04") << "in the other framing";
    }
    void aMessageSaysWhatCame()
    {
        QFETCH(QByteArray, reply);
        QFETCH(QString, words);
        Rig rig(u"modbus"_s);
        rig.control(u"fault silence"_s);
        const Reply status = rig.start(u"status"_s);
        QVERIFY(rig.clock.advanceUntil([&rig] { return !rig.takeSent().isEmpty(); }));
        rig.inject(reply);
        VERIFY_FAILS(rig.finish(status), 3, words);
        VERIFY_CONTAINS(remarkOf(status.result()), toHex(reply));
        QVERIFY(!remarkOf(status.result()).contains(u"No answer"));
    }

    void theTimeoutThePollAndTheStopBitsAreOptions()
    {
        Rig rig(u"modbus"_s,
                {{u"timeout"_s, u"100ms"_s}, {u"poll"_s, u"10s"_s}, {u"stop-bits"_s, u"2"_s}});
        const int port = ::open(qPrintable(rig.port()), O_RDONLY | O_NOCTTY | O_CLOEXEC);
        rig.connect();
        termios line{};
        QCOMPARE(tcgetattr(port, &line), 0);
        ::close(port);
        QVERIFY((line.c_cflag & CSTOPB) != 0);
        rig.clock.advance(1min);
        QCOMPARE(rig.takeSent().count(u"3D CC"), 6);
        rig.control(u"fault silence"_s);
        const Instant start = rig.clock.now();
        VERIFY_FAILS(rig.run(u"status"_s), 3, u"No answer");
        QVERIFY(rig.clock.now() - start < 500ms);
    }
};

const bool modbusLines = registered<ModbusLines>();

} // namespace
} // namespace relaydeck::test

#include "modbuslines.moc"
