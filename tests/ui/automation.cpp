#include "tests/support/suite.h"
#include "tests/ui/windowrig.h"
#include "ui/widgets/banner.h"

#include <QApplication>
#include <QListWidget>
#include <QPlainTextEdit>
#include <QSignalSpy>
#include <QTreeWidget>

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

    void aTileAsksFirst()
    {
        WindowRig rig;
        rig.setPreferences(ChannelId::relay(0),
                           {.askFirst = true, .normallyClosed = true, .longestOn = 1min});
        rig.settle();
        VERIFY_CONTAINS(rig.visibleText(), u"load on");
        rig.click(u"1 Relay 1"_s);
        QCOMPARE(rig.switches, QStringList());
        rig.click(u"Switch"_s);
        QCOMPARE(rig.switches, {u"relay 1 on"_s});
    }

    void aRuleThatCannotRunIsShownFromTheStartAndMarked()
    {
        WindowRig rig;
        rig.use({.rules = {{u"Lost"_s, u"online Nobody"_s, u"on 1"_s}}});
        rig.settle();
        VERIFY_CONTAINS(rig.visibleText(), u"\"Lost\" cannot run");
        MainWindow later(*rig.backend);
        later.show();
        QVERIFY(std::ranges::any_of(later.findChildren<Banner *>(), [](const Banner *banner) {
            return banner->isVisible() && banner->text().contains(u"\"Lost\" cannot run");
        }));
        rig.pick(u"Lost (broken)"_s);
        rig.click(u"Cancel"_s);
        rig.pick(u"Check everything"_s);
        QCOMPARE(rig.visibleText().count(u"\"Lost\" cannot run"), 2);
    }

    void renamingASceneKeepsItsOutputsAndItsRules()
    {
        WindowRig rig;
        rig.use({.scenes = {{u"Night"_s, {{u"Bench"_s, u"4"_s}}}},
                 .rules = {{u"Dusk"_s, u"at 21:00"_s, u"scene apply Night"_s}}});
        VERIFY_OK(rig.run(u"on 1"_s));
        rig.pick(u"Night…"_s);
        rig.typeInto(u"Name"_s, u"Late"_s);
        rig.click(u"Save"_s);
        rig.click(u"Late"_s);
        QCOMPARE(rig.simulator.relays().toText(), u"4");
        QCOMPARE(rig.backend->workspace().automation().rules.first().script, u"scene apply Late");
    }

    void removingABoardFirstNamesTheRuleThatItBreaks()
    {
        WindowRig rig;
        rig.use({.rules = {{u"Dusk"_s, u"at 21:00"_s, u"on 1"_s}}});
        rig.settle();
        rig.pick(u"Remove…"_s);
        VERIFY_CONTAINS(rig.visibleText(), u"This breaks rule \"Dusk\"");
        rig.click(u"Cancel"_s);
        QCOMPARE(rig.backend->boards().size(), 1);
    }

    void aSequenceOutlivesItsEditorAndIsStoppedInTheMonitor()
    {
        WindowRig rig;
        rig.pick(u"New sequence"_s);
        rig.find<QPlainTextEdit>(u"Script"_s).setPlainText(u"on 5\nwait 1h"_s);
        rig.click(u"Run"_s);
        rig.click(u"Cancel"_s);
        rig.openTab(u"Monitor"_s, 3);
        QCOMPARE(rig.simulator.relays().toText(), u"5");
        auto &list = rig.find<QTreeWidget>(u"Running"_s);
        QCOMPARE(list.topLevelItem(0)->text(0), u"Sequence");
        VERIFY_CONTAINS(list.topLevelItem(0)->text(2), u"line 2, ");
        QTest::mouseClick(list.viewport(), Qt::LeftButton, {},
                          list.visualItemRect(list.topLevelItem(0)).center());
        rig.click(u"Stop"_s);
        QCOMPARE(rig.switches.join(u','), u"relay 5 on,relay 5 off");
        VERIFY_CONTAINS(rig.visibleText(), u"listed here while they run");
    }
};

const bool automationEditors = registered<AutomationEditors>();

} // namespace relaydeck::test

#include "automation.moc"
