#include "protocols/k8090/firmware.h"
#include "tests/support/conversation.h"
#include "tests/support/suite.h"

namespace relaydeck::test {

class K8090Firmware : public QObject
{
    Q_OBJECT

    static Conversation newCard() { return Conversation(std::make_unique<k8090::SimulatedCard>()); }

private slots:
    void switchesAndReports()
    {
        Conversation card = newCard();
        QCOMPARE(card.send("04 18 00 00 00 E4 0F"), u"04 51 00 00 00 AB 0F");
        QCOMPARE(card.send("04 11 01 00 00 EA 0F"), u"04 51 00 01 00 AA 0F");
        QCOMPARE(card.send("04 18 00 00 00 E4 0F"), u"04 51 01 01 00 A9 0F");
        QCOMPARE(newCard().send("04 14 04 00 00 E4 0F"), u"04 51 00 04 00 A7 0F");
        QCOMPARE(newCard().send("04 11 EB 00 00 00 0F"), u"04 51 00 EB 00 C0 0F");
    }

    void timersThatEndWithinATickShareOneReport()
    {
        Conversation card = newCard();
        QCOMPARE(card.send("04 41 55 00 00 66 0F"), u"04 51 00 55 55 01 0F");
        card.wait(60ms);
        QCOMPARE(card.send("04 41 AA 00 00 11 0F"), u"04 51 55 FF FF 58 0F");
        QCOMPARE(card.wait(6s), u"04 51 FF 00 00 AC 0F");

        card.send("04 41 55 00 00 66 0F");
        card.wait(110ms);
        card.send("04 41 AA 00 00 11 0F");
        QCOMPARE(card.wait(6s), u"04 51 FF AA AA 58 0F 04 51 AA 00 00 01 0F");
    }

    void keepsButtonModes()
    {
        Conversation card = newCard();
        QCOMPARE(card.send("04 22 00 00 00 DA 0F"), u"04 22 00 FF 00 DB 0F");
        QCOMPARE(card.send("04 21 18 DF 70 74 0F"), u"");
        QCOMPARE(card.send("04 22 00 00 00 DA 0F"), u"04 22 18 C7 20 DB 0F");
        QCOMPARE(card.send("04 21 01 00 00 DA 0F"), u"");
        QCOMPARE(card.send("04 22 00 00 00 DA 0F"), u"04 22 01 00 00 D9 0F");
    }

    void keepsDelays()
    {
        Conversation card = newCard();
        QCOMPARE(card.send("04 42 40 00 01 79 0F"), u"");
        QCOMPARE(card.send("04 44 40 00 00 78 0F"), u"04 44 40 00 01 77 0F");
        QCOMPARE(card.send("04 42 04 04 0F A3 0F 04 44 04 00 00 B4 0F"), u"04 44 04 04 0F A1 0F");
    }

    void oneOffDelayLeavesTheStoredOne()
    {
        Conversation card = newCard();
        QCOMPARE(card.send("04 41 10 00 03 A8 0F"), u"04 51 00 10 10 8B 0F");
        QCOMPARE(card.send("04 44 10 00 00 A8 0F"), u"04 44 10 00 05 A3 0F");
        QCOMPARE(card.wait(2999ms), u"");
        QCOMPARE(card.wait(1ms), u"04 51 10 00 00 9B 0F");
    }

    void tellsTheRemainingTime()
    {
        Conversation card = newCard();
        QCOMPARE(card.send("04 41 01 01 5C 5D 0F"), u"04 51 00 01 01 A9 0F");
        card.wait(48s);
        QCOMPARE(card.send("04 44 01 01 00 B6 0F"), u"04 44 01 01 2C 8A 0F");
    }

    void tellsJumperAndFirmware()
    {
        QCOMPARE(newCard().send("04 70 00 00 00 8C 0F"), u"04 70 00 00 00 8C 0F");
        QCOMPARE(newCard().send("04 71 00 00 00 8B 0F"), u"04 71 00 10 06 75 0F");
    }

    void timersRunTogether()
    {
        Conversation card = newCard();
        QCOMPARE(card.send("04 42 0F 00 01 AA 0F 04 42 30 00 02 88 0F 04 42 C0 00 03 F7 0F"), u"");
        QCOMPARE(card.send("04 41 55 00 00 66 0F"), u"04 51 00 55 55 01 0F");
        QCOMPARE(card.send("04 41 AA 00 00 11 0F"), u"04 51 55 FF FF 58 0F");
        QCOMPARE(card.send("04 11 01 00 00 EA 0F"), u"");
        QCOMPARE(card.send("04 12 01 00 00 E9 0F"), u"04 51 FF FE FE B0 0F");
        QCOMPARE(card.send("04 14 02 00 00 E6 0F"), u"04 51 FE FC FC B5 0F");
        QCOMPARE(card.wait(1s), u"04 51 FC F0 F0 CF 0F");
        QCOMPARE(card.wait(1s), u"04 51 F0 C0 C0 3B 0F");
        QCOMPARE(card.wait(1s), u"04 51 C0 00 00 EB 0F");
    }

    void buttonsFollowTheirModes()
    {
        Conversation card = newCard();
        QCOMPARE(card.input(1, true), u"04 50 01 01 00 AA 0F 04 51 00 01 00 AA 0F");
        QCOMPARE(card.input(1, false), u"04 50 00 00 01 AB 0F");
        card.send("04 12 01 00 00 E9 0F 04 21 01 00 02 D8 0F"); // 1 momentary, 2 timed, 3 disabled
        card.input(1, true);
        QCOMPARE(card.input(1, false), u"04 50 00 00 01 AB 0F 04 51 01 00 00 AA 0F");
        QCOMPARE(card.input(2, true), u"04 50 02 02 00 A8 0F 04 51 00 02 02 A7 0F");
        QCOMPARE(card.wait(5s), u"04 51 02 00 00 A9 0F");
        QCOMPARE(card.input(3, true), u"04 50 06 04 00 A2 0F");
    }

    void factoryResetAlsoSwitchesOff()
    {
        Conversation card = newCard();
        card.send("04 11 01 00 00 EA 0F 04 21 01 00 00 DA 0F");
        QCOMPARE(card.send("04 66 00 00 00 96 0F"), u"04 51 01 00 00 AA 0F");
        QCOMPARE(card.send("04 22 00 00 00 DA 0F"), u"04 22 00 FF 00 DB 0F");
    }
};

const bool k8090Firmware = registered<K8090Firmware>();

} // namespace relaydeck::test

#include "k8090firmware.moc"
