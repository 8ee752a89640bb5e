#include "tests/support/suite.h"
#include "tests/support/swappedboards.h"
#include "tests/ui/windowrig.h"

#include <QComboBox>
#include <QLineEdit>
#include <QTableWidget>

namespace relaydeck::test {

class AddressedBoards : public QObject
{
    Q_OBJECT

private slots:
    void anUnknownStateOffersTheWaysOut()
    {
        WindowRig rig(u"relay55"_s, {{u"kind"_s, u"13h"_s}});
        VERIFY_CONTAINS(rig.visibleText(), u"Choose a starting state");
        VERIFY_CONTAINS(rig.visibleText(), u"no answer yet");

        rig.click(u"3 Relay 3"_s);
        rig.pick(u"Switch on"_s);
        rig.click(u"1 more…"_s);
        QVERIFY(!rig.findWidget(u"Assume last"_s));
        QVERIFY(!rig.visibleText().contains(u"--"));
        rig.click(u"Assume off"_s);
        QCOMPARE(rig.takeSent(), u"");
        QVERIFY(!rig.visibleText().contains(u"Choose a starting state"));
        rig.click(u"3 Relay 3"_s);
        QCOMPARE(rig.takeSent(), u"55 01 13 00 00 00 04 6D");
        VERIFY_CONTAINS(rig.visibleText(), u"assumed, just now");
    }

    void oneClickMendsBoardsThatHaveSwappedPorts()
    {
        WindowRig rig;
        SwappedBoards boards(rig, {{u"kind"_s, u"text"_s}},
                             {{u"kind"_s, u"binary"_s}, {u"relays"_s, u"8"_s}});
        boards.swap();
        VERIFY_CONTAINS(rig.visibleText(), u"Another board is on");
        QVERIFY(!rig.findWidget(u"Use this board"_s));
        rig.click(u"Swap the ports"_s);
        rig.clock.advance(5s);
        VERIFY_OK(rig.run(u"on Pumps/1"_s));
        QCOMPARE(boards.pumps.relays().toText(), u"1");
    }

    void oneClickTakesANewBoardForTheOld()
    {
        WindowRig rig(u"lcus"_s);
        rig.restart({{identityKey, u"LCUS-2, text"_s}});
        rig.clock.advance(5s);
        rig.click(u"Use this board"_s);
        rig.clock.advance(5s);
        QCOMPARE(rig.state().link(), LinkState::Online);
        QCOMPARE(rig.switches, QStringList());
    }

    void theTilesMenuSwitchesAfterADelay()
    {
        WindowRig rig(u"bv4111"_s);
        rig.click(u"More for relay 1"_s);
        rig.pick(u"Switch on after"_s);
        rig.click(u"Start"_s);
        VERIFY_CONTAINS(rig.takeSentText(), u"da1,10000|");
        VERIFY_CONTAINS(rig.visibleText(), u"on in 10 s · board timer");
    }

    void anAddressChangeFirstSaysWhatItWillDo()
    {
        WindowRig rig(u"bv4111"_s);
        rig.openSettings();
        rig.typeInto(u"Address"_s, u"F"_s);
        rig.click(u"Apply"_s);
        VERIFY_CONTAINS(rig.visibleText(), u"switches all its relays off");
        QVERIFY(!rig.takeSentText().contains(u'W'));
        rig.click(u"Write to the board"_s);
        rig.clock.advance(3s);
        VERIFY_CONTAINS(rig.visibleText(), u"address f");
        rig.click(u"Show the EEPROM"_s);
        QCOMPARE(rig.find<QTableWidget>(u"Show the EEPROM"_s).item(0, 2)->text(), u"102");
    }

    void aScanFillsInTheAddressAndCanBeCancelled()
    {
        WindowRig rig(u"relay55"_s, {{addressKey, u"200"_s}});
        rig.addSimulated({{addressKey, u"3"_s}});
        rig.click(u"Add a board"_s);
        rig.choose(u"Type"_s, u"55h"_s);
        rig.find<QComboBox>(u"Port"_s).setEditText(rig.port());
        rig.click(u"Scan for addresses"_s);
        rig.clock.advance(1s);
        rig.click(u"Cancel the scan"_s);
        rig.takeSent();
        rig.clock.advance(2s);
        QCOMPARE(rig.takeSent().remove(u"55 C8 10 00 00 00 00 2D"_s).trimmed(), u"");
        QCOMPARE(rig.find<QLineEdit>(u"Address"_s).text(), u"3");
        rig.click(u"Add"_s);
        QCOMPARE(rig.boardSet.devices().last()->state().link(), LinkState::Online);
    }
};

const bool addressedBoards = registered<AddressedBoards>();

} // namespace relaydeck::test

#include "addressedboards.moc"
