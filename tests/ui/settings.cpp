#include "tests/support/suite.h"
#include "tests/ui/windowrig.h"

#include <QApplication>
#include <QComboBox>
#include <QLineEdit>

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
