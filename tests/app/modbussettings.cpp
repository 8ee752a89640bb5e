#include "tests/app/playedboard.h"

namespace relaydeck::test {

class ModbusSettings : public QObject
{
    Q_OBJECT

    const QByteArray m_coils = "01 01 00 00 00 08";
    const QByteArray m_speed = "01 03 20 00 00 01";

    PlayedBoard::Answers waveshare() const
    {
        return {{m_coils, "01 01 01 00"},
                {m_speed, "01 03 02 00 01"},
                {"01 03 80 00 00 01", "01 03 02 00 C9"}};
    }
    static QByteArray thermostat(const QByteArray &more = {})
    {
        return R"(device={"version": 1, "type": "modbus", "name": "Thermostat", )" + more
               + R"("points": [{"name": "Air", "table": "input", "address": 0},
            {"name": "Night drop", "table": "holding", "address": 1, "type": "s16", "factor": 0.5,
             "offset": 1, "write": {"lowest": -10, "highest": 10, "function": 6}},
            {"name": "Address", "table": "holding", "address": 2,
             "write": {"lowest": 1, "highest": 9, "function": 16}},
            {"name": "Hours", "table": "holding", "address": 8, "type": "u32", "order": "low-first",
             "write": {"lowest": 0, "highest": 100000, "function": 16}}]})";
    }
    static PlayedBoard::Answers setPoints()
    {
        return {{"01 04 00 00 00 01", "01 04 02 00 14"},
                {"01 03 00 01 00 01", "01 03 02 FF FA"},
                {"01 03 00 02 00 01", "01 03 02 00 05"},
                {"01 03 00 08 00 02", "01 03 04 00 07 00 00"}};
    }
    static QByteArray writes(PlayedBoard &board)
    {
        board.asked.removeIf([](const QByteArray &request) { return request.mid(3, 2) <= "04"; });
        return board.takeAsked();
    }
    static qint64 setting(PlayedBoard &board, const QString &key)
    {
        return board.state().settings().value(key, -1);
    }

private slots:
    void theSpeedAndTheFirmwareAreReadIfTheBoardHasThem()
    {
        PlayedBoard board("model=waveshare", waveshare());
        board.answers[m_speed] = "01 03 02 02 05";
        VERIFY_OK(board.read());
        QCOMPARE(setting(board, u"speed"_s), 115'200);
        QCOMPARE(setting(board, addressKey), 1);
        QCOMPARE(board.state().condition().firmware, u"V2.01");

        PlayedBoard clone("model=waveshare", {{m_coils, "01 01 01 00"}});
        VERIFY_OK(clone.read());
        QCOMPARE(setting(clone, u"speed"_s), -1);
        VERIFY_FAILS(clone.run("config speed 19200"), 1, u"no such address");
        QCOMPARE(writes(clone), "");
    }

    void aNewSpeedKeepsTheParity_data()
    {
        QTest::addColumn<QByteArray>("code");
        QTest::newRow("4800") << QByteArray("00");
        QTest::newRow("19200") << QByteArray("02");
        QTest::newRow("38400") << QByteArray("03");
        QTest::newRow("57600") << QByteArray("04");
        QTest::newRow("128000") << QByteArray("06");
        QTest::newRow("256000") << QByteArray("07");
    }

    void aNewSpeedKeepsTheParity()
    {
        QFETCH(QByteArray, code);
        const QByteArray speed = QTest::currentDataTag();
        PlayedBoard board("model=waveshare&parity=even", waveshare());
        board.answers[m_speed] = "01 03 02 01 01";
        board.effects["01 06 20 00 01 " + code] = {{m_speed, "01 03 02 01 " + code}};
        VERIFY_OK(board.run("config speed " + speed));
        QCOMPARE(writes(board), "01 06 20 00 01 " + code);
        QCOMPARE(board.baud, speed.toInt());
        QCOMPARE(board.stored().options.value(baudKey).toLatin1(), speed);
    }

    void whatTheBoardHoldsIsNotWrittenAgain()
    {
        PlayedBoard board("model=waveshare", waveshare());
        board.isRemote = true;
        VERIFY_OK(board.run("config speed 9600"));
        VERIFY_OK(board.run("config address 1"));
        QCOMPARE(writes(board), "");
    }

    void aSpeedForTheNextStartIsTriedWhenTheBoardFallsSilent()
    {
        PlayedBoard board("model=lc", {{"FF 01 00 00 00 08", "FF 01 01 00"},
                                       {"FF 03 03 E8 00 01", "FF 03 02 00 03"}});
        board.ownBaud = 9600;
        board.effects["FF 10 03 E9 00 01 02 00 04"] = {{"FF 03 03 E8 00 01", "FF 03 02 00 04"}};
        const Outcome outcome = board.run("config speed 19200");
        VERIFY_OK(outcome);
        VERIFY_CONTAINS(outcome->note, u"19200 baud after its next start");
        QCOMPARE(writes(board), "FF 10 03 E9 00 01 02 00 04");

        for (const int speed : {9600, 19'200}) {
            QVERIFY(!board.stored().options.contains(baudKey));
            board.ownBaud = 1;
            board.clock.advance(20s);
            QCOMPARE(board.state().link(), LinkState::Offline);
            board.ownBaud = speed;
            QVERIFY(board.clock.advanceUntil([&board] { return board.state().isUsable(); }, 5min));
        }
        VERIFY_OK(board.read());
        QCOMPARE(board.stored().options.value(baudKey), u"19200");
    }

    void aSpeedThatIsRefusedOrIgnoredIsNotStored()
    {
        PlayedBoard board("model=waveshare", waveshare());
        board.ownBaud = 9600;
        board.firstAnswers["01 06 20 00 00 02"] = {"01 86 03"};
        VERIFY_FAILS(board.run("config speed 19200"), 1, u"value not allowed");
        VERIFY_FAILS(board.run("config speed 19200"), 1, u"speed");
        QVERIFY(!board.stored().options.contains(baudKey));
        VERIFY_OK(board.read());
    }

    void aNewUnitCountsOnlyOnceTheBoardAnswersAsIt()
    {
        PlayedBoard board("model=waveshare", waveshare());
        const QByteArray write = "01 06 40 00 00 07";
        board.firstAnswers["07 01 00 00 00 08"] = {"07 81 01"};
        VERIFY_FAILS(board.run("config address 7"), 4, u"already has unit 7");
        QCOMPARE(writes(board), "");
        board.firstAnswers[write] = {"01 86 03"};
        VERIFY_FAILS(board.run("config address 7"), 1, u"value not allowed");
        VERIFY_FAILS(board.run("config address 7"), 1, u"does not answer as unit 7");
        VERIFY_FAILS(board.run("config address 0"), 2, u"255");
        QCOMPARE(board.stored().options.value(addressKey), u"1");
        QCOMPARE(setting(board, addressKey), 1);

        board.effects[write] = {{"07 01 00 00 00 08", "07 01 01 00"}, {m_coils, ""}};
        board.answers[write] = "";
        VERIFY_OK(board.run("config address 7"));
        QCOMPARE(board.stored().options.value(addressKey), u"7");
    }

    void anLcBoardsUnitNeedsConsent()
    {
        PlayedBoard board("model=lc", {{"FF 01 00 00 00 08", "FF 01 01 00"}});
        VERIFY_FAILS(board.run("config address 7"), 2, u"--yes");
        QCOMPARE(writes(board), "");
    }

    void aModeIsWrittenUntilItReadsBackAndShowsOnItsRelay()
    {
        const QByteArray modes = "01 03 10 00 00 02";
        PlayedBoard board("model=waveshare&relays=2&inputs=4",
                          {{"01 01 00 00 00 02", "01 01 01 00"},
                           {"01 02 00 00 00 04", "01 02 01 00"},
                           {modes, "01 03 04 00 00 00 03"}});
        VERIFY_OK(board.read());
        QCOMPARE(board.state().relay(0).caption, u"");
        QCOMPARE(board.state().relay(1).caption, u"toggles on each edge");
        VERIFY_FAILS(board.run("config input.2.mode normal --yes"), 1, u"input.2.mode");
        QCOMPARE(writes(board), "01 06 10 01 00 00, 01 06 10 01 00 00, 01 06 10 01 00 00");

        board.effects["01 06 10 01 00 00"] = {{modes, "01 03 04 00 00 00 00"}};
        VERIFY_OK(board.run("config input.2.mode normal --yes"));
        QCOMPARE(writes(board), "01 06 10 01 00 00");
        QCOMPARE(board.state().relay(1).caption, u"");
        board.clock.advance(1s);
        QVERIFY(!board.asked.contains(modes));

        board.answers[modes] = "01 03 04 00 02 00 00";
        VERIFY_OK(board.read());
        QCOMPARE(board.state().relay(0).caption, u"toggles on a pulse");
        board.answers[modes] = "01 03 04 00 01 00 00";
        board.ownBaud = 1;
        board.clock.advance(10s);
        board.ownBaud = 0;
        QVERIFY(board.clock.advanceUntil([&board] { return board.state().isUsable(); }));
        QCOMPARE(board.state().relay(0).caption, u"follows the input");
        board.answers[modes] = "01 03 04 00 04 00 00";
        VERIFY_FAILS(board.read(), 1, u"input.1.mode is 4");
    }

    void setPointsAreReadOnRequestAndOneThatIsMissingCostsOnlyItself()
    {
        PlayedBoard board(thermostat(R"("longest-read": 1, )"), setPoints());
        board.answers.remove("01 03 00 01 00 01");
        VERIFY_OK(board.run("status"));
        QVERIFY(!board.asked.contains("01 03 00 01 00 02"));
        QCOMPARE(setting(board, u"night-drop"_s), -1);
        QCOMPARE(setting(board, u"address-2"_s), 5);
        QCOMPARE(setting(board, u"hours"_s), 7);
        board.asked.clear();
        board.clock.advance(1500ms);
        QCOMPARE(board.takeAsked(), "01 04 00 00 00 01");
        VERIFY_FAILS(board.run("config night-drop 3"), 1, u"Night drop: Unit 1 answers");
        QCOMPARE(writes(board), "");
    }

    void aSetPointIsWrittenAsItsFileSays_data()
    {
        QTest::addColumn<QByteArray>("write");
        QTest::addColumn<QByteArray>("held");
        const auto row = [](const char *line, const char *write, const char *held) {
            QTest::newRow(line) << QByteArray(write) << QByteArray(held);
        };
        row("night-drop -10", "01 06 00 01 FF EA", "02 FF EA");
        row("night-drop 10", "01 06 00 01 00 12", "02 00 12");
        row("night-drop 2.5", "01 06 00 01 00 03", "02 00 03");
        row("address-2 9", "01 10 00 02 00 01 02 00 09", "02 00 09");
        row("hours 100000", "01 10 00 08 00 02 04 86 A0 00 01", "04 86 A0 00 01");
    }

    void aSetPointIsWrittenAsItsFileSays()
    {
        QFETCH(QByteArray, write);
        QFETCH(QByteArray, held);
        PlayedBoard board(thermostat(), setPoints());
        const QByteArray read =
            "01 03 " + write.mid(6, 5) + (held.startsWith("04") ? " 00 02" : " 00 01");
        board.effects[write] = {{read, "01 03 " + held}};
        board.answers[write] = "";
        VERIFY_OK(board.run(QByteArray("config ") + QTest::currentDataTag()));
        QCOMPARE(writes(board), write);
    }

    void aSetPointThatIsNotTakenFailsInWords()
    {
        PlayedBoard board(thermostat(), setPoints());
        const QByteArray write = "01 06 00 01 00 04";
        VERIFY_FAILS(board.run("config night-drop -10.5"), 2, u"-10.0");
        board.firstAnswers[write] = {"01 86 03"};
        VERIFY_FAILS(board.run("config night-drop 3"), 1, u"value not allowed");
        QCOMPARE(writes(board), write);
        VERIFY_FAILS(board.run("config night-drop 3"), 1, u"Night drop does not read back");
        QCOMPARE(board.asked.count(write), 3);
        QCOMPARE(setting(board, u"night-drop"_s), -20);
        QCOMPARE(board.state().findSetting(u"night-drop"_s)->nearest(24), 25);
    }

    void anAnalogOutputIsWrittenAgainOnlyWhileItDiffers()
    {
        const QByteArray read = "01 03 00 00 00 08";
        const QByteArray others = QByteArray(" 00 00").repeated(7);
        const QByteArray write = "01 06 00 00 27 10";
        PlayedBoard board("model=waveshare-analog-out&variant=b",
                          {{read, "01 03 10 00 00" + others}});
        VERIFY_OK(board.read());
        board.firstAnswers[write] = {"01 86 03"};
        VERIFY_FAILS(board.run("analog 1 10V"), 1, u"value not allowed");
        QCOMPARE(writes(board), write);
        board.effects[write] = {{read, "01 03 10 27 10" + others}};
        board.firstAnswers[read] = {"01 03 10 00 00" + others};
        VERIFY_OK(board.run("analog 1 10V"));
        QCOMPARE(writes(board), write + ", " + write);
        VERIFY_FAILS(board.run("all-off"), 1, u"output 1 does not read back");
        QCOMPARE(board.asked.count("01 06 00 00 00 00"), 3);
        QCOMPARE(board.asked.count("01 06 00 07 00 00"), 1);
    }
};

const bool modbusSettings = registered<ModbusSettings>();

} // namespace relaydeck::test

#include "modbussettings.moc"
