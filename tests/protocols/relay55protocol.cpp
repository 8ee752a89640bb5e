#include "protocols/relay55/firmware.h"
#include "tests/support/conversation.h"
#include "tests/support/suite.h"

Q_DECLARE_METATYPE(relaydeck::relay55::Request)

namespace relaydeck::relay55 {

using namespace test;

class Relay55Protocol : public QObject
{
    Q_OBJECT

    static Conversation newBoard(SimulatedBoard::Build build = {})
    {
        return Conversation(std::make_unique<SimulatedBoard>(build));
    }

private slots:
    void requests_data()
    {
        QTest::addColumn<Request>("request");
        const auto row = [](const char *bytes, const Function &function) {
            QTest::newRow(bytes) << Request{1, function};
        };
        using M = RelayMask;
        row("55 01 10 00 00 00 00 66", ReadState());
        row("55 01 12 00 00 00 01 69", SwitchOne{Change::On, 0});
        row("55 01 11 00 00 00 01 68", SwitchOne{Change::Off, 0});
        row("55 01 12 00 00 00 03 6B", SwitchOne{Change::On, 2});
        row("55 01 20 00 00 00 20 96", SwitchOne{Change::Toggle, 31});
        row("55 01 14 00 00 00 0C 76", SwitchMany{Change::Off, M(0x0C)});
        row("55 01 15 80 00 01 00 EC", SwitchMany{Change::On, M(0x80000100)});
        row("55 01 16 00 00 00 04 70", SwitchMany{Change::Toggle, M(0x04)});
        row("55 01 21 00 4E 20 01 E6", SwitchTimed{true, 0, 20s});
        row("55 01 22 00 4E 20 01 E7", SwitchTimed{false, 0, 20s});
        row("55 01 41 00 00 00 07 9E", WriteAddress{7});
        QTest::newRow("55 F5 40 00 00 00 00 8A") << Request{broadcast, ReadAddress()};
        QTest::newRow("55 01 33 00 00 00 01 8A") << Request{1, SetAll{M(1)}, false};
    }
    void requests()
    {
        QFETCH(Request, request);
        const QByteArray bytes = hex(QTest::currentDataTag());
        QCOMPARE(encode(request), bytes);
        QVERIFY(decodeRequest(bytes));
        QCOMPARE(encode(*decodeRequest(bytes)), bytes);
    }

    void theSheetsExamples_data()
    {
        QTest::addColumn<QString>("on");
        const auto row = [](const char *bytes, const char *on) {
            QTest::newRow(bytes) << QString::fromLatin1(on);
        };
        row("55 01 13 00 00 00 00 69", "none");
        row("55 01 13 00 00 00 01 6A", "1");
        row("55 01 13 00 00 00 02 6B", "2");
        row("55 01 13 00 00 00 04 6D", "3");
        row("55 01 13 00 00 00 08 71", "4");
        row("55 01 13 00 00 00 10 79", "5");
        row("55 01 13 00 00 00 20 89", "6");
        row("55 01 13 00 00 00 40 A9", "7");
        row("55 01 13 00 00 00 80 E9", "8");
        row("55 01 13 00 00 00 0F 78", "1, 2, 3, 4");
        row("55 01 13 00 00 00 F0 59", "5, 6, 7, 8");
        row("55 01 13 00 00 00 0D 76", "1, 3, 4");
        row("55 01 13 00 00 00 AB 14", "1, 2, 4, 6, 8");
    }
    void theSheetsExamples()
    {
        QFETCH(QString, on);
        const QByteArray bytes = hex(QTest::currentDataTag());
        Conversation board = newBoard({.knowsOnlySetAll = true});
        board.send(QTest::currentDataTag());
        QCOMPARE(board.board().relays().toText(), on);
        QCOMPARE(encode(Request{1, SetAll{board.board().relays()}}), bytes);
        QCOMPARE(describe(bytes, std::nullopt).summary, u"Set all: address 1; on "_s + on);
    }

    void aReadableBoardAnswersWithItsState()
    {
        Conversation board = newBoard();
        QCOMPARE(board.send("55 01 12 00 00 00 01 69"), u"22 01 12 00 00 00 01 36");
        QCOMPARE(board.send("55 01 11 00 00 00 01 68"), u"22 01 11 00 00 00 00 34");
        QCOMPARE(board.send("55 01 21 00 4E 20 01 E6"), u"22 01 21 00 00 00 01 45");
        QCOMPARE(board.send("55 01 32 00 00 00 02 8A"), u"");
        board.wait(20s);
        QCOMPARE(board.send("55 01 10 00 00 00 00 66"), u"22 01 10 00 00 00 02 35");
        QCOMPARE(board.send("55 02 10 00 00 00 00 67"), u"");
        QCOMPARE(board.send("55 F5 40 00 00 00 00 8A"), u"22 01 40 00 00 00 01 64");
    }

    void aSimpleBoardAnswersOnly13h()
    {
        Conversation board = newBoard({.knowsOnlySetAll = true});
        QCOMPARE(board.send("55 01 10 00 00 00 00 66 55 01 12 00 00 00 01 69"), u"");
        QCOMPARE(board.send("55 01 13 00 00 00 AB 14"), u"22 01 00 00 00 00 AB CE");
    }

    void aReplyAnswersOnlyItsRequest()
    {
        const Request read{1, ReadState()};
        QVERIFY(decodeReport(hex("22 01 10 00 00 00 02 35"))->answers(read));
        QVERIFY(decodeReport(hex("22 01 00 00 00 00 AB CE"))->answers(read));
        QVERIFY(!decodeReport(hex("22 01 12 00 00 00 01 36"))->answers(read));
        QVERIFY(!decodeReport(hex("22 02 10 00 00 00 02 36"))->answers(read));
        QVERIFY(!decodeReport(hex("55 01 10 00 00 00 00 66")));
    }

    void aHeaderInsideNoiseDoesNotHideAFrame()
    {
        const QList<Chunk> chunks = makeFramer()->feed(hex("22 22 01 10 00 00 00 22 55"));
        QCOMPARE(chunks.size(), 2);
        QCOMPARE(decodeReport(chunks[1].bytes)->data, 0x22);
    }
};

const bool registration = registered<Relay55Protocol>();

} // namespace relaydeck::relay55

#include "relay55protocol.moc"
