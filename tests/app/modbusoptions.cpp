#include "app/boards/modbus/registerlist.h"
#include "app/boards/registry.h"
#include "tests/app/playedboard.h"

namespace relaydeck::test {

class ModbusOptions : public QObject
{
    Q_OBJECT

    static Result<OptionValues> parse(const QByteArray &options)
    {
        return (*findBoardType(u"modbus"_s))
            ->parseOptions(PlayedBoard::optionsOf(options), BoardType::Purpose::Board);
    }
    static QByteArray gauges(int count)
    {
        return "registers=" + QByteArray("input 1;").repeated(count);
    }

private slots:
    void optionsHaveTheirLimits_data()
    {
        QTest::addColumn<QByteArray>("most");
        QTest::addColumn<QByteArray>("beyond");
        QTest::addColumn<QString>("words");
        const auto row = [](const QByteArray &most, const QByteArray &beyond, const char *words) {
            QTest::newRow(beyond.left(60).constData()) << most << beyond << words;
        };
        row("address=255", "address=256", "255");
        row("relays=32", "relays=33", "32");
        row("inputs=32", "inputs=33", "32");
        row("relays=0&inputs=1", "relays=0&inputs=0", "a relay, an input or a register");
        row("first-coil=65528", "first-coil=65529", "last address");
        row("inputs=2&first-input=65534", "inputs=2&first-input=65535", "last address");
        row("model=lc&relays=8", "model=lc&relays=9", "at most 8");
        row("model=lc&inputs=8", "model=lc&inputs=9", "at most 8");
        row("model=waveshare&parity=odd", "model=lc&parity=odd", "no parity");
        row("address=0&framing=tcp", "address=0&framing=rtu", "reaches every board");
        row("timeout=20ms", "timeout=19ms", "20 ms");
        row("timeout=30s", "timeout=31s", "30 s");
        row("poll=20ms", "poll=19ms", "20 ms");
        row("poll=1h", "poll=61min", "1 h");
        row("gap=500ms", "gap=501ms", "500 ms");
        row("stop-bits=2", "stop-bits=3", "1 or 2");
        row(gauges(32), gauges(33), "32 gauges");
        row("device=pzem-016&inputs=31", "device=pzem-016&inputs=32", "as many inputs");
        row("model=lc&pulses=computer", "model=eletechsup&pulses=computer", "does not apply");
        row("first-coil=1", "model=waveshare&first-coil=1", "does not apply");
        row("first-input=1", "model=waveshare&first-input=1", "does not apply");
        row("device=sdm120", "model=waveshare&device=sdm120", "does not apply");
        row("coil-order=reversed", "model=lc&coil-order=reversed", "does not apply");
        row("model=waveshare-analog-in&variant=b", "model=lc&variant=b", "does not apply");
        row("model=waveshare-analog-in", "model=waveshare-analog-in&relays=2", "does not apply");
        const QByteArray ranges = "model=waveshare-analog-in&ranges=";
        row(ranges + QByteArray("raw ").repeated(8), ranges + "raw", "each of the eight");
        row(ranges + QByteArray("2-10V ").repeated(8), ranges + QByteArray("3-9V ").repeated(8),
            "4-20mA");
    }

    void optionsHaveTheirLimits()
    {
        QFETCH(QByteArray, most);
        QFETCH(QByteArray, beyond);
        QFETCH(QString, words);
        VERIFY_OK(parse(most));
        VERIFY_FAILS(parse(beyond), 2, words);
    }

    void storedGaugesLoseNothing_data()
    {
        QTest::addColumn<QString>("stored");
        for (const char *same :
             {"input 1 signed invalid none", "input 1 s32 low-first invalid -999",
              "input 1 u32 invalid 4294967295", "input 1 signed invalid -32768",
              "holding 65534 f32 x1000", "input 65535 x0.000001", "input 1 valid -0.5 to 60",
              "input 1 from 0 to 100", "input 1 from 1 to 65535", "input 1 invalid 0"})
            QTest::newRow(same) << same;
        QTest::newRow("input 1 s16 *0.5") << "input 1 signed x0.5";
        QTest::newRow("input 1 F32 LOW-FIRST") << "input 1 f32 low-first";
        QTest::newRow("input 1 invalid FFFFh") << "input 1 invalid 65535";
        QTest::newRow("input 1 signed invalid 0xFFFF") << "input 1 signed invalid -1";
        QTest::newRow("input 1 signed invalid −5") << "input 1 signed invalid -5";
        QTest::newRow("input 1 f32 invalid -999") << "input 1 f32 invalid 0xc479c000";
        QTest::newRow("input 1 valid from 1 to 2 INVALID None")
            << "input 1 invalid none valid 1 to 2";
    }

    void storedGaugesLoseNothing()
    {
        QFETCH(QString, stored);
        const Result<OptionValues> options =
            parse(QByteArray("registers=") + QTest::currentDataTag());
        VERIFY_OK(options);
        QCOMPARE(options->texts.value(u"registers"_s), stored);
    }

    void aGaugeThatCannotBeIsRefused_data()
    {
        QTest::addColumn<QString>("words");
        QTest::newRow("input 65536") << "0 to 65535";
        QTest::newRow("input 65535 u32") << "two addresses";
        QTest::newRow("input 1 signed low-first") << "Only a 32-bit value";
        QTest::newRow("input 1 x1001") << "The factor";
        QTest::newRow("input 1 x-1") << "The factor";
        QTest::newRow("input 1 xten") << "The factor";
        QTest::newRow("input 1 in m#") << "A unit has";
        QTest::newRow("input 1 in kilowatthoursperyear") << "A unit has";
        QTest::newRow("input 1 invalid 65536") << "when it has no value";
        QTest::newRow("input 1 invalid -32769") << "when it has no value";
        QTest::newRow("input 1 u32 invalid 4294967296") << "when it has no value";
        QTest::newRow("input 1 invalid 1 invalid 2") << "Each may stand once";
        QTest::newRow("input 1 valid 5 to 5") << "the lower first";
        QTest::newRow("input 1 valid low to 5") << "the lower first";
    }

    void aGaugeThatCannotBeIsRefused()
    {
        QFETCH(QString, words);
        VERIFY_FAILS(parse(QByteArray("registers=") + QTest::currentDataTag()), 2, words);
    }

    void eachKindOfBoardHasItsPoll_data()
    {
        QTest::addColumn<int>("reads");
        QTest::newRow("relays=8") << 10;
        QTest::newRow("inputs=1") << 40;
        QTest::newRow("inputs=1&poll=2s") << 5;
        QTest::newRow("model=waveshare-analog-in") << 20;
        QTest::newRow("model=waveshare-analog-out&variant=b") << 10;
    }

    void eachKindOfBoardHasItsPoll()
    {
        QFETCH(int, reads);
        PlayedBoard board(QTest::currentDataTag(), {{"01 01 00 00 00 08", "01 01 01 00"}});
        board.latency = 1ms;
        board.device().start();
        board.clock.advance(9990ms);
        const qsizetype count = board.asked.count(board.asked.first());
        QVERIFY2(count == reads || count == reads - 1, qPrintable(QString::number(count)));
    }

    void inputsThatAreListenedToAreReadBetweenTheGaugesUnlessAPollIsGiven()
    {
        const QByteArray inputs = "01 02 00 00 00 01";
        for (const bool isGiven : {false, true}) {
            PlayedBoard board(QByteArray("inputs=1&registers=input 1; input 9")
                                  + (isGiven ? "&poll=1s" : ""),
                              {{inputs, "01 02 01 00"},
                               {"01 04 00 01 00 01", "01 04 02 00 01"},
                               {"01 04 00 09 00 01", "01 04 02 00 09"}});
            VERIFY_OK(board.station.store().apply(
                edit::Put<Rule>{{}, {u"Bell"_s, u"input 1 on"_s, u"all-off"_s}}));
            board.station.startAutomation(board.station.attach({}), false);
            VERIFY_OK(board.read());
            board.clock.advance(3500ms);
            QCOMPARE(board.asked.count(inputs) <= 4, isGiven);
            QCOMPARE(board.takeAsked().contains("01 04 00 01 00 01, " + inputs), !isGiven);
            board.answers.clear();
            QVERIFY(board.clock.advanceUntil(
                [&board] { return board.state().link() == LinkState::Offline; }, 15s));
        }
    }

    void theLineIsSetAsTheOptionsOrTheFileSay_data()
    {
        QTest::addColumn<QString>("line");
        QTest::addColumn<QByteArray>("first");
        const auto row = [](const char *options, const char *line, const char *first) {
            QTest::newRow(options) << line << QByteArray(first);
        };
        row("parity=even&baud=19200", "19200 E1", "01 01 00 00 00 08");
        row("parity=odd&address=3&relays=0&inputs=2", "9600 O1", "03 02 00 00 00 02");
        row(R"(device={"version": 1, "type": "modbus", "name": "A", "line": "4800 8o2", )"
            R"("address": 9, "relays": 2, "first-coil": 16})",
            "4800 O2", "09 01 00 10 00 02");
        row(R"(device={"version": 1, "type": "modbus", "name": "B", "line": "2400 8E1", )"
            R"("inputs": 1})",
            "2400 E1", "01 02 00 00 00 01");
    }

    void theLineIsSetAsTheOptionsOrTheFileSay()
    {
        QFETCH(QString, line);
        QFETCH(QByteArray, first);
        PlayedBoard board(QTest::currentDataTag(), {});
        board.device().start();
        board.clock.advance(100ms);
        const QMap<Parity, QString> letters{{Parity::Even, u"E"_s}, {Parity::Odd, u"O"_s}};
        QCOMPARE(u"%1 %2%3"_s.arg(board.baud).arg(letters.value(board.parity)).arg(board.stopBits),
                 line);
        QCOMPARE(board.takeAsked(), first);
    }

    void framesKeepTheirDistance_data()
    {
        QTest::addColumn<int>("gap");
        QTest::newRow("baud=1200") << 33;
        QTest::newRow("baud=115200") << 3;
        QTest::newRow("gap=200ms") << 200;
        QTest::newRow("baud=1200&gap=5ms") << 33;
    }

    void framesKeepTheirDistance()
    {
        QFETCH(int, gap);
        PlayedBoard board(QTest::currentDataTag(), {{"01 01 00 00 00 08", "01 01 01 00"}});
        board.latency = 100ms;
        VERIFY_OK(board.run("off 1"));
        const Millis pause = board.times.last() - board.times.at(board.times.size() - 2) - 100ms;
        QVERIFY2(pause >= Millis(gap) && pause <= Millis(gap + 1),
                 qPrintable(QString::number(pause.count())));
    }

    void theFirstTryFollowsWhatTheUnitHasNeededLately_data()
    {
        QTest::addColumn<int>("earlier");
        QTest::addColumn<int>("quickReads");
        QTest::addColumn<int>("wait");
        QTest::newRow("quick") << 4 << 0 << 520;
        QTest::newRow("slow") << 800 << 0 << 1100;
        QTest::newRow("slow a read ago") << 800 << 1 << 975;
        QTest::newRow("slow long ago") << 800 << 10 << 520;
    }

    void theFirstTryFollowsWhatTheUnitHasNeededLately()
    {
        QFETCH(int, earlier);
        QFETCH(int, quickReads);
        QFETCH(int, wait);
        PlayedBoard board("poll=1h", {{"01 01 00 00 00 08", "01 01 01 00"}});
        VERIFY_OK(board.read());
        board.latency = Millis(std::min(earlier, 500));
        VERIFY_OK(board.read());
        board.latency = Millis(std::min(earlier, 700));
        VERIFY_OK(board.read());
        board.latency = Millis(earlier);
        VERIFY_OK(board.read());
        board.latency = 4ms;
        for (int count = 0; count < quickReads; ++count)
            VERIFY_OK(board.read());
        board.answers.clear();
        board.times.clear();
        VERIFY_FAILS(board.run("status"), 3, u"No answer");
        QCOMPARE(board.times.size(), 3);
        // The frames' time on the wire and the quiet after a timeout come on top.
        QCOMPARE((board.times[1] - board.times[0]).count(), wait + 30);
        QCOMPARE((board.times[2] - board.times[1]).count(), 1250 + 30);
    }

    void aWriteDoesNotWaitForAllTriesOfAPoll()
    {
        const QByteArray gauge = "01 04 00 01 00 01";
        PlayedBoard board("relays=8&registers=input 1",
                          {{"01 01 00 00 00 08", "01 01 01 00"}, {gauge, "01 04 02 00 07"}});
        VERIFY_OK(board.read());
        board.answers[gauge] = "";
        QVERIFY(board.clock.advanceUntil([&] { return board.asked.contains(gauge); }));
        const Instant start = board.clock.now();
        VERIFY_OK(board.run("off 1"));
        QVERIFY(board.clock.now() - start < 700ms);
        QVERIFY(board.state().channel({ChannelKind::AnalogInput, 0}).isKnown());
    }
};

const bool modbusOptions = registered<ModbusOptions>();

} // namespace relaydeck::test

#include "modbusoptions.moc"
