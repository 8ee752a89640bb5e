#include "protocols/hidrelay/firmware.h"
#include "protocols/lcus/firmware.h"
#include "tests/support/conversation.h"
#include "tests/support/suite.h"

namespace relaydeck::test {
namespace {

class UsbRelayProtocols : public QObject
{
    Q_OBJECT

    static QString reportOf(const QByteArray &heard)
    {
        const std::optional<lcus::Report> report = lcus::decodeReport(heard);
        return report ? u"%1 of %2"_s.arg(report->on.toText()).arg(report->relays) : u"nothing"_s;
    }

private slots:
    void lcusRequestsAreThoseOfTheSheets()
    {
        using namespace lcus;
        QCOMPARE(toHex(encode(Switch{0, true})), u"A0 01 01 A2");
        QCOMPARE(toHex(encode(Switch{2, false})), u"A0 03 00 A3");
        QCOMPARE(toHex(encode(AskAll())), u"FF");
        QCOMPARE(toHex(encode(AskOne{0})), u"A0 01 05 A6");
    }

    void anLcusReportMustFitAsAWhole()
    {
        QCOMPARE(reportOf("CH1: ON \r\nCH2: OFF\r\n"), u"1 of 2");
        QCOMPARE(reportOf("CH1:OFF\r\nCH2:ON\r\n"), u"2 of 2");
        QCOMPARE(reportOf(hex("00 00 01 00 00 00 00 00")), u"3 of 8");
        QCOMPARE(reportOf(hex("FF 00 00 01 00 00 00 00 00")), u"3 of 8");
        for (const QByteArray &damaged :
             {QByteArray("CH2: OFF\r\n"), QByteArray("CH1: ON \r\nCH2: O"), QByteArray("hello\r\n"),
              hex("FF"), hex("00 00 01 00 00 00 00"), hex("00 00 00 01 00 00 00 00 00"),
              hex("00 00 02 00 00 00 00 00")})
            QCOMPARE(reportOf(damaged), u"nothing");
    }

    void lcusFramesAreDescribed()
    {
        QCOMPARE(lcus::describe(hex("A0 03 01 A4"), Direction::ToBoard).summary,
                 u"Switch on: relay 3");
        QCOMPARE(lcus::describe(hex("A0 01 01 A2"), Direction::FromBoard).summary,
                 u"Relay 1 is on");
        QCOMPARE(lcus::describe("CH2: OFF\r\n", {}).summary, u"Relay 2 is off");
        QCOMPARE(lcus::describe(hex("00 00 01 00 00 00 00 00"), {}).summary, u"State: on 3");
        VERIFY_CONTAINS(lcus::describe(hex("A0 01 02 A3"), {}).summary, u"differs by kind");
    }

    void theSimulatedLcusKindsAnswerAsTheirSheets()
    {
        const auto boardOf = [](lcus::Kind kind, int relays) {
            return Conversation(std::make_unique<lcus::SimulatedBoard>(kind, relays));
        };
        Conversation text = boardOf(lcus::Kind::Text, 2);
        QCOMPARE(text.send("A0 01 01 A2"), u"");
        QCOMPARE(text.send("FF"), toHex("CH1: OFF\r\nCH2: OFF\r\n"));
        text.wait(50ms);
        QCOMPARE(text.send("FF"), toHex("CH1: ON \r\nCH2: OFF\r\n"));
        Conversation binary = boardOf(lcus::Kind::Binary, 8);
        binary.send("A0 03 01 A4");
        binary.wait(50ms);
        QCOMPARE(binary.send("FF"), u"00 00 01 00 00 00 00 00");
        Conversation feedback = boardOf(lcus::Kind::Feedback, 1);
        feedback.send("A0 01 01 A2");
        feedback.wait(50ms);
        QCOMPARE(feedback.send("FF A0 01 05 A6"), u"A0 01 01 A2");
        QCOMPARE(feedback.send("A0 01 02 A3"), u"A0 01 00 A1");
        QCOMPARE(boardOf(lcus::Kind::Mute, 1).send("FF A0 01 05 A6"), u"");
    }

    void hidReportsAreThoseOfOtherClients()
    {
        using namespace hidrelay;
        QCOMPARE(toHex(encode(Switch{2, true})), u"00 FF 03 00 00 00 00 00 00");
        QCOMPARE(toHex(encode(Switch{2, false})), u"00 FD 03 00 00 00 00 00 00");
        QCOMPARE(toHex(encode(Switch{{}, false})), u"00 FC 00 00 00 00 00 00 00");
        QCOMPARE(toHex(encode(Rename{u"AB12C"_s})), u"00 FA 41 42 31 32 43 00 00");
        QCOMPARE(
            hidrelay::describe(hex("00 41 42 31 32 43 00 00 05"), Direction::FromBoard).summary,
            u"State: name AB12C; on 1, 3");
        QVERIFY(!decodeResponse(hex("41 42 31 32 43 00 00 05")));
    }

    void onlyTheProductStringMakesAHidRelay()
    {
        QCOMPARE(hidrelay::relayCountOf(u"USBRelay4"_s), 4);
        QCOMPARE(hidrelay::relayCountOf(u"www.dcttech.com USBRelay2"_s), 2);
        for (const char *other : {"", "USBRelay", "USBRelay0", "USBRelay4 Pro", "DigiUSB"})
            QVERIFY(!hidrelay::relayCountOf(QString::fromLatin1(other)));
    }

    void theSimulatedHidBoardKeepsItsName()
    {
        Conversation board(std::make_unique<hidrelay::SimulatedBoard>(4));
        for (const char *report : {"00 FA 41 42 31 32 43 00 00", "00 FF 01 00 00 00 00 00 00",
                                   "00 FF 03 00 00 00 00 00 00"})
            QCOMPARE(board.send(report), u"");
        QCOMPARE(board.send("01"), u"00 41 42 31 32 43 00 00 05");
    }
};

const bool usbRelayProtocols = registered<UsbRelayProtocols>();

} // namespace
} // namespace relaydeck::test

#include "usbrelayprotocols.moc"
