#include "tests/support/files.h"
#include "tests/support/suite.h"
#include "tests/ui/windowrig.h"
#include "ui/settings/settingstransfer.h"
#include "ui/widgets/dialogguard.h"

#include <QApplication>
#include <QComboBox>
#include <QDialog>
#include <QLineEdit>
#include <QMenu>
#include <QPushButton>

namespace relaydeck::test {

class Settings : public QObject
{
    Q_OBJECT

private slots:
    void applyWritesOnlyWhatChangedAndReadsItBack()
    {
        WindowRig rig;
        rig.openSettings();
        rig.choose(u"Button mode 1"_s, u"Momentary"_s);
        rig.typeInto(u"Timer delay 7"_s, u"1,2"_s);
        VERIFY_CONTAINS(rig.visibleText(), u"will hold 1 s, was 5 s");
        QCOMPARE(rig.takeSent(), u"");
        rig.click(u"Apply"_s);
        QCOMPARE(rig.takeSent(), u"04 22 00 00 00 DA 0F 04 21 01 FE 00 DC 0F 04 22 00 00 00 DA 0F "
                                 "04 44 40 00 00 78 0F 04 42 40 00 01 79 0F 04 44 40 00 00 78 0F");
        VERIFY_CONTAINS(rig.visibleText(), u"Written and read back");
        QCOMPARE(rig.find<QLineEdit>(u"Timer delay 7"_s).text(), u"1 s");
    }

    void aModeAndATimerAreChangedFromTheTileAndReadBack()
    {
        WindowRig rig;
        rig.click(u"More for relay 1"_s);
        rig.pick(u"Momentary"_s);
        QCOMPARE(rig.takeSent(), u"04 22 00 00 00 DA 0F 04 21 01 FE 00 DC 0F 04 22 00 00 00 DA 0F");
        VERIFY_CONTAINS(rig.visibleText(), u"button: momentary");
        VERIFY_CONTAINS(rig.visibleText(), u"Written and read back");

        rig.control(u"fault stuck-settings"_s);
        rig.click(u"More for relay 7"_s);
        rig.pick(u"Timer delay: 5 s"_s);
        QTest::keyClicks(frontDialog()->focusWidget(), u"1"_s); // Typing replaces the value.
        rig.click(u"Write to the board"_s);
        rig.clock.advance(1s);
        VERIFY_CONTAINS(rig.visibleText(), u"did not take");
        rig.control(u"fault none"_s);
        rig.click(u"Write to the board"_s);
        QVERIFY(rig.soon([&rig] {
            return rig.visibleText().contains(
                u"Timer delay of Relay 7: 1 s. Written and read back.");
        }));
    }

    void savedSettingsAreComparedAndOnlyWhatDiffersIsWritten()
    {
        WindowRig rig;
        rig.openSettings();
        auto *transfer = rig.window.findChild<SettingsTransfer *>();
        const QString path = rig.folder.filePath(u"saved.json"_s);
        transfer->saveTo(path);
        QVERIFY(rig.soon([&rig] { return rig.visibleText().contains(u"is saved in saved.json"); }));
        transfer->compareWith(path);
        QVERIFY(rig.soon([&rig] { return rig.visibleText().contains(u"has the same settings"); }));

        VERIFY_OK(rig.run(u"config timer.7.delay 1s"_s));
        transfer->compareWith(path);
        QVERIFY(rig.soon([&rig] { return rig.findWidget(u"Write 1 setting to Bench"_s); }));
        rig.takeSent();
        rig.click(u"Write 1 setting to Bench"_s);
        QCOMPARE(rig.takeSent(), u"04 44 40 00 00 78 0F 04 42 40 00 05 75 0F 04 44 40 00 00 78 0F");
    }

    void settingsAreCopiedToAnotherBoardWithoutItsAddress()
    {
        WindowRig rig(u"bv4111"_s);
        rig.addSimulated({{addressKey, u"e"_s}});
        const Result<Device *> other = rig.addBoard(u"Rack"_s, {{addressKey, u"e"_s}});
        VERIFY_OK(other);
        VERIFY_OK(rig.run(u"config timer.scale 10 --board Bench"_s));
        rig.pick(u"Previous page"_s);
        rig.openSettings();
        QMenu &targets = *rig.find<QPushButton>(u"Copy to"_s).menu();
        emit targets.aboutToShow();
        targets.actions().first()->trigger();
        QVERIFY(rig.soon([&rig] { return rig.findWidget(u"Write 1 setting to Rack"_s); }));
        rig.click(u"Write 1 setting to Rack"_s);
        VERIFY_CONTAINS(rig.visibleText(), u"switches all its relays off");
        rig.click(u"Write to the board"_s);
        QVERIFY(rig.soon(
            [&rig] { return rig.visibleText().contains(u"Rack: Written and read back."); }));
        QCOMPARE((*other)->state().settings().value(u"timer.scale"_s), 10);
        QCOMPARE((*other)->config().options.value(addressKey), u"e");
    }

    void sameForAllIsOneStepAndOneFrame()
    {
        WindowRig rig;
        rig.openSettings();
        rig.typeInto(u"Timer delay for all"_s, u"2"_s);
        rig.click(u"Apply"_s);
        QCOMPARE(rig.takeSent(), u"04 44 FF 00 00 B9 0F 04 42 FF 00 02 B9 0F 04 44 FF 00 00 B9 0F");
    }

    void aBadValueCannotBeAppliedAndRevertDropsIt()
    {
        WindowRig rig;
        rig.openSettings();
        rig.typeInto(u"Timer delay 1"_s, u"65536"_s);
        QVERIFY(!rig.find(u"Apply"_s).isEnabled());
        VERIFY_CONTAINS(rig.visibleText(), u"takes 1 s to 18 h");
        rig.click(u"Revert"_s);
        QCOMPARE(rig.find<QLineEdit>(u"Timer delay 1"_s).text(), u"5 s");
    }

    void anEditThatDidNotTakeStaysMarked()
    {
        WindowRig rig;
        rig.control(u"fault stuck-settings"_s);
        rig.openSettings();
        rig.choose(u"Button mode 2"_s, u"Timed"_s);
        rig.click(u"Apply"_s);
        rig.clock.advance(1s);
        VERIFY_CONTAINS(rig.visibleText(), u"did not take");
        VERIFY_CONTAINS(rig.visibleText(), u"was Toggle");
    }

    void theWheelChangesNothing()
    {
        WindowRig rig;
        rig.openSettings();
        auto &mode = rig.find<QComboBox>(u"Button mode 1"_s);
        QWheelEvent wheel({5, 5}, mode.mapToGlobal(QPointF(5, 5)), {}, {0, -120}, {}, {},
                          Qt::NoScrollPhase, false);
        QApplication::sendEvent(&mode, &wheel);
        QCOMPARE(mode.currentText(), u"Toggle");
    }

    void aFactoryResetFirstSaysWhatItWillDo()
    {
        WindowRig rig;
        rig.openSettings();
        rig.click(u"Factory reset…"_s);
        VERIFY_CONTAINS(rig.visibleText(), u"switches every relay off");
        rig.click(u"Cancel"_s);
        QCOMPARE(rig.takeSent(), u"");
        rig.click(u"Factory reset…"_s);
        rig.click(u"Factory reset"_s);
        VERIFY_CONTAINS(rig.takeSent(), u"04 66 00 00 00 96 0F");
    }
};

const bool settings = registered<Settings>();

} // namespace relaydeck::test

#include "settings.moc"
