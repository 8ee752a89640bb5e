#include "tests/app/playedboard.h"

namespace relaydeck::test {

class ModbusGauges : public QObject
{
    Q_OBJECT

    static QByteArray fileOf(const QByteArray &points, const QByteArray &more = {})
    {
        return "device={\"version\": 1, \"type\": \"modbus\", \"name\": \"Meter\", " + more
               + "\"points\": [" + points + "]}";
    }
    static Channel gauge(PlayedBoard &board, int number)
    {
        return board.state().channel({ChannelKind::AnalogInput, number - 1});
    }
    static QString shown(const Channel &channel)
    {
        if (channel.noValue)
            return keyOf(channel.noValue->kind);
        return channel.isKnown() ? channel.range.format(channel.value) : keyOf(channel.certainty);
    }
    static QByteArray inputsOn(PlayedBoard &board)
    {
        return board.state()
            .channelsWhere(ChannelKind::Input,
                           [](const Channel &input) { return input.isKnown() && input.isOn(); })
            .toText()
            .toLatin1();
    }

private slots:
    void aRegisterIsShownAsItsTypeSays_data()
    {
        QTest::addColumn<QByteArray>("kind");
        QTest::addColumn<QByteArray>("words");
        QTest::addColumn<QString>("text");
        const auto row = [](const char *kind, const char *words, const char *text) {
            QTest::addRow("%s: %s", kind, words) << QByteArray(kind) << QByteArray(words) << text;
        };
        row("u16", "7F FF", "32767");
        row("u16", "80 00", "32768");
        row("u16", "FF FF", "65535");
        row("signed", "7F FE", "32766");
        row("signed", "7F FF", "implausible");
        row("signed", "80 00", "implausible");
        row("signed", "80 01", "-32767");
        row("signed invalid none", "7F FF", "32767");
        row("signed invalid none", "80 00", "-32768");
        row("signed invalid -999", "FC 19", "implausible");
        row("signed invalid -999", "80 00", "implausible");
        row("signed x0.1 invalid -999", "FC 19", "implausible");
        row("invalid 0", "00 00", "implausible");
        row("s32", "00 00 7F FF", "32767");
        row("s32", "00 00 80 00", "32768");
        row("s32", "7F FF FF FF", "implausible");
        row("s32", "80 00 00 00", "implausible");
        row("s32 low-first", "00 00 80 00", "implausible");
        row("s32 low-first", "FF FE FF FF", "-2");
        row("s32 invalid none", "80 00 00 00", "-2147483648");
        row("s32 invalid -999", "FF FF FC 19", "implausible");
        row("s32 invalid -999", "00 00 FC 19", "64537");
        row("u32", "80 00 00 00", "2147483648");
        row("f32", "7F C0 00 00", "implausible");
        row("f32", "FF 80 00 00", "implausible");
        row("f32 x2", "3F A0 00 00", "2.50");
        row("f32 invalid -999", "C4 79 C0 00", "implausible");
        row("f32 invalid 0x3F800000", "3F 80 00 00", "implausible");
        row("x0.001", "04 D2", "1.234");
        row("x10", "00 07", "70");
        row("from 0 to 5", "00 07", "7");
        row("signed x0.1 valid -30 to 60", "FE D3", "implausible");
        row("signed x0.1 valid -30 to 60", "FE D4", "-30.0");
        row("signed x0.1 valid -30 to 60", "02 58", "60.0");
        row("signed x0.1 valid -30 to 60", "02 59", "implausible");
        row("x0.1 valid 0 to 0.3", "00 03", "0.3");
    }

    void aRegisterIsShownAsItsTypeSays()
    {
        QFETCH(QByteArray, kind);
        QFETCH(QByteArray, words);
        QFETCH(QString, text);
        PlayedBoard board("registers=input 1 " + kind,
                          {{"01 04 00 01 00 01", "01 04 02 " + words},
                           {"01 04 00 01 00 02", "01 04 04 " + words}});
        VERIFY_OK(board.read());
        QCOMPARE(shown(gauge(board, 1)), text);
    }

    void aGaugeFollowsEachStepAndComesBackFromEachLoss()
    {
        PlayedBoard board("registers=input 1 signed x0.1", {});
        board.device().start();
        const QList<std::pair<QByteArray, QString>> steps{
            {"04 02 00 C8", u"20.0"_s}, {"04 02 00 C9", u"20.1"_s},
            {"04 02 00 C8", u"20.0"_s}, {"04 02 80 00", u"implausible"_s},
            {"04 02 00 C8", u"20.0"_s}, {"84 04", u"refused"_s},
            {"04 02 00 C8", u"20.0"_s}, {"84 04", u"refused"_s}};
        for (const auto &[reply, text] : steps) {
            board.answers["01 04 00 01 00 01"] = "01 " + reply;
            board.clock.advance(1100ms);
            QCOMPARE(shown(gauge(board, 1)), text);
            QCOMPARE(board.notices().contains(u"failure in the device"), text == u"refused");
        }
    }

    void aWordStandsOnlyUnderItsOwnValue()
    {
        PlayedBoard board(fileOf(R"({"name": "State", "table": "input", "address": 1, "offset": 10,
                                     "values": {"12": "Defrosting", "0x10": "Fault"}})"),
                          {});
        for (const auto &[word, caption] :
             {std::pair("02", "Defrosting"), std::pair("03", ""), std::pair("06", "Fault")}) {
            board.answers["01 04 00 01 00 01"] = QByteArray("01 04 02 00 ") + word;
            VERIFY_OK(board.read());
            QCOMPARE(gauge(board, 1).caption, QLatin1StringView(caption));
        }
    }

    void bitsAreInputsAfterTheBoardsOwn()
    {
        PlayedBoard board(fileOf(R"({"name": "Low", "table": "input", "address": 0, "bit": 0},
            {"name": "High", "table": "input", "address": 0, "bit": 15, "type": "s16"},
            {"name": "Any", "table": "input", "address": 1, "bit": "any"},
            {"name": "Top", "table": "input", "address": 2, "bit": 31, "type": "u32"})",
                                 R"("inputs": 2, "first-input": 8, )"),
                          {{"01 02 00 08 00 02", "01 02 01 02"},
                           {"01 04 00 00 00 04", "01 04 08 80 00 01 00 7F FF FF FF"}});
        VERIFY_OK(board.read());
        QCOMPARE(inputsOn(board), "2, 4, 5");
        QCOMPARE(board.state().channel(ChannelId::input(2)).name, u"Low");
        board.answers["01 04 00 00 00 04"] = "01 04 08 7F FF 00 00 80 00 00 00";
        VERIFY_OK(board.read());
        QCOMPARE(inputsOn(board), "2, 3, 6");

        board.answers.remove("01 02 00 08 00 02");
        VERIFY_FAILS(board.read(), 1, u"no such address");
        QCOMPARE(shown(board.state().channel(ChannelId::input(1))), u"refused");
        QCOMPARE(inputsOn(board), "3, 6");
    }

    void pointsAreReadWithinTheLimitsOfTheirFile_data()
    {
        QTest::addColumn<QByteArray>("limits");
        QTest::addColumn<QByteArray>("points");
        QTest::addColumn<QByteArray>("reads");
        const auto row = [](const char *limits, const char *points, const char *reads) {
            QTest::addRow("%s%s", limits, points)
                << QByteArray(limits) << QByteArray(points) << QByteArray(reads);
        };
        row(R"("longest-read": 3, )", "input 0 f32,input 2 f32", "04 00 00 00 02, 04 00 02 00 02");
        row(R"("longest-read": 4, )", "input 0 f32,input 2 f32", "04 00 00 00 04");
        row(R"("longest-read": 2, )", "input 5 u16,input 6 u16,input 7 u16",
            "04 00 05 00 02, 04 00 07 00 01");
        row(R"("longest-read": 1, )", "input 0 u32", "04 00 00 00 02");
        row(R"("longest-gap": 2, )", "input 0 u32,input 4 u16", "04 00 00 00 05");
        row(R"("longest-gap": 2, )", "input 0 u16,input 4 u16", "04 00 00 00 01, 04 00 04 00 01");
        row(R"("longest-gap": 125, )", "input 0 u16,input 124 u16", "04 00 00 00 7D");
        row(R"("longest-gap": 125, )", "input 0 u16,input 125 u16",
            "04 00 00 00 01, 04 00 7D 00 01");
        row("", "input 0 u16,input 2 u16", "04 00 00 00 01, 04 00 02 00 01");
        row("", "input 2 u16,input 1 u16", "04 00 01 00 02");
        row("", "input 0 u32,input 0 u16", "04 00 00 00 02");
        row("", "input 1 u16,holding 2 u16,input 2 u16", "04 00 01 00 02, 03 00 02 00 01");
    }

    void pointsAreReadWithinTheLimitsOfTheirFile()
    {
        QFETCH(QByteArray, limits);
        QFETCH(QByteArray, points);
        QFETCH(QByteArray, reads);
        QByteArrayList items;
        for (const QByteArray &point : points.split(',')) {
            const QStringList words = QString::fromLatin1(point).split(u' ');
            items.append(uR"({"name": "%1 %2 %3", "table": "%1", "address": %2, "type": "%3"})"_s
                             .arg(words[0], words[1], words[2])
                             .toLatin1());
        }
        PlayedBoard board(fileOf(items.join(','), limits), {});
        QByteArrayList expected;
        for (const QByteArray &read : reads.split(',')) {
            const QByteArray size = QByteArray::fromHex(read.right(2));
            const QByteArray zeros(qsizetype(2) * size.at(0), 0);
            expected.append("01 " + read.trimmed());
            board.answers[expected.last()] =
                expected.last().left(5)
                + toHex(bytesOf({quint32(zeros.size())}) + zeros).toLatin1();
        }
        board.device().start();
        board.clock.advance(900ms);
        QCOMPARE(board.asked, expected);
    }

    void tablesWithTheSameAddressStayApart()
    {
        PlayedBoard board(
            "registers=holding 1; input 1",
            {{"01 03 00 01 00 01", "01 03 02 00 03"}, {"01 04 00 01 00 01", "01 04 02 00 04"}});
        VERIFY_OK(board.read());
        QCOMPARE(gauge(board, 1).value, 3);
        QCOMPARE(gauge(board, 2).value, 4);
    }

    void aRefusedLongReadIsNotAskedAgain()
    {
        PlayedBoard board("registers=input 4 u32; input 6",
                          {{"01 04 00 04 00 02", "01 04 04 00 01 00 02"},
                           {"01 04 00 06 00 01", "01 04 02 00 03"}});
        VERIFY_OK(board.read());
        QCOMPARE(gauge(board, 1).value, 65'538);
        QCOMPARE(gauge(board, 2).value, 3);
        board.clock.advance(1500ms);
        QCOMPARE(board.takeAsked(), "01 04 00 04 00 02, 01 04 00 06 00 01");
    }

    void aLongReadThatHasWorkedOrHasOverlappingPointsIsNeverSplit()
    {
        PlayedBoard worked("registers=input 1; input 2",
                           {{"01 04 00 01 00 02", "01 04 04 00 01 00 02"}});
        VERIFY_OK(worked.read());
        worked.answers["01 04 00 01 00 02"] = "01 84 04";
        worked.clock.advance(1500ms);
        QCOMPARE(worked.takeAsked(), "01 04 00 01 00 02");

        PlayedBoard overlapping("registers=input 1 u32; input 2; input 3",
                                {{"01 04 00 01 00 03", "01 84 02"}});
        overlapping.device().start();
        overlapping.clock.advance(900ms);
        QCOMPARE(overlapping.takeAsked(), "01 04 00 01 00 03");
    }

    void aRegisterThatFallsSilentCostsOnlyItsGauge()
    {
        PlayedBoard board("registers=input 1; input 9 u32",
                          {{"01 04 00 01 00 01", "01 04 02 00 01"},
                           {"01 04 00 09 00 02", "01 04 04 00 00 00 09"}});
        VERIFY_OK(board.read());
        board.answers["01 04 00 09 00 02"] = "";
        VERIFY_FAILS(board.read(), 1, u"not when its registers are read");
        QCOMPARE(board.state().link(), LinkState::Online);
        QCOMPARE(shown(gauge(board, 1)), u"1");
        QCOMPARE(shown(gauge(board, 2)), u"refused");
    }

    void anAnalogInputIsReadInItsRange_data()
    {
        QTest::addColumn<QByteArray>("variant");
        QTest::addColumn<QByteArray>("code");
        QTest::addColumn<QByteArray>("word");
        QTest::addColumn<QString>("text");
        QTest::addColumn<QString>("range");
        const auto row = [](const char *variant, const char *code, const char *word,
                            const char *text, const char *range) {
            QTest::addRow("%s %s %s", variant, range, word)
                << QByteArray(variant) << QByteArray(code) << QByteArray(word) << text << range;
        };
        row("plain", "00", "00 00", "0.00 V", "0-5V");
        row("plain", "01", "03 84", "0.90 V", "1-5V");
        row("plain", "01", "03 7A", "implausible", "1-5V");
        row("plain", "01", "14 50", "5.20 V", "1-5V");
        row("plain", "03", "2E E0", "12.00 mA", "4-20mA");
        row("plain", "03", "00 00", "implausible", "4-20mA");
        row("plain", "04", "0F FF", "4095", "raw");
        row("b", "01", "07 08", "1.80 V", "2-10V");
        row("b", "01", "06 FE", "implausible", "2-10V");
        row("b", "02", "00 00", "0.00 mA", "0-20mA");
    }

    void anAnalogInputIsReadInItsRange()
    {
        QFETCH(QByteArray, variant);
        QFETCH(QByteArray, code);
        QFETCH(QByteArray, word);
        QFETCH(QString, text);
        QFETCH(QString, range);
        const QByteArray others = QByteArray("00 00 ").repeated(7);
        PlayedBoard board("model=waveshare-analog-in&variant=" + variant,
                          {{"01 03 10 00 00 08", "01 03 10 " + others + "00 " + code},
                           {"01 04 00 00 00 08", "01 04 10 " + others + word}});
        VERIFY_OK(board.read());
        QCOMPARE(shown(gauge(board, 8)), text);
        QCOMPARE(board.stored().options.value(u"ranges"_s),
                 (variant == "b" ? u"0-10V "_s : u"0-5V "_s).repeated(7) + range);
    }

    void aRangeThatChangesOnTheBoardIsFollowedAndAnUnknownOneGivesNoValue()
    {
        const QByteArray others = QByteArray(" 00 00").repeated(7);
        PlayedBoard board("model=waveshare-analog-in",
                          {{"01 04 00 00 00 08", "01 04 10 0F A0" + others}});
        board.device().start();
        for (const auto &[code, text] : {std::pair("02", "4.00 mA"), std::pair("00", "4.00 V"),
                                         std::pair("05", "refused"), std::pair("02", "4.00 mA")}) {
            board.answers["01 03 10 00 00 08"] = QByteArray("01 03 10 00 ") + code + others;
            board.clock.advance(600ms);
            QCOMPARE(shown(gauge(board, 1)), QLatin1StringView(text));
        }
    }
};

const bool modbusGauges = registered<ModbusGauges>();

} // namespace relaydeck::test

#include "modbusgauges.moc"
