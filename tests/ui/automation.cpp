#include "tests/support/suite.h"
#include "tests/ui/windowrig.h"
#include "ui/widgets/banner.h"

#include <QApplication>
#include <QListWidget>
#include <QPlainTextEdit>
#include <QSignalSpy>

namespace relaydeck::test {

class AutomationEditors : public QObject
{
    Q_OBJECT

private slots:
    void anInterlockAndASceneAreMadeInTheWindow()
    {
        WindowRig rig;
        rig.pick(u"New interlock"_s);
        rig.typeInto(u"Name"_s, u"Blind"_s);
        for (const int row : {2, 3})
            rig.find<QListWidget>(u"Relays"_s).item(row)->setCheckState(Qt::Checked);
        rig.click(u"Save"_s);
        VERIFY_CONTAINS(rig.visibleText(), u"Interlock “Blind”, 500 ms");
        VERIFY_OK(rig.run(u"on 3"_s));
        rig.pick(u"Save the present outputs"_s);
        rig.typeInto(u"Name"_s, u"Up"_s);
        rig.click(u"Save"_s);
        VERIFY_OK(rig.run(u"on 4"_s));
        rig.click(u"Up"_s);
        rig.clock.advance(1s);
        QCOMPARE(rig.switches.mid(3).join(u','), u"relay 4 off,relay 3 on");
    }

    void allOffPausesARuleUntilItIsResumed()
    {
        WindowRig rig;
        rig.pick(u"New rule"_s);
        rig.typeInto(u"Name"_s, u"Follow"_s);
        rig.choose(u"What to watch"_s, u"Bench: Relay 1"_s);
        rig.find<QPlainTextEdit>(u"Do"_s).setPlainText(u"on 2"_s);
        rig.click(u"Save"_s);
        rig.click(u"All off"_s);
        rig.click(u"1 Relay 1"_s);
        QCOMPARE(rig.simulator.relays().toText(), u"1");
        rig.click(u"Resume the rules"_s);
        VERIFY_OK(rig.runScript(u"off 1\non 1\nwait 1s"_s));
        QCOMPARE(rig.simulator.relays().toText(), u"1, 2");
    }

    void allOffGetsThroughAModalDialog()
    {
        WindowRig rig;
        VERIFY_OK(rig.run(u"on 1"_s));
        rig.click(u"+ Add board"_s);
        QVERIFY(QTest::qWaitForWindowActive(QApplication::activeModalWidget()));
        QTest::keyClick(QApplication::activeModalWidget()->windowHandle(), Qt::Key_0,
                        Qt::ControlModifier);
        rig.settle();
        QVERIFY(rig.simulator.relays().none());
    }

    void quittingLeavesASequenceInItsSafeState()
    {
        WindowRig rig;
        rig.pick(u"New sequence"_s);
        rig.find<QPlainTextEdit>(u"Script"_s).setPlainText(u"on 5\nwait 1h"_s);
        rig.click(u"Run"_s);
        rig.window.close();
        rig.click(u"Close anyway"_s);
        QCOMPARE(rig.switches.join(u','), u"relay 5 on,relay 5 off");
    }

    void aTileAsksFirstAndClosingAsksWhileTiming()
    {
        WindowRig rig;
        rig.device().setPreferences(ChannelId::relay(0),
                                    {.askFirst = true, .normallyClosed = true, .longestOn = 1min});
        VERIFY_CONTAINS(rig.visibleText(), u"load on");
        rig.click(u"1 Relay 1"_s);
        QCOMPARE(rig.switches, QStringList());
        rig.click(u"Switch"_s);
        const QSignalSpy finished(&rig.window, &MainWindow::finished);
        rig.window.close();
        rig.settle();
        QCOMPARE(finished.count(), 0);
        rig.click(u"Close anyway"_s);
        QCOMPARE(finished.count(), 1);
        QCOMPARE(rig.switches.join(u','), u"relay 1 on,relay 1 off");
    }

    void aRuleThatCannotRunIsShownFromTheStart()
    {
        Rig rig;
        VERIFY_OK(rig.station.automate([](Automation &automation) {
            automation.rules.append({u"Lost"_s, u"online Nobody"_s, u"on 1"_s});
            return Done();
        }));
        rig.station.run();
        MainWindow window(rig.station);
        window.show();
        const QList<Banner *> banners = window.findChildren<Banner *>();
        QVERIFY(std::ranges::any_of(banners, [](const Banner *banner) {
            return banner->isVisible() && banner->text().contains(u"\"Lost\" cannot run");
        }));
    }
};

const bool automationEditors = registered<AutomationEditors>();

} // namespace relaydeck::test

#include "automation.moc"
