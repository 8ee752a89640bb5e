#include "app/boards/modbus/browsing.h"
#include "tests/app/playedboard.h"

namespace relaydeck::test {

class ModbusFinding : public QObject
{
    Q_OBJECT

    using Dump = std::shared_ptr<modbus::RegisterDump>;

    static Outcome browse(PlayedBoard &board, const Dump &dump)
    {
        const auto scan = Scan::create(board.clock, board.station.boards().ports(), board.stored());
        if (!scan)
            return scan.error();
        return board.finish((*scan)->start(
            [dump](const ScanContext &context) { return modbus::browse(context, dump); }));
    }
    static Dump dumpOf(const modbus::RegisterRange &range)
    {
        return std::make_shared<modbus::RegisterDump>(modbus::RegisterDump{.range = range});
    }
    static QString rowOf(const Dump &dump, int place)
    {
        QStringList texts;
        for (const modbus::Point &point : dump->readingsAt(place))
            texts.append(dump->textOf(point));
        return texts.join(u'|');
    }

private slots:
    void aScanNamesAModelOnlyOnAllItsSigns_data()
    {
        using Answers = PlayedBoard::Answers;
        QTest::addColumn<Answers>("answers");
        QTest::addColumn<QString>("detail");
        const std::pair<QByteArray, QByteArray> coils{"01 01 00 00 00 08", "01 01 01 00"};
        const std::pair<QByteArray, QByteArray> unit{"01 03 40 00 00 01", "01 03 02 00 01"};
        const std::pair<QByteArray, QByteArray> version{"01 03 80 00 00 01", "01 03 02 01 2C"};
        QTest::newRow("no inputs") << Answers{coils, unit, version} << "probably model waveshare";
        QTest::newRow("no version") << Answers{coils, unit} << "has coils: model generic";
        QTest::newRow("another unit") << Answers{coils, version, {unit.first, "01 03 02 00 02"}}
                                      << "has coils: model generic";
        QTest::newRow("no speed of LC's") << Answers{coils, {"01 03 03 E8 00 01", "01 03 02 00 05"}}
                                          << "has coils: model generic";
        QTest::newRow("no states")
            << Answers{{"01 03 00 01 00 08", "01 03 10" + QByteArray("0001").repeated(7) + "0002"}}
            << "has no coils at 0, so perhaps a sensor: model generic";
        QTest::newRow("a gateway's report")
            << Answers{{coils.first, "01 81 0B"}, {"01 03 00 01 00 01", "01 83 0A"}} << "";
        QTest::newRow("the last unit")
            << Answers{{"FE 01 00 00 00 08", "FE 01 01 00"}} << "has coils: model generic";
        QTest::newRow("the last unit of six switches")
            << Answers{{"3F 01 00 00 00 08", ""},
                       {"3F 03 00 01 00 01", "3F 03 02 00 01"},
                       {"3F 03 00 01 00 08", "3F 03 10" + QByteArray("0001").repeated(8)}}
            << "perhaps model eletechsup, though any device with all registers at zero looks the "
               "same";
    }

    void aScanNamesAModelOnlyOnAllItsSigns()
    {
        QFETCH(PlayedBoard::Answers, answers);
        QFETCH(QString, detail);
        PlayedBoard board("baud=19200&parity=even&stop-bits=2&relays=4", answers);
        const auto scan = Scan::create(board.clock, board.station.boards().ports(), board.stored());
        VERIFY_OK(scan);
        VERIFY_OK(board.finish((*scan)->start()));
        QCOMPARE((*scan)->findings().size(), detail.isEmpty() ? 0 : 1);
        for (ScanFinding finding : (*scan)->findings()) {
            QCOMPARE(finding.detail, detail);
            finding.options.remove(addressKey);
            finding.options.remove(u"model"_s);
            QCOMPARE(finding.options, PlayedBoard::optionsOf("baud=19200&parity=even&stop-bits=2"));
        }
    }

    void aRangeToBrowseHasItsLimits()
    {
        using modbus::RegisterRange;
        const Result<RegisterRange> most = RegisterRange::parse(u"Holding"_s, u"FF83h"_s, u"125"_s);
        VERIFY_OK(most);
        QCOMPARE(*most, (RegisterRange{true, 65'411, 125}));
        VERIFY_FAILS(RegisterRange::parse(u"input"_s, u"65412"_s, u"125"_s), 2, u"65535");
        VERIFY_FAILS(RegisterRange::parse(u"input"_s, u"0"_s, u"126"_s), 2, u"1 to 125");
        VERIFY_FAILS(RegisterRange::parse(u"input"_s, u"0"_s, u"0"_s), 2, u"1 to 125");
        VERIFY_FAILS(RegisterRange::parse(u"input"_s, u"-1"_s, u"1"_s), 2, u"An address is");
        VERIFY_FAILS(RegisterRange::parse(u"coils"_s, u"0"_s, u"1"_s), 2, u"The table is");
    }

    void theBrowserShowsEachAddressAsEveryType()
    {
        PlayedBoard board("", {{"01 03 00 10 00 03", "01 03 06 C3 66 33 33 43 66"}});
        const Dump dump = dumpOf({true, 16, 3});
        VERIFY_OK(browse(board, dump));
        QCOMPARE(board.takeAsked(), "01 03 00 10 00 03");
        QCOMPARE(modbus::RegisterDump::headings().join(u'|'),
                 u"u16|s16|u32|s32|f32|u32 low-first|s32 low-first|f32 low-first");
        QCOMPARE(rowOf(dump, 0),
                 u"50022|-15514|3278254899|-1016712397|-230.2|859030374|859030374|4.2e-08");
        VERIFY_CONTAINS(rowOf(dump, 1), u"|1130771251|230.2");
        QCOMPARE(rowOf(dump, 2), u"17254|17254||||||");
        QCOMPARE(dump->textOf({.address = 16}), u"");
    }

    void aRefusedRangeIsReadInPairsAndNoValueComesFromTwoReads()
    {
        PlayedBoard board("", {{"01 04 00 01 00 02", "01 04 04 00 01 00 02"},
                               {"01 04 00 03 00 02", "01 04 04 00 03 00 04"},
                               {"01 04 00 06 00 01", "01 04 02 00 06"},
                               {"01 04 00 07 00 01", "01 04 02 00 07"}});
        const Dump dump = dumpOf({false, 1, 7});
        VERIFY_OK(browse(board, dump));
        QCOMPARE(dump->words, (QList{1, 2, 3, 4, -1, 6, 7}));
        VERIFY_CONTAINS(rowOf(dump, 0), u"|65538|");
        QCOMPARE(rowOf(dump, 1), u"2|2||||||");
        QCOMPARE(rowOf(dump, 4), u"|||||||");
    }

    void twoRegistersThatAreGivenOnlySinglyMakeNoWideValue()
    {
        PlayedBoard board(
            "", {{"01 04 00 00 00 01", "01 04 02 00 01"}, {"01 04 00 01 00 01", "01 04 02 00 02"}});
        const Dump dump = dumpOf({false, 0, 2});
        VERIFY_OK(browse(board, dump));
        QCOMPARE(rowOf(dump, 0), u"1|1||||||");
    }

    void theBrowserGivesUpOnSilenceButNotOnRefusals()
    {
        PlayedBoard board("", {{"01 04 00 27 00 01", "01 04 02 00 09"}});
        const Dump dump = dumpOf({false, 0, 40});
        VERIFY_OK(browse(board, dump));
        QCOMPARE(dump->words.last(), 9);
        VERIFY_FAILS(browse(board, dumpOf({false, 0, 4})), 1, u"no such address");

        board.answers.clear();
        board.asked.clear();
        VERIFY_FAILS(browse(board, dump), 3, u"No answer");
        QVERIFY(board.asked.size() <= 2 + 8 * 3);
    }
};

const bool modbusFinding = registered<ModbusFinding>();

} // namespace relaydeck::test

#include "modbusfinding.moc"
