#include "tests/support/suite.h"
#include "tests/ui/windowrig.h"
#include "ui/panel/inputled.h"
#include "ui/window/overviewpage.h"

#include <QAccessible>
#include <QApplication>
#include <QLabel>
#include <QLineEdit>
#include <QPlainTextEdit>
#include <QPushButton>
#include <QScrollArea>
#include <QScrollBar>

namespace relaydeck::test {

class Panel : public QObject
{
    Q_OBJECT

private slots:
    void theOverviewBuildsFurtherBoardsAsItIsScrolled()
    {
        WindowRig rig;
        for (int number = 2; number <= 30; ++number)
            QVERIFY(rig.add({u"Board %1"_s.arg(number), u"k8090"_s, simulatedPort}));
        rig.settle();
        rig.pick(u"Overview"_s);
        QVERIFY(rig.findWidget(u"Panel of Board 12"_s));
        QVERIFY(!rig.findWidget(u"Panel of Board 30"_s));

        QScrollBar &bar = *rig.window.findChild<OverviewPage *>()
                               ->findChild<QScrollArea *>()
                               ->verticalScrollBar();
        QVERIFY(rig.soon([&] {
            bar.setValue(bar.maximum());
            return rig.findWidget(u"Panel of Board 30"_s);
        }));
    }

    void aClickSendsOnAndTheNextOff()
    {
        WindowRig rig;
        rig.click(u"1 Relay 1"_s);
        QCOMPARE(rig.takeSent(), u"04 11 01 00 00 EA 0F");
        QVERIFY(rig.find(u"1 Relay 1"_s).isChecked());
        rig.click(u"1 Relay 1"_s);
        QCOMPARE(rig.takeSent(), u"04 12 01 00 00 E9 0F");
    }

    void theSwitchMovesOnlyWhenTheBoardSaysSo()
    {
        WindowRig rig;
        rig.control(u"fault silence"_s);
        rig.click(u"1 Relay 1"_s);
        QVERIFY(!rig.find(u"1 Relay 1"_s).isChecked());
        VERIFY_CONTAINS(rig.visibleText(), u"on…");
        QVERIFY(rig.waitFor(LinkState::Offline));
        VERIFY_CONTAINS(rig.visibleText(), u"No answer from a K8090");
        VERIFY_CONTAINS(rig.visibleText(), u"was off");
        VERIFY_CONTAINS(rig.find(u"1 Relay 1"_s).accessibleDescription(), u"The command failed");
        rig.control(u"fault none"_s);
        QVERIFY(rig.waitFor(LinkState::Online));
        QVERIFY(!rig.visibleText().contains(u"No answer"));
        QCOMPARE(rig.switches, QStringList());
    }

    void aScreenReaderCanSwitchButNotFakeIt()
    {
        WindowRig rig;
        QAbstractButton &relay = rig.find(u"1 Relay 1"_s);
        QAccessible::queryAccessibleInterface(&relay)->actionInterface()->doAction(
            QAccessibleActionInterface::toggleAction());
        QVERIFY(!relay.isChecked());
        rig.settle();
        QCOMPARE(rig.takeSent(), u"04 11 01 00 00 EA 0F");
    }

    void aButtonLightsItsLedLongEnoughAndSendsNothing()
    {
        WindowRig rig;
        auto &led = rig.find<InputLed>(u"Button 1"_s);
        const QColor dark = led.grab().toImage().pixelColor(led.rect().center());
        rig.inject(hex("04 50 01 01 00 AA 0F 04 51 00 01 00 AA 0F 04 50 00 00 01 AB 0F"));
        rig.clock.advance(100ms);
        QVERIFY(led.isLit());
        QVERIFY(led.grab().toImage().pixelColor(led.rect().center()) != dark);
        QVERIFY(rig.find(u"1 Relay 1"_s).isChecked());
        rig.settle();
        QVERIFY(!led.isLit());
        QCOMPARE(rig.takeSent(), u"");
    }

    void aRelaysMenuCyclesItsPower()
    {
        WindowRig rig;
        rig.click(u"5 Relay 5"_s);
        rig.click(u"More for relay 5"_s);
        rig.pick(u"Cycle the power"_s);
        rig.typeInto(u"Take the power away from Relay 5, and switch it on after:"_s, u"3s"_s);
        rig.click(u"Cycle"_s);
        rig.clock.advance(2s);
        QCOMPARE(rig.switches.join(u", "), u"relay 5 on, relay 5 off");
        rig.clock.advance(2s);
        QCOMPARE(rig.switches.join(u", "), u"relay 5 on, relay 5 off, relay 5 on");
    }

    void aPulseCountsDown()
    {
        WindowRig rig;
        rig.click(u"More for relay 5"_s);
        rig.pick(u"Duration of the Pulse"_s);
        rig.typeInto(u"The pulse button switches Relay 5 on for:"_s, u"0"_s);
        rig.click(u"Set"_s);
        VERIFY_CONTAINS(rig.visibleText(), u"too short");
        rig.typeInto(u"The pulse button switches Relay 5 on for:"_s, u"3"_s);
        rig.click(u"Set"_s);
        QCOMPARE(rig.switches, QStringList());
        rig.click(u"Pulse 3 s"_s);
        VERIFY_CONTAINS(rig.takeSent(), u"04 41 10 00 03 A8 0F");
        rig.clock.advance(1s);
        VERIFY_CONTAINS(rig.visibleText(), u"2 s · board timer");
    }

    void digitsSwitchOnlyWhileNumberKeysIsOn()
    {
        WindowRig rig;
        rig.find(u"1 Relay 1"_s).setFocus();
        QTest::keyClick(rig.window.windowHandle(), Qt::Key_3);
        QVERIFY(!rig.findWidget(u"Key 4"_s));

        rig.prefer(u"The keys 1 to 9 switch relays"_s);
        QVERIFY(rig.findWidget(u"Key 4"_s));
        rig.find(u"1 Relay 1"_s).setFocus();
        QTest::keyClick(rig.window.windowHandle(), Qt::Key_4);
        QTest::keyClick(rig.window.windowHandle(), Qt::Key_F2);
        QTest::keyClick(rig.window.windowHandle(), Qt::Key_5);
        QTest::keyClick(rig.window.windowHandle(), Qt::Key_Escape);
        rig.openSettings();
        QTest::keyClick(rig.window.windowHandle(), Qt::Key_6);
        rig.settle();
        QCOMPARE(rig.switches, {u"relay 4 on"_s});
    }

    void aNameStaysText()
    {
        WindowRig rig;
        rig.find(u"3 Relay 3"_s).setFocus();
        QTest::keyClick(rig.window.windowHandle(), Qt::Key_F2);
        rig.typeInto(u"Name"_s, u"<b>Pump & fan"_s);
        QTest::keyClick(rig.window.windowHandle(), Qt::Key_Return);
        rig.settle();
        QVERIFY(rig.find(u"3 <b>Pump & fan"_s).hasFocus());
        QList<QLabel *> labels = rig.window.findChildren<QLabel *>();
        labels.removeIf([](const QLabel *label) { return !label->text().contains(u"<b>"); });
        QVERIFY(!labels.isEmpty());
        for (const QLabel *label : std::as_const(labels))
            QCOMPARE(label->textFormat(), Qt::PlainText);
    }

    void allOffAsksNothing()
    {
        WindowRig rig;
        rig.pick(u"Set all relays"_s);
        rig.click(u"Relay 2"_s);
        rig.click(u"Relay 7"_s);
        rig.click(u"Set"_s);
        QCOMPARE(rig.simulator.relays().toText(), u"2, 7");
        rig.takeSent();
        rig.click(u"All off"_s);
        QCOMPARE(rig.takeSent(), u"04 12 FF 00 00 EB 0F");
    }

    void aScriptRunsAndStops()
    {
        WindowRig rig;
        rig.pick(u"Run a script"_s);
        rig.find<QPlainTextEdit>(u"Script"_s).setPlainText(u"on 1\nwait 5\non 2"_s);
        rig.click(u"Run"_s);
        VERIFY_CONTAINS(rig.visibleText(), u"Running line 2");
        rig.click(u"Stop"_s);
        rig.clock.advance(10s);
        QCOMPARE(rig.switches, {u"relay 1 on"_s});
    }

    void allOffStopsAScript()
    {
        WindowRig rig;
        rig.pick(u"Run a script"_s);
        rig.find<QPlainTextEdit>(u"Script"_s).setPlainText(u"wait 5\non 2"_s);
        rig.click(u"Run"_s);
        rig.click(u"All off"_s);
        rig.clock.advance(10s);
        QCOMPARE(rig.switches, QStringList());
        VERIFY_CONTAINS(rig.visibleText(), u"All off stopped");
    }

    void halfADoubleClickOperatesNothing()
    {
        WindowRig rig;
        rig.settle();
        QAbstractButton &pulse = rig.find(u"Pulse relay 3"_s);
        QWindow *screen = rig.window.windowHandle();
        const QPoint place = pulse.mapTo(&rig.window, pulse.rect().center());
        // As if a banner's button had been here, and had gone after the first click.
        auto *banner = new QPushButton(&rig.window);
        banner->setGeometry(QRect(place, place).adjusted(-9, -9, 9, 9));
        banner->show();
        connect(banner, &QPushButton::clicked, banner, &QWidget::hide);
        QTest::mouseDClick(screen, Qt::LeftButton, {}, place);
        rig.settle();
        QVERIFY(banner->isHidden());
        QCOMPARE(rig.switches, QStringList());

        QAbstractButton &relay = rig.find(u"1 Relay 1"_s);
        QTest::mouseDClick(screen, Qt::LeftButton, {},
                           relay.mapTo(&rig.window, relay.rect().center()));
        rig.settle();
        QCOMPARE(rig.switches.join(u','), u"relay 1 on,relay 1 off");
    }

    void aBannerDoesNotOutliveItsTruth()
    {
        WindowRig rig;
        rig.start(u"pulse 7 4500ms"_s);
        rig.settle();
        rig.control(u"unplug"_s);
        VERIFY_FAILS(rig.run(u"status"_s), 3, u"");
        QVERIFY(!rig.visibleText().contains(u"did not confirm"));
        rig.clock.advance(5s);
        VERIFY_CONTAINS(rig.visibleText(), u"The off stays due");
        rig.control(u"replug"_s);
        rig.clock.advance(3s);
        VERIFY_CONTAINS(rig.visibleText(), u"The late off for Bench/7 has been sent");
        QVERIFY(!rig.visibleText().contains(u"The off stays due"));
    }
};

const bool panel = registered<Panel>();

} // namespace relaydeck::test

#include "panel.moc"
