#include "tests/station/heatedroom.h"
#include "tests/support/suite.h"

namespace relaydeck::test {

/// Which rules keep a controller's relay off, and for how long.
class HoldingRules : public QObject
{
    Q_OBJECT

    /// Its controller always wants heat, and a switch by anybody else holds for a second.
    struct Room : HeatedRoom {
        explicit Room(const QList<Rule> &rules) : HeatedRoom(15)
        {
            std::ignore = keep({u"Warm"_s, u"Heater"_s, {u"online A"_s}, true, 0s, 0s, 1s});
            for (const Rule &rule : rules) {
                if (const Outcome added = settled(add(rule)); !added)
                    qFatal("%s", qPrintable(added.error().message));
            }
        }
        void sense(const QString &line) { tell(u"S"_s, line, 15s); }
    };

    static Rule leak(const QString &when = u"input Window on"_s,
                     const QString &script = u"off Heater"_s)
    {
        return {u"Leak"_s, when, script};
    }

private slots:
    void aFaultHoldsEachTimeForAsLongAsItLasts_data()
    {
        QTest::addColumn<QString>("when");
        QTest::addColumn<QString>("fault");
        QTest::addColumn<QString>("cure");
        const auto row = [](const char *when, const char *fault, const char *cure) {
            QTest::newRow(when) << when << fault << cure;
        };
        row("input Window on for 2s", "input 1 on", "input 1 off");
        row("analog Air below 5°C", "analog 1 2", "analog 1 15");
        row("analog Air lost", "fault broken-sensor", "fault broken-sensor off");
        row("offline S", "unplug", "replug");
    }
    void aFaultHoldsEachTimeForAsLongAsItLasts()
    {
        QFETCH(QString, when);
        QFETCH(QString, fault);
        QFETCH(QString, cure);
        Room room({leak(when)});
        for (int faults = 0; faults < 2; ++faults) {
            room.sense(fault);
            VERIFY_CONTAINS(room.status(), u"overridden: Off by rule \"Leak\", for as long as");
            room.sense(cure);
        }
        QCOMPARE(room.heater(), u"on off on off on");
    }

    void itGoesOnWhileItsSensorIsAwayAlsoAcrossARestart_data()
    {
        QTest::addColumn<QString>("when");
        QTest::addColumn<QString>("away");
        QTest::addColumn<QString>("back");
        QTest::newRow("an input") << "input Window on" << "unplug" << "replug";
        QTest::newRow("a gauge's board") << "analog Air above 30°C" << "unplug" << "replug";
        QTest::newRow("a gauge") << "analog Air above 30°C" << "fault broken-sensor"
                                 << "fault broken-sensor off";
    }
    void itGoesOnWhileItsSensorIsAwayAlsoAcrossARestart()
    {
        QFETCH(QString, when);
        QFETCH(QString, away);
        QFETCH(QString, back);
        Room room({leak(when)});
        room.read(35);
        room.sense(u"input 1 on"_s);
        VERIFY_OK(room.command(u"auto Heater"_s));
        room.tell(u"S"_s, away, 40s);
        room.comeBack();
        room.read(15);
        room.sense(u"input 1 off"_s);
        QCOMPARE(room.heater(), u"on off");
        room.tell(u"S"_s, back, 40s);
        QCOMPARE(room.heater(), u"on off on");
    }

    void aSensorThatIsAwayStartsNoHold()
    {
        Room room({leak()});
        room.sense(u"unplug"_s);
        room.comeBack();
        room.clock.advance(15s);
        QCOMPARE(room.relaysOf(u"A"_s), u"1");
    }

    void aButtonThatCannotBeAskedHoldsNothingAfterARestart()
    {
        Room room({leak(u"input A/8 on"_s)});
        room.tell(u"A"_s, u"press 8"_s, 40s);
        QCOMPARE(room.heater(), u"on off");
        room.kill();
        room.tell(u"A"_s, u"release 8"_s);
        room.comeBack();
        QCOMPARE(room.heater(), u"on off on");
    }

    void onlySomeRulesHold_data()
    {
        QTest::addColumn<QList<Rule>>("rules");
        QTest::addColumn<QString>("edges");
        const auto row = [](const char *name, const QList<Rule> &rules, const char *edges) {
            QTest::newRow(name) << rules << edges;
        };
        const auto provided = [](Rule rule, const QString &condition) {
            rule.conditions = {condition};
            return rule;
        };
        const QString on = u"input Window on"_s;
        const Rule dry{u"Dry"_s, u"input Window off"_s, u"on Heater"_s};
        row("any change", {leak(u"input Window changes"_s)}, "on off on");
        row("another relay", {leak(on, u"off Fan"_s)}, "on");
        row("a false condition", {provided(leak(), u"relay Fan on"_s)}, "on");
        row("an off that is yet to come", {leak(on, u"wait 1min\noff Heater"_s)}, "on");
        row("a time that is yet to pass", {leak(on + u" for 1min"_s)}, "on");
        row("a level that is yet to last", {leak(u"analog Air above 30°C for 1min"_s)}, "on");
        row("an off that has come", {leak(on, u"wait 2s\noff Heater"_s)}, "on off");
        row("a wall switch", {leak(), dry}, "on off on");
        row("its other edge has a condition", {leak(), provided(dry, u"online A"_s)}, "on off");
        row("its other edge is disabled", {leak(), {dry.name, dry.when, dry.script, false}},
            "on off");
        row("its other edge is for the fan", {leak(), {dry.name, dry.when, u"on Fan"_s}}, "on off");
        row("another input switches on", {leak(), {dry.name, u"input A/8 off"_s, dry.script}},
            "on off");
    }
    void onlySomeRulesHold()
    {
        QFETCH(QList<Rule>, rules);
        QFETCH(QString, edges);
        Room room(rules);
        room.read(35);
        room.sense(u"input 1 on"_s);
        QCOMPARE(room.heater(), edges);
    }

    void aRuleThatWouldSwitchOnAgainHoldsNothingBeforeItHasRun()
    {
        Room room({});
        room.sense(u"input 1 on"_s);
        VERIFY_OK(room.add(leak(u"input Window on"_s, u"off Heater\nwait 2s\non Heater"_s)));
        room.clock.advance(10s);
        QCOMPARE(room.heater(), u"on");
    }

    void aBoardThatComesOnlineIsNoFault()
    {
        Room room({leak(u"online S"_s)});
        room.sense(u"unplug"_s);
        room.sense(u"replug"_s);
        QCOMPARE(room.heater(), u"on off on");
    }

    void itEndsWithItsRule_data()
    {
        QTest::addColumn<bool>("isRemoved");
        QTest::newRow("disabled") << false;
        QTest::newRow("removed") << true;
    }
    void itEndsWithItsRule()
    {
        QFETCH(bool, isRemoved);
        Room room({leak()});
        room.sense(u"input 1 on"_s);
        VERIFY_OK(room.settled(room.edit(isRemoved ? Edit(edit::Remove{ItemKind::Rule, u"Leak"_s})
                                                   : edit::EnableRule{u"Leak"_s, false})));
        QCOMPARE(room.heater(), u"on off on");
    }

    void itFollowsARenameOfItsRule()
    {
        Rule rule = leak(u"input Window on for 2s"_s);
        Room room({rule});
        room.sense(u"input 1 on"_s);
        rule.name = u"Flood"_s;
        VERIFY_OK(room.edit(edit::Put<Rule>{u"Leak"_s, rule}));
        room.clock.advance(10s);
        QCOMPARE(room.heater(), u"on off");
        VERIFY_CONTAINS(room.status(), u"Off by rule \"Flood\"");
    }

    void anOnByHandGoesBeforeItAndGivesWayToItAgain()
    {
        Room room({leak(u"input Window on for 2s"_s)});
        room.sense(u"input 1 on"_s);
        VERIFY_OK(room.command(u"override Heater on 10s"_s));
        room.clock.advance(8s);
        QCOMPARE(room.heater(), u"on off on");
        room.clock.advance(10s);
        QCOMPARE(room.heater(), u"on off on off");
    }

    void aLevelThatWasPassedBeforeItHadAControllerHoldsIfItsConditionsAreTrue()
    {
        HeatedRoom room(35);
        Rule hot = leak(u"analog Air above 30°C"_s);
        hot.conditions = {u"online A"_s};
        VERIFY_OK(room.settled(room.add(hot)));
        VERIFY_OK(room.keep({u"Warm"_s, u"Heater"_s, {u"online A"_s}}));
        QCOMPARE(room.heater(), u"");
        room.read(20);
        QCOMPARE(room.heater(), u"on");
    }
};

const bool holdingRules = registered<HoldingRules>();

} // namespace relaydeck::test

#include "holdingrules.moc"
