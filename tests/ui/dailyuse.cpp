#include "tests/ui/windowrig.h"
#include "ui/panel/tile.h"
#include "ui/widgets/dialogguard.h"

#include <QApplication>
#include <QCheckBox>
#include <QComboBox>
#include <QContextMenuEvent>
#include <QDialog>
#include <QLabel>
#include <QLineEdit>
#include <QListWidget>
#include <QMenuBar>
#include <QTreeWidget>

namespace relaydeck::test {
namespace {

class DailyUse : public QObject
{
    Q_OBJECT

    static void clickAt(WindowRig &rig, QWidget &widget, QPoint place,
                        Qt::KeyboardModifiers modifiers = {})
    {
        QTest::mouseClick(rig.window.windowHandle(), Qt::LeftButton, modifiers,
                          widget.mapTo(&rig.window, place));
        rig.settle();
    }

    static QStringList favouritesOf(const WindowRig &rig)
    {
        QStringList texts;
        for (const PageItem &favourite : rig.backend->workspace().config().pages.first().items)
            texts.append(favourite.toText());
        return texts;
    }

    static void find(WindowRig &rig, const QString &text)
    {
        rig.pick(u"Find a channel"_s);
        rig.typeInto(u"Find a channel or an action"_s, text);
        QTest::keyClick(&rig.find<QLineEdit>(u"Find a channel or an action"_s), Qt::Key_Return);
        rig.settle();
    }

private slots:
    void selectedRelaysSwitchAndPulseInOneFrame()
    {
        WindowRig rig;
        clickAt(rig, rig.find(u"2 Relay 2"_s), {9, 9}, Qt::ControlModifier);
        clickAt(rig, rig.find(u"Pulse relay 4"_s), {9, 9}, Qt::ShiftModifier);
        clickAt(rig, rig.tile(u"Relay 7"_s), {3, 9});
        QCOMPARE(rig.takeSent(), u"");
        VERIFY_CONTAINS(rig.visibleText(), u"4 relays selected");
        rig.click(u"Switch the selected relays on"_s);
        QCOMPARE(rig.takeSent(), u"04 11 4E 00 00 9D 0F");

        rig.click(u"Pulse the selected relays"_s);
        rig.typeInto(u"Switch 4 relays on for:"_s, u"3"_s);
        rig.click(u"Pulse"_s);
        VERIFY_CONTAINS(rig.takeSent(), u"04 41 4E 00 03 6A 0F");
    }

    void aSelectionEndsWhenItsTilesGoOutOfSightAndHonoursAskFirst()
    {
        WindowRig rig;
        rig.setPreferences(ChannelId::relay(1), {.askFirst = true});
        rig.settle();
        clickAt(rig, rig.tile(u"Relay 2"_s), {3, 9});
        VERIFY_CONTAINS(rig.visibleText(), u"1 relay selected");
        rig.click(u"Switch the selected relays on"_s);
        rig.click(u"Cancel"_s);
        rig.click(u"Pulse the selected relays"_s);
        rig.click(u"Pulse"_s);
        QCOMPARE(rig.switches, QStringList());
        rig.click(u"Cancel"_s);
        rig.openSettings();
        QVERIFY(!rig.findWidget(u"Switch the selected relays on"_s));
        QCOMPARE(rig.switches, QStringList());
    }

    void aTileSaysWhyAndUntilWhenAndLeadsToItsRule()
    {
        WindowRig rig;
        rig.use({.rules = {{u"Refill"_s, u"input 1 on"_s, u"pulse 3 5min"_s}}});
        rig.settle();
        const QDateTime start = rig.clock.wallTime().toLocalTime();
        rig.control(u"press 1"_s);
        rig.settle();
        const QString reason = u"Rule Refill, "_s + start.toString(u"HH:mm");
        VERIFY_CONTAINS(rig.visibleText(),
                        reason + u"|off at "_s + start.addSecs(300).toString(u"HH:mm"));
        VERIFY_CONTAINS(rig.visibleText(), u"Button, "_s + start.toString(u"HH:mm"));
        VERIFY_CONTAINS(rig.visibleText(), u"button: toggle");
        const QList<QLabel *> labels = rig.tile(u"Relay 3"_s).findChildren<QLabel *>();
        clickAt(rig, **std::ranges::find(labels, reason, &QLabel::text), {5, 5});
        QCOMPARE(rig.find<QLineEdit>(u"Name"_s).text(), u"Refill");
    }

    void aChangeWhileTheBoardWasAwayIsNotGivenACause()
    {
        WindowRig rig;
        rig.control(u"unplug"_s);
        QVERIFY(rig.waitFor(LinkState::Offline));
        rig.control(u"press 2"_s);
        rig.control(u"replug"_s);
        QVERIFY(rig.waitFor(LinkState::Online));
        rig.settle();
        VERIFY_CONTAINS(rig.find(u"2 Relay 2"_s).accessibleDescription(),
                        u"ON, confirmed, As found");
    }

    void noTroubleAndNoNameOf24LettersMovesATile()
    {
        WindowRig rig;
        rig.window.resize(1024, 600);
        rig.settle();
        const auto places = [&rig] {
            QList<QRect> all;
            for (const Tile *tile : rig.window.findChildren<Tile *>())
                all.append({tile->mapTo(&rig.window, QPoint()), tile->size()});
            return all;
        };
        const QList<QRect> calm = places();
        QCOMPARE(calm.size(), 8);
        VERIFY_OK(rig.rename(1, u"Greenhouse heater north1"_s));
        rig.start(u"pulse 7 4500ms"_s);
        rig.settle();
        QCOMPARE(places(), calm);
        rig.control(u"unplug"_s);
        rig.clock.advance(6s);
        VERIFY_CONTAINS(rig.visibleText(), u"Relaydeck keeps trying");
        VERIFY_CONTAINS(rig.visibleText(), u"The off stays due");
        QCOMPARE(places(), calm);
    }

    void allOffWorksBehindADialogAndNothingElseDoes_data()
    {
        QTest::addColumn<QString>("entry");
        for (const char *entry :
             {"Add a board", "Open…", "About", "Find a channel", "Remove…", "Preferences"})
            QTest::newRow(entry) << QString::fromUtf8(entry);
    }

    void allOffWorksBehindADialogAndNothingElseDoes()
    {
        QFETCH(const QString, entry);
        WindowRig rig;
        QAbstractButton &allOff = rig.find(u"All off"_s);
        QAbstractButton &relay = rig.find(u"2 Relay 2"_s);
        rig.pick(entry);
        QVERIFY(frontDialog() && QTest::qWaitForWindowActive(frontDialog()));
        VERIFY_OK(rig.run(u"on 1"_s));
        clickAt(rig, relay, {9, 9});
        clickAt(rig, allOff, {9, 9});
        VERIFY_OK(rig.run(u"on 3"_s));
        QTest::keyClick(frontDialog()->windowHandle(), Qt::Key_0, Qt::ControlModifier);
        rig.settle();
        QCOMPARE(rig.switches.join(u','), u"relay 1 on,relay 1 off,relay 3 on,relay 3 off");
        QVERIFY(frontDialog());
    }

    void aChangeOfPageNeverHandsTheKeyboardToASwitch()
    {
        WindowRig rig;
        rig.openSettings();
        rig.find<QLineEdit>(u"Timer delay 1"_s).setFocus();
        rig.openTab(u"Views of Bench"_s, 0);
        QTest::keyClick(rig.window.windowHandle(), Qt::Key_Space);
        rig.pick(u"Charts"_s);
        rig.find(u"Week"_s).setFocus();
        rig.pick(u"Next page"_s);
        rig.find(u"Set the heartbeat…"_s).setFocus();
        rig.pick(u"Next page"_s);
        rig.find(u"New"_s).setFocus();
        rig.pick(u"Next page"_s);
        QTest::keyClick(rig.window.windowHandle(), Qt::Key_Space);
        rig.settle();
        QCOMPARE(rig.switches, QStringList());
    }

    void aHiddenRelayIsNotOnUnnoticed()
    {
        WindowRig rig;
        rig.click(u"More for relay 5"_s);
        rig.pick(u"Hide"_s);
        QVERIFY(!rig.findWidget(u"5 Relay 5"_s));
        VERIFY_OK(rig.run(u"on 5"_s));
        rig.settle();
        rig.click(u"1 hidden, with relay 5 on"_s);
        rig.click(u"More for relay 5"_s);
        rig.pick(u"Unhide"_s);

        rig.pick(u"Show hidden channels"_s);
        QVERIFY(rig.findWidget(u"5 Relay 5"_s));
    }

    void aFavouriteShowsItsKeyInPlaceOfItsNumber()
    {
        WindowRig rig;
        VERIFY_OK(rig.edit(
            edit::SetFavourites{{{PageItem::Kind::Channel, u"bench"_s, ChannelId::relay(5)}}}));
        rig.prefer(u"The keys 1 to 9 switch relays"_s);
        rig.pick(u"First page"_s);
        QVERIFY(rig.findWidget(u"Key 1"_s) && !rig.visibleText().contains(u"|6|"));
        QTest::keyClick(rig.window.windowHandle(), Qt::Key_2);
        QTest::keyClick(rig.window.windowHandle(), Qt::Key_1);
        rig.settle();
        QCOMPARE(rig.switches, {u"relay 6 on"_s});
    }

    void favouritesFollowRenamesAndRemovals()
    {
        WindowRig rig;
        rig.use({.sequences = {{u"Blink"_s, u"wait 1"_s}}});
        VERIFY_OK(rig.edit(edit::SetFavourites{{*PageItem::parse(u"sequence:Blink"_s),
                                                *PageItem::parse(u" Relays: Bench/3"_s),
                                                *PageItem::parse(u"relays:bench/9"_s)}}));
        rig.pick(u"First page"_s);
        VERIFY_OK(rig.edit(edit::Put<Sequence>{u"blink"_s, {u"Flash"_s, u"wait 1"_s}}));
        VERIFY_OK(
            rig.edit(edit::ChangeBoard{u"bench"_s, {.name = u"Shed"_s, .port = simulatedPort}}));
        rig.settle();
        QCOMPARE(favouritesOf(rig).join(u' '), u"sequence:Flash relays:bench/3");
        QVERIFY(rig.findWidget(u"Run Flash"_s) && rig.findWidget(u"Relay 3"_s));
        rig.pick(u"Remove…"_s);
        rig.click(u"Remove"_s);
        QCOMPARE(favouritesOf(rig), {u"sequence:Flash"_s});
        rig.pick(u"Undo removing"_s);
        QCOMPARE(favouritesOf(rig).size(), 2);
    }

    void findGoesToABareNameAndSwitchesOnlyWhenToldTo()
    {
        WindowRig rig;
        VERIFY_OK(rig.rename(5, u"Pond pump"_s));
        rig.setPreferences(ChannelId::relay(5), {.hidden = true});
        rig.use({.rules = {{u"Pump on at dawn"_s, u"input 8 on"_s, u"on 2"_s}}});
        rig.settle();
        find(rig, u"PUMP"_s);
        QCOMPARE(rig.window.focusWidget(), &rig.find(u"6 Pond pump"_s));
        QCOMPARE(rig.switches, QStringList());
        find(rig, u"pump on"_s);
        QCOMPARE(rig.switches, {u"relay 6 on"_s});
        find(rig, u"all off"_s);
        QVERIFY(rig.simulator.relays().none());
    }

    void aRightClickOnABoardOpensItsMenu()
    {
        WindowRig rig;
        VERIFY_OK(rig.run(u"on 1"_s));
        auto &pages = rig.find<QListWidget>(u"Pages"_s);
        const QPoint place = pages.visualItemRect(pages.item(pages.count() - 1)).center();
        QTest::mouseClick(pages.viewport(), Qt::RightButton, {}, place);
        QContextMenuEvent menu(QContextMenuEvent::Mouse, place, {});
        QApplication::sendEvent(pages.viewport(), &menu);
        QVERIFY(QApplication::activePopupWidget());
        rig.pick(u"All off on this board"_s);
        QVERIFY(rig.simulator.relays().none());
    }

    void assumingTheLastWrittenCanBeAStandingChoice()
    {
        WindowRig rig(u"relay55"_s, {{u"kind"_s, u"13h"_s}});
        rig.click(u"Set all off"_s);
        rig.control(u"unplug"_s);
        QVERIFY(rig.waitFor(LinkState::Offline));
        rig.control(u"replug"_s);
        QVERIFY(
            rig.soon([&rig] { return rig.visibleText().contains(u"Choose a starting state"); }));
        rig.takeSent();
        rig.click(u"Details…"_s);
        rig.click(u"Always do this"_s);
        rig.click(u"Assume last"_s);
        QVERIFY(rig.backend->workspace().config().boards.first().config.assumption
                == Assumption::LastWritten);
        QVERIFY(!rig.visibleText().contains(u"Choose a starting state"));
        QVERIFY(!rig.takeSent().contains(u"55 01 13"));
    }
};

const bool dailyUse = registered<DailyUse>();

} // namespace
} // namespace relaydeck::test

#include "dailyuse.moc"
