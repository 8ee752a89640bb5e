#include "tests/support/suite.h"
#include "tests/ui/windowrig.h"
#include "ui/widgets/dialogguard.h"

#include <QAbstractItemModelTester>
#include <QApplication>
#include <QContextMenuEvent>
#include <QLabel>
#include <QLineEdit>
#include <QListWidget>
#include <QMenu>
#include <QPlainTextEdit>
#include <QPushButton>
#include <QSignalSpy>
#include <QTreeWidget>

namespace relaydeck::test {

class AutomationEditors : public QObject
{
    Q_OBJECT

    enum Tab { Controllers, Rules, Sequences, Scenes, Interlocks, Week };

    /// Opens the page, and there the editor that this entry of "New" gives.
    static void startNew(WindowRig &rig, const QString &entry)
    {
        rig.pick(u"Automation"_s);
        for (QAction *action : rig.find<QPushButton>(u"New"_s).menu()->actions()) {
            if (action->text().remove(u'&') == entry)
                action->trigger();
        }
        rig.settle();
    }

    static void openCard(WindowRig &rig, Tab tab, int row = 0)
    {
        rig.pick(u"Automation"_s);
        rig.openTab(u"Automation"_s, tab);
        auto &cards = rig.find<QListView>(u"Cards"_s);
        QTest::mouseClick(cards.viewport(), Qt::LeftButton, {},
                          cards.visualRect(cards.model()->index(row, 0)).center());
        rig.settle();
    }

    /// What a screen reader says of a card.
    static QString card(WindowRig &rig, int row = 0)
    {
        return rig.find<QListView>(u"Cards"_s)
            .model()
            ->index(row, 0)
            .data(Qt::AccessibleDescriptionRole)
            .toString();
    }

    static Rule storedRule(const WindowRig &rig)
    {
        return rig.backend->workspace().automation().rules.value(0);
    }

private slots:
    void anInterlockAndASceneAreMadeInTheWindow()
    {
        WindowRig rig;
        startNew(rig, u"Interlock"_s);
        rig.typeInto(u"Name"_s, u"Blind"_s);
        for (const int row : {2, 3})
            rig.find<QListWidget>(u"Relays"_s).item(row)->setCheckState(Qt::Checked);
        rig.click(u"Save"_s);
        QCOMPARE(card(rig), u"At most one of Relay 3, Relay 4 is on. Dead time 500 ms");
        VERIFY_OK(rig.run(u"on 3"_s));

        startNew(rig, u"Scene"_s);
        rig.click(u"Take the present state"_s);
        rig.click(u"Relay 1 of Bench: Leave"_s);
        rig.typeInto(u"Name"_s, u"Up"_s);
        rig.click(u"Save"_s);
        VERIFY_OK(rig.run(u"on 1,4"_s));
        rig.click(u"Up"_s);
        rig.clock.advance(1s);
        QCOMPARE(rig.switches.mid(4).join(u','), u"relay 4 off,relay 3 on");
    }

    void allOffPausesARuleUntilItIsResumed()
    {
        WindowRig rig;
        rig.use({.rules = {{u"Follow"_s, u"relay 1 on"_s, u"on 2"_s}}});
        rig.settle();
        rig.click(u"All off"_s);
        rig.click(u"1 Relay 1"_s);
        QCOMPARE(rig.simulator.relays().toText(), u"1");
        rig.click(u"Resume"_s);
        VERIFY_OK(rig.runScript(u"off 1\non 1\nwait 1s"_s));
        QCOMPARE(rig.simulator.relays().toText(), u"1, 2");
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

    void anEmptiedLongestTimeIsNoLimit()
    {
        WindowRig rig;
        rig.setPreferences(ChannelId::relay(0), {.longestOn = 1min});
        rig.settle();
        rig.click(u"More for relay 1"_s);
        rig.pick(u"Safety"_s);
        rig.find<QLineEdit>(u"Longest time on"_s).clear();
        rig.click(u"Set"_s);
        rig.click(u"1 Relay 1"_s);
        rig.clock.advance(2min);
        QCOMPARE(rig.switches, {u"relay 1 on"_s});
    }

    void aCardSaysThatItsRuleRestsOrWaits()
    {
        WindowRig rig;
        VERIFY_OK(rig.finish(rig.station.edit(
            edit::Put<Rule>{{},
                            {u"Fill"_s, u"relay 8 off for 1s"_s,
                             u"on 1\nwait-for relay 7 on --timeout 1min\noff 1"_s}},
            true)));
        rig.clock.advance(2s);
        openCard(rig, Rules);
        rig.control(u"unplug"_s);
        rig.clock.advance(10s);
        VERIFY_CONTAINS(card(rig), u"Waits to be tried again");
        rig.control(u"replug"_s);
        rig.clock.advance(1min);
        VERIFY_CONTAINS(card(rig), u"Rests until you enable it again");
    }

    void theSafetyDialogWritesOnlyWhatWasChangedInIt()
    {
        WindowRig rig;
        rig.click(u"More for relay 1"_s);
        rig.pick(u"Safety"_s);
        VERIFY_OK(rig.edit(edit::SetLocked{{{u"bench"_s, RelayMask::only(0)}}}));
        rig.typeInto(u"Longest time on"_s, u"1min"_s);
        rig.click(u"Set"_s);
        QCOMPARE(rig.state().relay(0).preferences.longestOn, 1min);
        QVERIFY(rig.state().relay(0).preferences.locked);
    }

    void aRuleThatCannotRunIsShownFromTheStartAndMarked()
    {
        WindowRig rig;
        rig.use({.rules = {{u"Lost"_s, u"online Nobody"_s, u"on 1"_s}}});
        rig.settle();
        VERIFY_CONTAINS(rig.visibleText(), u"\"Lost\" cannot run");
        MainWindow later(*rig.backend);
        later.show();
        QVERIFY(std::ranges::any_of(later.findChildren<QLabel *>(), [](const QLabel *label) {
            return label->isVisible() && label->text().contains(u"\"Lost\" cannot run");
        }));
        later.hide();
        openCard(rig, Rules);
        VERIFY_CONTAINS(card(rig), u"Cannot run: ");
        rig.choose(u"When"_s, u"A board"_s);
        rig.click(u"Save"_s);
        QCOMPARE(card(rig), u"When Bench comes online, switch Relay 1 on. Has not run yet");
    }

    void renamingASceneKeepsItsOutputsAndItsRules()
    {
        WindowRig rig;
        rig.use({.scenes = {{u"Night"_s, {{u"Bench"_s, u"4"_s}}}},
                 .rules = {{u"Dusk"_s, u"at 21:00"_s, u"scene apply Night"_s}}});
        VERIFY_OK(rig.run(u"on 1"_s));
        openCard(rig, Scenes);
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

    void aRuleIsBuiltFromRowsAndShowsItsNextRunAndLastResult()
    {
        WindowRig rig;
        rig.clock.setTimeZone("UTC");
        rig.clock.setWallTime(u"2026-03-01T12:00:00Z"_s); // A Sunday
        startNew(rig, u"Rule"_s);
        rig.typeInto(u"Name"_s, u"<b>Water"_s);
        rig.choose(u"When"_s, u"Time of day"_s);
        rig.click(u"Saturday"_s);
        rig.click(u"Sunday"_s);
        rig.click(u"Add a condition"_s);
        rig.choose(u"Condition 1: which"_s, u"Button 8"_s);
        rig.choose(u"Condition 1: state"_s, u"is off"_s);
        VERIFY_CONTAINS(rig.visibleText(), u"not known now");
        for (const QString &line : {u"press 8"_s, u"release 8"_s}) {
            rig.control(line);
            rig.clock.advance(1s);
        }
        rig.switches.clear();
        VERIFY_CONTAINS(rig.visibleText(), u"off now");
        rig.choose(u"Step 1"_s, u"Pulse"_s);
        rig.choose(u"Step 1: output"_s, u"Relay 2"_s);
        rig.typeInto(u"Step 1: amount"_s, u"1,5 s"_s);
        rig.click(u"Save"_s);
        QCOMPARE(card(rig), u"At 06:30 on Mon to Fri, if Button 8 is off: pulse Relay 2 for 1.5 s. "
                            u"Next tomorrow 06:30 · has not run yet");
        QCOMPARE(rig.switches, QStringList());

        rig.click(u"Test now"_s);
        rig.clock.advance(3s);
        QCOMPARE(rig.switches.join(u','), u"relay 2 on,relay 2 off");
        VERIFY_CONTAINS(card(rig), u"test, done");

        QTest::keyClick(&rig.find<QListView>(u"Cards"_s), Qt::Key_Space);
        rig.settle();
        QVERIFY(!storedRule(rig).enabled);
        VERIFY_CONTAINS(card(rig), u". Off · last");
    }

    void aDuplicateIsADraftThatLeavesItsOriginalAlone()
    {
        WindowRig rig;
        const Rule original{u"Light"_s, u"input 8 on"_s, u"on 2"_s};
        rig.use({.rules = {original}});
        const auto pickOnCard = [&rig](const QString &entry) {
            openCard(rig, Rules);
            QContextMenuEvent menu(QContextMenuEvent::Mouse, {5, 5}, {});
            QApplication::sendEvent(rig.find<QListView>(u"Cards"_s).viewport(), &menu);
            rig.pick(entry);
        };
        const auto rules = [&rig] { return rig.backend->workspace().automation().rules; };
        pickOnCard(u"Duplicate"_s);
        rig.choose(u"Step 1: output"_s, u"Relay 3"_s);
        QVERIFY(rules() == QList{original});
        rig.click(u"Save"_s);
        QVERIFY(storedRule(rig) == original);
        VERIFY_CONTAINS(card(rig, 1), u"Relay 3");
        pickOnCard(u"Duplicate"_s);
        QCOMPARE(rig.find<QLineEdit>(u"Name"_s).text(), u"Copy of Light 2");
        rig.click(u"Cancel"_s);
        pickOnCard(u"Remove"_s);
        rig.click(u"Remove"_s);
        QCOMPARE(namesOf(rules()), {u"Copy of Light"_s});
    }

    void aStepSwitchesAllOfOneBoardOff()
    {
        WindowRig rig;
        rig.use({.rules = {{u"Leak"_s, u"input 8 on"_s, u"all-off"_s}}});
        openCard(rig, Rules);
        rig.choose(u"Step 1: board"_s, u"on Bench"_s);
        rig.click(u"Save"_s);
        QCOMPARE(storedRule(rig).script, u"all-off --board Bench");
        VERIFY_CONTAINS(card(rig), u"switch everything on Bench off");
        QCOMPARE(rig.find<QComboBox>(u"Step 1: board"_s).currentText(), u"on Bench");
    }

    void anErrorShowsBesideItsRowAndAFailedSaveKeepsWhatWasTyped()
    {
        WindowRig rig;
        rig.use({.rules = {{u"Taken"_s, u"at 21:00"_s, u"on 1"_s}}});
        startNew(rig, u"Staircase light"_s);
        rig.choose(u"When: which"_s, u"Button 8"_s);
        rig.choose(u"Step 1: output"_s, u"Relay 2"_s);
        rig.typeInto(u"Step 1: amount"_s, u"soon"_s);
        VERIFY_CONTAINS(rig.visibleText(), u"\"soon\" is not a duration");
        rig.click(u"Save"_s);
        VERIFY_CONTAINS(rig.visibleText(), u"Step 1: \"soon\"");
        rig.typeInto(u"Step 1: amount"_s, u"7 min"_s);
        QVERIFY(!rig.visibleText().contains(u"soon"));
        rig.typeInto(u"Name"_s, u"taken"_s);
        rig.click(u"Save"_s);
        VERIFY_CONTAINS(rig.visibleText(), u"already a rule");

        // A rename meanwhile must not turn the draft to another relay.
        VERIFY_OK(rig.rename(1, u"Hall"_s));
        VERIFY_OK(rig.rename(2, u"Relay 2"_s));
        rig.typeInto(u"Name"_s, u"Stairs"_s);
        rig.click(u"Save"_s);
        VERIFY_CONTAINS(card(rig, 1), u"When Button 8 goes on, pulse Hall for 7 min");
    }

    void editAsTextLosesNothing()
    {
        const QString script =
            u"# First the pump\nON 1,2   # both\n\nrepeat 2\n\twait 1,5 s\n  on 3 --after 2s\nend\noff 1-2"_s;
        WindowRig rig;
        rig.use({.rules = {{.name = u"Odd"_s,
                            .when = u"AT 6:30 pm Weekdays"_s,
                            .script = script,
                            .conditions = {u"Relay 1 OFF"_s}}}});

        openCard(rig, Rules);
        rig.click(u"Edit as text"_s);
        QCOMPARE(rig.find<QPlainTextEdit>(u"Script"_s).toPlainText(), script);
        rig.click(u"Edit as rows"_s);
        rig.choose(u"Step 2"_s, u"Toggle"_s);
        rig.click(u"Save"_s);
        const Rule saved = storedRule(rig);
        QCOMPARE(saved.script,
                 QString(script).replace(u"ON 1,2"_s, uR"(toggle "Relay 1","Relay 2")"_s));
        QCOMPARE(saved.when, u"AT 6:30 pm Weekdays");
        QCOMPARE(saved.conditions, {u"Relay 1 OFF"_s});
        QVERIFY(!saved.again);
    }

    void aSequenceShowsItsRoundAndIsStoppedInRunningNow()
    {
        WindowRig rig;
        rig.use({.sequences = {{u"Cycle"_s, u"repeat 100\non 5\nwait 1s\noff 5\nwait 1s\nend"_s}}});
        openCard(rig, Sequences);
        rig.click(u"Run"_s);
        rig.clock.advance(22s);
        VERIFY_CONTAINS(rig.visibleText(), u"Sequence · round 12 of 100");
        VERIFY_CONTAINS(card(rig), u"Running: round 12 of 100");
        rig.click(u"Stop Cycle"_s);
        QCOMPARE(rig.switches.size(), 24);
        VERIFY_CONTAINS(card(rig), u"stopped");
    }

    void theWeekNamesEachRelayThatASchedulePutsOn()
    {
        WindowRig rig;
        rig.use({.rules = {{u"Water"_s, u"at 06:30"_s, u"pulse 2 10min"_s}}});
        rig.pick(u"Automation"_s);
        rig.openTab(u"Automation"_s, Week);
        VERIFY_CONTAINS(rig.find<QWidget>(u"Week"_s).accessibleDescription(),
                        u"Relay 2: tomorrow 06:30 for 10 min, by \"Water\"");
    }

    void editsAreUndoneAndRedoneUnlessOvertaken()
    {
        WindowRig rig;
        rig.use({.rules = {{u"Dusk"_s, u"at 21:00"_s, u"on 1"_s}}});
        openCard(rig, Rules);
        rig.typeInto(u"When: time"_s, u"22:00"_s);
        rig.click(u"Save"_s);
        rig.pick(u"Undo"_s);
        QCOMPARE(storedRule(rig).when, u"at 21:00");
        QCOMPARE(rig.find<QLineEdit>(u"When: time"_s).text(), u"21:00");
        rig.pick(u"Redo"_s);
        QCOMPARE(storedRule(rig).when, u"at 22:00");

        VERIFY_OK(rig.edit(edit::Put<Rule>{u"Dusk"_s, {u"Dusk"_s, u"at 23:00"_s, u"on 1"_s}}));
        rig.settle();
        rig.pick(u"Undo"_s);
        VERIFY_CONTAINS(rig.visibleText(), u"Another program has changed \"Dusk\"");
        QCOMPARE(storedRule(rig).when, u"at 23:00");
        QCOMPARE(rig.switches, QStringList());
    }

    void aThousandRulesAreFilteredByTheirWords()
    {
        WindowRig rig;
        QList<Rule> rules;
        for (int number = 0; number < 1000; ++number)
            rules.append(
                {u"Rule %1"_s.arg(number), u"input 1 on"_s, u"pulse %1 1s"_s.arg(number % 8 + 1)});
        VERIFY_OK(rig.rename(2, u"Pump"_s));
        rig.use({.rules = rules});
        rig.settle();
        rig.pick(u"Automation"_s);
        QAbstractItemModel &cards = *rig.find<QListView>(u"Cards"_s).model();
        QCOMPARE(cards.rowCount(), 1000);
        rig.typeInto(u"Find"_s, u"pump"_s);
        QCOMPARE(cards.rowCount(), 125);
        const QAbstractItemModelTester tester(&cards);
        rig.typeInto(u"Find"_s, u"pump 99"_s);
        QCOMPARE(cards.rowCount(), 1);
    }

    void aSequenceOutlivesItsEditorAndIsStoppedInTheMonitor()
    {
        WindowRig rig;
        startNew(rig, u"Sequence"_s);
        rig.click(u"Edit as text"_s);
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

#include "automationeditors.moc"
