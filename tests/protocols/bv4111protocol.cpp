#include "protocols/bv4111/firmware.h"
#include "tests/support/conversation.h"
#include "tests/support/suite.h"

namespace relaydeck::bv4111 {

using namespace test;

class Bv4111Protocol : public QObject
{
    Q_OBJECT

    static Conversation newBoard(Address address, const QSet<QString> &faults = {})
    {
        Conversation board(std::make_unique<SimulatedBoard>(address));
        board.board().setFaults(faults);
        return board;
    }

private slots:
    void requestsAreTheSheetsBytes()
    {
        QCOMPARE(encode('d', SwitchRelay{2, true}), bytesOf({100, 99, 49, 44, 48, 13}));
        QCOMPARE(encode('d', SwitchRelay{0, true, 3000}),
                 bytesOf({100, 97, 49, 44, 51, 48, 48, 48, 13}));
        QCOMPARE(encode('d', SwitchRelay{0, true, 20000}), "da1,20000\r");
        QCOMPARE(encode('d', ReadTimer{2}), bytesOf({100, 114, 51, 13}));
        QCOMPARE(encode('d', ReleaseAll()), bytesOf({100, 111, 13}));
        QCOMPARE(encode('a', WriteEeprom{1, 102}), bytesOf({97, 87, 49, 44, 49, 48, 50, 13}));
        QCOMPARE(encode('a', ReadEeprom{0, 5}), bytesOf({97, 82, 48, 44, 53, 13}));
        QCOMPARE(encode('a', ReadEeprom{0, 6}), "aR0,6\r");
        QCOMPARE(encode('a', ReadEeprom{0, 16}), bytesOf({97, 82, 48, 44, 49, 54, 13}));
        QCOMPARE(encode('a', ReadId()), bytesOf({97, 68, 13}));
        QCOMPARE(encode('a', InvertOutput()), bytesOf({97, 73, 13}));
        QCOMPARE(encode('a', ReadVersion()), bytesOf({97, 86, 13}));
        QCOMPARE(encode('a', Reset()), "aC\r");
        QCOMPARE(encode('d', ReadRelays()), "di\r");
        QCOMPARE(encode('d', Hello()), "dH\r");
        QCOMPARE(encode(Broadcast::Discover), bytesOf({1, 13}));
        QCOMPARE(encode(Broadcast::InvertAll), bytesOf({2, 13}));
        QCOMPARE(encode(Broadcast::ResetAll, {.endOfLine = 10}), bytesOf({3, 10}));
    }

    void repliesAreRead()
    {
        QCOMPARE(decodeResponse(bytesOf({50, 53, 49, 6}))->numbers(), {251});
        QCOMPARE(decodeResponse("0,97,6,21,0\6")->numbers(), QList({0, 97, 6, 21, 0}));
        QCOMPARE(decodeResponse(bytesOf({49, 46, 49, 6}))->text, "1.1");
        QVERIFY(decodeResponse("\6")->numbers().isEmpty());
        const Response refused = *decodeResponse(bytesOf({69, 114, 114, 111, 114, 50, 21}));
        QVERIFY(!refused.acknowledged);
        QCOMPARE(refused.reason(), u"unknown command");
        QCOMPARE(decodeResponse("Error 4\25")->reason(), u"number out of range");
        QCOMPARE(decodeResponse("\25")->reason(), u"no reason given");
        QVERIFY(!decodeResponse("4111>"));
        QVERIFY(decodeResponse("4111>", {.ack = '>'}));
    }

    void theBoardAnswersAsTheSheetSays()
    {
        Conversation d = newBoard('d');
        QCOMPARE(d.say("dc1,0"), "\6");
        QCOMPARE(d.say("di"), "4\6");
        QCOMPARE(d.say("dc0,3000"), "\6");
        d.wait(2749ms);
        QCOMPARE(d.say("dr3"), bytesOf({50, 53, 49, 6}));
        QCOMPARE(d.say("do"), "\6");
        QCOMPARE(d.say("di"), "0\6");
        QCOMPARE(d.say("dx"), bytesOf({69, 114, 114, 111, 114, 50, 21}));
        QCOMPARE(d.say("da1,65501"), "Error4\25");
        QCOMPARE(d.say("da1"), "Error5\25");

        Conversation a = newBoard('a');
        QCOMPARE(a.say("aR0,5"), "0,97,6,21,0\6");
        QCOMPARE(a.say("aD"), "4111\6");
        QCOMPARE(a.say("aV"), bytesOf({49, 46, 49, 6}));
        QCOMPARE(a.say("aW1,102"), "\6");
        QCOMPARE(a.say("fD"), "");
        QCOMPARE(a.say("aC"), "");
        QCOMPARE(a.say("fH"), "\6");
        QCOMPARE(a.say("fI"), "\xF9");
        QCOMPARE(a.say("fI"), "\6");
    }

    void anyNonDigitSeparatesNumbers()
    {
        QCOMPARE(std::get<WriteEeprom>(std::get<Order>(decodeOrder("W12 120"))).value, 120);
        QCOMPARE(newBoard(99).say(bytesOf({99, 50, 49, 50, 44, 49, 50, 48})), "Error2\25");
    }

    void scalesAreStoredLowByteFirst_data()
    {
        QTest::addColumn<QByteArray>("writes");
        QTest::newRow("10") << QByteArray("dW12,10\rdW13,0");
        QTest::newRow("100") << QByteArray("dW12,100\rdW13,0");
        QTest::newRow("1000") << QByteArray("dW12,232\rdW13,3");
        QTest::newRow("60000") << QByteArray("dW12,96\rdW13,234");
    }
    void scalesAreStoredLowByteFirst()
    {
        QFETCH(QByteArray, writes);
        Conversation board = newBoard('d');
        board.say(writes + "\rdC\rda1,1");
        board.wait(Millis(QByteArray(QTest::currentDataTag()).toInt() - 1));
        QCOMPARE(board.say("di"), "0\6");
        board.wait(1ms);
        QCOMPARE(board.say("di"), "1\6");
    }

    void discoveryRepliesComeInTheirSlots()
    {
        for (const auto &[address, slot, reply] :
             {std::tuple('c', 4ms, u"63"), std::tuple('f', 10ms, u"66"),
              std::tuple('z', 50ms, u"7A")}) {
            Conversation board = newBoard(static_cast<Address>(address));
            board.send("01 0D");
            QCOMPARE(board.wait(slot - 1ms), u"");
            QCOMPARE(board.wait(1ms), QStringView(reply));
        }
    }

    void theOldFirmwareMustFindTheSpeedAndCannotBeRead()
    {
        Conversation board = newBoard('d', {u"firmware-2012"_s});
        QCOMPARE(board.say(""), "");
        QCOMPARE(board.say(""), "*");
        QCOMPARE(board.say("di"), "Error2\25");
    }

    void theFramerDropsAnEchoHoweverSplit()
    {
        const auto framer = makeFramer();
        framer->noteSent("rr3\r");
        QList<Chunk> chunks;
        for (const char byte : QByteArray("rr3\r251\6"))
            chunks += framer->feed({&byte, 1});
        QCOMPARE(chunks.size(), 2);
        QCOMPARE(chunks[0].discardReason, u"echo");
        QCOMPARE(chunks[1].bytes, "251\6");
    }

    void framesAreDescribed()
    {
        QCOMPARE(describe("da1,3000\r", std::nullopt).summary,
                 u"Switch on: address d; relay 1; after 3000 ticks");
        QCOMPARE(describe("Error2\25", std::nullopt).summary, u"NACK: unknown command");
        QCOMPARE(describe(bytesOf({99, 102}), std::nullopt).summary, u"Present: cf");
    }
};

const bool registration = registered<Bv4111Protocol>();

} // namespace relaydeck::bv4111

#include "bv4111protocol.moc"
