#include "tests/app/playedboard.h"

namespace relaydeck::test {

class ModbusSwitching : public QObject
{
    Q_OBJECT

    const QByteArray m_coils = "01 01 00 00 00 08";
    const QByteArray m_on = "01 05 00 00 FF 00";
    const QByteArray m_off = "01 05 00 00 00 00";

    /// Relay 1 follows its writes, and this request for a timer.
    void follow(PlayedBoard &board, const QByteArray &timer = "01 05 02 00 00 64") const
    {
        board.answers[m_coils] = "01 01 01 00";
        board.effects[m_on] = board.effects[timer] = {{m_coils, "01 01 01 01"}};
        board.effects[m_off] = {{m_coils, "01 01 01 00"}};
    }
    static QByteArray writes(PlayedBoard &board)
    {
        board.asked.removeIf([](const QByteArray &request) { return request.mid(3, 2) <= "04"; });
        return board.takeAsked();
    }

private slots:
    void aPulseGoesToTheBoardOnlyIfItsTimerFits_data()
    {
        QTest::addColumn<QByteArray>("options");
        QTest::addColumn<bool>("isRemote");
        QTest::addColumn<QByteArray>("length");
        QTest::addColumn<QByteArray>("write");
        const auto row = [](const char *options, bool isRemote, const char *length,
                            const QByteArray &write) {
            QTest::addRow("%s, %s %s", length, isRemote ? "network" : "serial", options)
                << QByteArray(options) << isRemote << QByteArray(length) << write;
        };
        row("", false, "300ms", "01 05 02 00 00 03");
        row("", true, "1s", "01 05 02 00 00 0A");
        row("", false, "3276700ms", "01 05 02 00 7F FF");
        row("", false, "3276800ms", m_on);
        row("pulses=computer", false, "10s", m_on);
    }

    void aPulseGoesToTheBoardOnlyIfItsTimerFits()
    {
        QFETCH(QByteArray, options);
        QFETCH(bool, isRemote);
        QFETCH(QByteArray, length);
        QFETCH(QByteArray, write);
        PlayedBoard board("model=waveshare&" + options, {});
        board.isRemote = isRemote;
        follow(board, write);
        VERIFY_OK(board.read());
        board.start("pulse 1 " + length);
        board.clock.advance(100ms);
        QCOMPARE(writes(board), write);
        QVERIFY(board.state().relay(0).countdown());
        QCOMPARE(board.state().relay(0).computerTimer.has_value(), write == m_on);
    }

    void theComputerEndsAPulseThatTheBoardCannotTime_data()
    {
        QTest::addColumn<bool>("isRemote");
        QTest::newRow("200ms") << false;
        QTest::newRow("350ms") << false;
        QTest::newRow("400ms") << true;
        QTest::newRow("900ms") << true;
    }

    void theComputerEndsAPulseThatTheBoardCannotTime()
    {
        QFETCH(bool, isRemote);
        PlayedBoard board("model=waveshare", {});
        board.isRemote = isRemote;
        follow(board);
        for (quint32 ticks = 1; ticks < 100; ++ticks)
            board.effects["01 05 02 00 00 " + toHex(bytesOf({ticks})).toLatin1()] =
                board.effects.value(m_on);
        VERIFY_OK(board.read());
        VERIFY_OK(board.run(QByteArray("pulse 1 ") + QTest::currentDataTag()));
        QCOMPARE(board.asked.count(m_off), 1);
    }

    void anLcBoardTimesUpTo109MinutesForEachRelay()
    {
        PlayedBoard board("model=lc&relays=2", {{"FF 01 00 00 00 08", "FF 01 01 00"}});
        board.effects["FF 10 00 08 00 02 04 00 04 FF 78"] = {{"FF 01 00 00 00 08", "FF 01 01 02"}};
        VERIFY_OK(board.run("pulse 2 109min"));
        QCOMPARE(writes(board), "FF 10 00 08 00 02 04 00 04 FF 78");
    }

    void noTimerIsStartedWhileOneMayRunOrTheRelayIsOn()
    {
        PlayedBoard board("model=waveshare", {});
        follow(board);
        VERIFY_OK(board.run("pulse 1 10s"));
        VERIFY_OK(board.run("off 1"));
        writes(board);
        VERIFY_OK(board.run("pulse 1 10s"));
        QCOMPARE(writes(board), m_on + ", " + m_off);

        VERIFY_OK(board.run("on 1"));
        VERIFY_OK(board.run("pulse 1 10s"));
        QVERIFY(!writes(board).contains("01 05 02"));
        VERIFY_OK(board.run("pulse 1 10s"));
        QCOMPARE(writes(board), "01 05 02 00 00 64");
    }

    void aTimerThatWasRefusedDoesNotCountAsRunning()
    {
        PlayedBoard board("model=waveshare", {});
        follow(board);
        const auto effects = std::exchange(board.effects, {});
        board.firstAnswers["01 05 02 00 00 64"] = {"01 85 02"};
        VERIFY_FAILS(board.run("pulse 1,2 10s"), 1, u"let the computer time its pulses");
        QVERIFY(!writes(board).contains("01 05 02 01"));
        VERIFY_FAILS(board.run("pulse 1 10s"), 1, u"does not read back as on");
        QCOMPARE(board.asked.count("01 05 02 00 00 64"), 3);

        board.clock.advance(3s);
        board.effects = effects;
        writes(board);
        VERIFY_OK(board.run("pulse 1 10s"));
        QCOMPARE(writes(board), "01 05 02 00 00 64");
    }

    void aPulseThatMayHaveComeAndGoneIsNotRepeated()
    {
        PlayedBoard board("model=waveshare", {{m_coils, "01 01 01 00"}});
        VERIFY_OK(board.read());
        board.latency = 200ms;
        VERIFY_FAILS(board.run("pulse 1 300ms"), 1, u"come and gone");
        QCOMPARE(board.asked.count("01 05 02 00 00 03"), 1);
    }

    void afterARefusedReadNoRegisterIsWrittenUntilOneSucceeds()
    {
        const QByteArray read = "01 03 00 01 00 02";
        PlayedBoard board("model=eletechsup&relays=2", {{read, "01 03 04 00 00 00 02"}});
        VERIFY_FAILS(board.read(), 1, u"Register 2 holds 2");
        for (const char *line : {"on 1", "off 1", "pulse 1 1s", "all-off"})
            VERIFY_FAILS(board.run(line), 1, u"neither on nor off");
        board.answers[read] = "01 83 02";
        for (const char *line : {"off 1", "all-off"})
            VERIFY_FAILS(board.run(line), 1, u"no such address");
        QCOMPARE(writes(board), "");

        board.answers[read] = "01 03 04 00 00 00 00";
        VERIFY_OK(board.run("off 2"));
        QVERIFY(writes(board).contains("01 06 00 02 02 00"));
    }

    void afterARefusedReadACoilIsStillSwitchedOffAndNoTimerIsStarted()
    {
        PlayedBoard board("model=waveshare", {{m_coils, "01 81 04"}});
        VERIFY_FAILS(board.read(), 1, u"failure in the device");
        QVERIFY(!board.notices().contains(u"Check the board's model"));
        VERIFY_FAILS(board.run("off 1"), 1, u"failure in the device");
        QVERIFY(writes(board).startsWith(m_off));
        VERIFY_FAILS(board.run("pulse 2 10s"), 1, u"failure in the device");
        QVERIFY(!board.asked.contains("01 05 00 01 FF 00"));
        QVERIFY(!writes(board).contains("01 05 02"));
    }

    void anExceptionToAWriteIsRepeatedOnlyIfItSaysBusy_data()
    {
        QTest::addColumn<QByteArrayList>("replies");
        QTest::addColumn<int>("sends");
        QTest::addColumn<QString>("verdict");
        const QByteArray busy = "01 85 06";
        QTest::newRow("busy twice") << QByteArrayList{busy, busy} << 3 << "ok";
        QTest::newRow("busy") << QByteArrayList{busy, busy, busy} << 3 << "busy (exception 6)";
        QTest::newRow("accepted") << QByteArrayList{"01 85 05"} << 1 << "ok";
        QTest::newRow("no function") << QByteArrayList{"01 85 01"} << 1
                                     << "no such function (exception 1). Check the board's model";
        QTest::newRow("unknown") << QByteArrayList{"01 85 63"} << 1 << "answers: exception 99.";
    }

    void anExceptionToAWriteIsRepeatedOnlyIfItSaysBusy()
    {
        QFETCH(QByteArrayList, replies);
        QFETCH(int, sends);
        QFETCH(QString, verdict);
        PlayedBoard board("", {});
        follow(board);
        VERIFY_OK(board.read());
        board.firstAnswers[m_on] = replies;
        const Instant start = board.clock.now();
        VERIFY_CONTAINS(verdictOf(board.run("on 1")), verdict);
        QCOMPARE(board.asked.count(m_on), sends);
        QVERIFY(board.clock.now() - start >= 100ms * (sends - 1));
    }

    void aReadThatIsAcceptedIsAskedAgainAndAGatewayWithNoPathIsNoBoard()
    {
        PlayedBoard board("", {{m_coils, "01 01 01 04"}});
        VERIFY_OK(board.read());
        board.firstAnswers[m_coils] = {"01 81 05", "01 81 05"};
        VERIFY_OK(board.read());
        board.answers[m_coils] = "01 81 05";
        VERIFY_FAILS(board.read(), 1, u"not done yet");
        board.answers[m_coils] = "01 81 0A";
        VERIFY_FAILS(board.read(), 3, u"no path to that unit");
    }

    void aRefusedOnEndsTheOnsButARefusedOffNoOffs()
    {
        PlayedBoard board("relays=3&first-coil=16", {{"01 01 00 10 00 03", "01 01 01 04"},
                                                     {"01 05 00 10 FF 00", "01 85 04"},
                                                     {"01 05 00 12 00 00", "01 85 04"}});
        VERIFY_FAILS(board.run("on 1,2"), 1, u"failure in the device");
        QCOMPARE(writes(board), "01 05 00 10 FF 00");
        VERIFY_FAILS(board.run("off 1-3"), 1, u"failure in the device");
        QCOMPARE(writes(board), "01 05 00 12 00 00, 01 05 00 10 00 00, 01 05 00 11 00 00");
    }

    void aRefusedFrameForAllOffIsFollowedBySingleOffs()
    {
        PlayedBoard board("model=waveshare", {{"01 05 00 FF 00 00", "01 85 02"}});
        follow(board);
        VERIFY_OK(board.run("on 1"));
        writes(board);
        VERIFY_OK(board.run("all-off"));
        QCOMPARE(writes(board), "01 05 00 FF 00 00, " + m_off);
    }

    void anOfflineBoardStillGetsTheOffsOfWhatWasOn()
    {
        PlayedBoard board("", {{m_coils, "01 01 01 A0"}});
        VERIFY_OK(board.read());
        board.answers.clear();
        board.clock.advance(10s);
        QCOMPARE(board.state().link(), LinkState::Offline);
        VERIFY_FAILS(board.run("all-off"), 3, u"No answer");
        QCOMPARE(writes(board), "01 05 00 05 00 00, 01 05 00 07 00 00");
    }

    void aStuckRelayGetsTheAdviceForItsModel()
    {
        PlayedBoard waveshare("model=waveshare", {{m_coils, "01 01 01 01"}});
        VERIFY_FAILS(waveshare.run("off 1"), 1, u"it may follow one");
        PlayedBoard generic("", {{m_coils, "01 01 01 01"}});
        VERIFY_FAILS(generic.run("off 1"), 1, u"that it has that relay");
    }

    void aCoilOrderThatIsGivenOrCannotVaryIsUsedAtOnce_data()
    {
        QTest::addColumn<QString>("on");
        QTest::newRow("model=generic") << "1";
        QTest::newRow("coil-order=reversed") << "9";
        QTest::newRow("model=waveshare&coil-order=reversed") << "9";
        QTest::newRow("model=waveshare&coil-order=standard") << "1";
    }

    void aCoilOrderThatIsGivenOrCannotVaryIsUsedAtOnce()
    {
        QFETCH(QString, on);
        PlayedBoard board(QByteArray("relays=16&") + QTest::currentDataTag(),
                          {{"01 01 00 00 00 10", "01 01 02 01 00"}});
        VERIFY_OK(board.read());
        QCOMPARE(board.state().relaysOn().toText(), on);
        QCOMPARE(board.notices(), u"");
    }

    void theCoilOrderIsLearnedOnlyFromWhatOurWriteHasMoved_data()
    {
        QTest::addColumn<QByteArray>("before");
        QTest::addColumn<QByteArray>("line");
        QTest::addColumn<QByteArray>("write");
        QTest::addColumn<QByteArray>("after");
        QTest::addColumn<QString>("order");
        const auto row = [](const char *name, const char *before, const char *line,
                            const char *write, const char *after, const char *order) {
            QTest::newRow(name) << QByteArray(before) << QByteArray(line) << QByteArray(write)
                                << QByteArray(after) << order;
        };
        row("an off", "02 01", "off 1", "00 00 00 00", "02 00", "reversed");
        row("a pulse", "02 00", "pulse 1 10s", "02 00 00 64", "02 01", "reversed");
        row("another moves too", "02 00", "on 1", "00 00 FF 00", "06 01", "");
        row("the wrong way", "02 01", "on 1", "00 00 FF 00", "02 00", "");
        row("both orders fit", "02 00", "on 1,9", "00 08 FF 00", "03 01", "");
        row("before the write", "02 01", "on 1", "00 00 FF 00", "02 01", "");
    }

    void theCoilOrderIsLearnedOnlyFromWhatOurWriteHasMoved()
    {
        QFETCH(QByteArray, before);
        QFETCH(QByteArray, line);
        QFETCH(QByteArray, write);
        QFETCH(QByteArray, after);
        QFETCH(QString, order);
        const QByteArray read = "01 01 00 00 00 10";
        PlayedBoard board("model=waveshare&relays=16", {{read, "01 01 02 02 00"}});
        VERIFY_OK(board.read());
        board.answers[read] = "01 01 02 " + before;
        board.effects["01 05 " + write] = {{read, "01 01 02 " + after}};
        std::ignore = board.run(line);
        QVERIFY(board.asked.contains("01 05 " + write));
        QCOMPARE(board.stored().options.value(u"coil-order"_s), order);
        QCOMPARE(board.notices().contains(u"not known yet"), order.isEmpty());
    }

    void aRawRequestGetsItsCrcAndMustBeWhole()
    {
        PlayedBoard board("", {{m_coils, "01 01 01 00"}});
        VERIFY_OK(board.read());
        VERIFY_OK(board.run("send 01 03 80 00 00 01 AD CA --yes"));
        VERIFY_OK(board.run("send 09 03 80 00 00 02 --yes"));
        QCOMPARE(board.asked.first(), "01 03 80 00 00 01");
        QVERIFY(board.asked.contains("09 03 80 00 00 02"));
        VERIFY_FAILS(board.run("send 01 03 80 00 00 01 AD CB --yes"), 2, u"the right CRC");
    }
};

const bool modbusSwitching = registered<ModbusSwitching>();

} // namespace relaydeck::test

#include "modbusswitching.moc"
