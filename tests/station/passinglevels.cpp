#include "tests/station/heatedroom.h"
#include "tests/support/suite.h"

namespace relaydeck::test {

/// A threshold or a `for` runs its rule once each time that it is met.
class PassingLevels : public QObject
{
    Q_OBJECT

    static Rule dose(const QString &when = u"analog Air below 5°C hysteresis 2°C"_s)
    {
        return {u"Dose"_s, when, u"pulse Heater 1s"_s};
    }
    static Rule heat(const QString &wait = u"wait-for analog Air above 8°C --timeout 2min"_s)
    {
        return {u"Heat"_s, u"analog Air below 5°C"_s, u"on Heater\n%1\noff Heater"_s.arg(wait),
                true, Rule::Again::Ignore};
    }
    static qsizetype ons(const Site &site) { return site.edgesOf(u"A"_s, 1).count(u"on"); }
    static Outcome change(HeatedRoom &room, const Edit &edit)
    {
        Outcome changed = room.edit(edit);
        room.clock.advance(3s);
        return changed;
    }

private slots:
    void onlyItsOwnEnablingRunsARuleThatHasTimedOut()
    {
        HeatedRoom room(10);
        VERIFY_OK(room.add(heat(u"wait-for analog Air above 8°C --timeout 5s"_s)));
        room.read(2);
        room.clock.advance(10s);
        for (const Edit &edit : QList<Edit>{
                 edit::PauseRules{true}, edit::PauseRules{false},
                 edit::Put<Rule>{{}, {u"Other"_s, u"at 03:00"_s, u"off Fan"_s}},
                 edit::EnableRule{u"Other"_s, true}, edit::SetLocked{HeatedRoom::heaterRelay()},
                 edit::SetLocked{HeatedRoom::heaterRelay(), false}}) {
            VERIFY_OK(change(room, edit));
            QCOMPARE(room.heater(), u"on off");
        }
        VERIFY_OK(change(room, edit::EnableRule{u"Heat"_s, false}));
        VERIFY_OK(change(room, edit::EnableRule{u"Heat"_s, true}));
        QCOMPARE(room.heater(), u"on off on");
    }

    void aHysteresisIsADistance_data()
    {
        QTest::addColumn<QString>("sensor");
        QTest::addColumn<QString>("when");
        QTest::addColumn<QString>("readings");
        const QString loop = u"input 1 x0.01 in mA from 4 to 20"_s;
        const QString air = u"input 1 signed x0.1 in °C from -40 to 80"_s;
        QTest::newRow("a share of 4 to 20 mA")
            << loop << "above 12mA hysteresis 5%" << "8 13 11.3 13 11.1 13";
        QTest::newRow("less than 4 mA") << loop << "below 8mA hysteresis 1mA" << "12 7 8.9 7 9.1 7";
        QTest::newRow("a share of -40 to 80 °C")
            << air << "below 25% hysteresis 5%" << "0 -11 -4.5 -11 -3.5 -11";
        QTest::newRow("millivolts") << "input 1 x0.01 in V from 2 to 10"
                                    << "above 5000mV hysteresis 500mV" << "3 6 4.6 6 4.4 6";
        QTest::newRow("by default, ten steps") << air << "below 5°C" << "9 4 5.9 4 6.1 4";
    }
    void aHysteresisIsADistance()
    {
        QFETCH(QString, sensor);
        QFETCH(QString, when);
        QFETCH(QString, readings);
        Site site({{u"A"_s}, {u"S"_s, u"modbus"_s, {{u"registers"_s, sensor}}}});
        QString fired;
        for (const QString &reading : readings.split(u' ')) {
            site.tell(u"S"_s, u"analog 1 "_s + reading, 3s);
            if (fired.isEmpty())
                VERIFY_OK(site.add({u"Dose"_s, u"analog S/1 "_s + when, u"pulse A/1 1s"_s}));
            fired += QString::number(ons(site));
        }
        QCOMPARE(fired, u"011112");
    }

    void theHysteresisOutlivesAGap_data()
    {
        QTest::addColumn<bool>("restarts");
        QTest::newRow("a restart") << true;
        QTest::newRow("an outage") << false;
    }
    void theHysteresisOutlivesAGap()
    {
        QFETCH(bool, restarts);
        HeatedRoom room(10);
        VERIFY_OK(room.add(dose()));
        room.read(4);
        room.read(6);
        if (restarts)
            room.comeBack();
        else
            room.tell(u"S"_s, u"unplug"_s, 10s);
        room.tell(u"S"_s, u"replug"_s, 5s);
        room.read(4);
        QCOMPARE(ons(room), 1);
    }

    void aLevelThatWasNotPassedIsNotWithinItsHysteresisAfterARestart()
    {
        HeatedRoom room(10);
        VERIFY_OK(room.add(dose()));
        room.read(6);
        room.comeBack();
        QCOMPARE(ons(room), 0);
        room.read(4);
        QCOMPARE(ons(room), 1);
    }

    void onlyANewTriggerRunsARuleAgainForTheSamePassing()
    {
        const QList<std::pair<Edit, int>> edits{
            {edit::Put<Rule>{u"Dose"_s, dose(u"analog Air below 4°C"_s)}, 2},
            {edit::Put<Rule>{u"Dose"_s, {u"Dose"_s, dose().when, u"pulse Heater 2s"_s}}, 1},
            {edit::Put<Rule>{u"Dose"_s, {u"Feed"_s, dose().when, dose().script}}, 1},
            {edit::RenameChannel{u"s"_s, {ChannelKind::AnalogInput, 0}, u"Water"_s}, 1},
            {edit::EnableRule{u"Dose"_s}, 1}};
        for (const auto &[edit, runs] : edits) {
            HeatedRoom room(2);
            VERIFY_OK(change(room, edit::Put<Rule>{{}, dose()}));
            const Outcome changed = change(room, edit);
            VERIFY_OK(changed);
            QCOMPARE(changed->note.contains(u"It fires at once"), runs == 2);
            room.comeBack();
            QCOMPARE(ons(room), runs);
        }
    }

    void aRuleThatIsAddedAgainRemembersNothing()
    {
        HeatedRoom room(2);
        VERIFY_OK(change(room, edit::Put<Rule>{{}, dose()}));
        VERIFY_OK(change(room, edit::Remove{ItemKind::Rule, u"Dose"_s}));
        VERIFY_OK(change(room, edit::Put<Rule>{{}, dose()}));
        QCOMPARE(ons(room), 2);
    }

    void itWaitsUntilItsConditionsAreTrueAndIsSkippedOnlyOnce()
    {
        for (const QString &when : {dose().when, u"input Window off for 2s"_s}) {
            HeatedRoom room(2);
            Rule rule = dose(when);
            rule.conditions = {u"relay Fan on"_s};
            VERIFY_OK(room.add(rule));
            room.clock.advance(10s);
            QCOMPARE(room.station().runLog().runsOf(rule.name).size(), 1);
            QCOMPARE(ons(room), 0);
            VERIFY_OK(room.run(u"on Fan"_s));
            room.clock.advance(5s);
            QCOMPARE(ons(room), 1);
        }
    }

    void itWaitsForTheEndOfAPauseAndGoesOnAfterOne()
    {
        HeatedRoom room(10);
        VERIFY_OK(room.add(heat()));
        VERIFY_OK(change(room, edit::PauseRules{true}));
        room.read(2);
        QCOMPARE(room.heater(), u"");
        for (const bool isPaused : {false, true, false})
            VERIFY_OK(change(room, edit::PauseRules{isPaused}));
        QCOMPARE(room.heater(), u"on off on");
    }

    void itDoesNotRunOnAStaleReading()
    {
        HeatedRoom room(2);
        Rule rule = dose();
        rule.conditions = {u"relay Fan on"_s};
        VERIFY_OK(change(room, edit::Put<Rule>{{}, rule}));
        room.tell(u"S"_s, u"unplug"_s, 2s);
        VERIFY_OK(room.run(u"on Fan"_s));
        room.clock.advance(5s);
        QCOMPARE(ons(room), 0);
        room.tell(u"S"_s, u"replug"_s, 5s);
        QCOMPARE(ons(room), 1);
    }

    void aForCountsAfreshAfterAGapAndNeverFiresInOne()
    {
        HeatedRoom room(10);
        VERIFY_OK(room.add(dose(u"input Window on for 20s"_s)));
        room.tell(u"S"_s, u"input 1 on"_s, 5s);
        room.tell(u"S"_s, u"unplug"_s, 20s);
        room.tell(u"S"_s, u"replug"_s, 18s);
        QCOMPARE(ons(room), 0);
        room.clock.advance(7s);
        QCOMPARE(ons(room), 1);
    }

    void eachGapOfFiveSecondsInItsLevelIsAnAlarm()
    {
        HeatedRoom room(10);
        VERIFY_OK(room.add(dose()));
        QString told;
        for (const Millis gap : {3s, 20s, 3s, 20s}) {
            room.tell(u"S"_s, u"fault sensor-failure"_s, gap);
            room.tell(u"S"_s, u"fault sensor-failure off"_s, 6s);
            told += QString::number(room.alarms.filter(u"cannot watch its level"_s).size());
        }
        QCOMPARE(told, u"0112");
    }

    void afterAllOffItRestsUntilItIsEnabledOrMetAnew_data()
    {
        QTest::addColumn<bool>("isEnabled");
        QTest::newRow("enabled") << true;
        QTest::newRow("met anew") << false;
    }
    void afterAllOffItRestsUntilItIsEnabledOrMetAnew()
    {
        QFETCH(bool, isEnabled);
        HeatedRoom room(2);
        VERIFY_OK(change(room, edit::Put<Rule>{{}, heat()}));
        VERIFY_OK(room.command(u"all-off"_s));
        VERIFY_CONTAINS(room.alarms.join(u'\n'), u"is not tried again after All off");
        room.comeBack();
        room.clock.advance(35s);
        QCOMPARE(room.heater(), u"on off");
        if (isEnabled)
            VERIFY_OK(room.edit(edit::EnableRule{u"Heat"_s}));
        else
            room.read(10);
        room.read(2);
        QCOMPARE(room.heater(), u"on off on");
    }

    void aSecondUnexplainedOffIsTakenForSomebodysDoing()
    {
        HeatedRoom room(2, {u"A"_s, u"modbus"_s});
        VERIFY_OK(change(room, edit::Put<Rule>{{}, heat()}));
        room.tell(u"A"_s, u"power-cycle"_s, 10s);
        QCOMPARE(room.heater(), u"on off on");
        room.tell(u"A"_s, u"power-cycle"_s, 40s);
        QCOMPARE(room.heater(), u"on off on off");
        VERIFY_CONTAINS(room.alarms.last(), u"not tried again");
        room.read(10);
        room.read(2);
        room.tell(u"A"_s, u"power-cycle"_s, 10s);
        QCOMPARE(room.heater(), u"on off on off on off on");
    }

    void aRunThatKeepsFailingIsOneAlarmAndIsTriedAtLeastTwiceAMinute()
    {
        HeatedRoom room(10, {u"A"_s, u"modbus"_s});
        VERIFY_OK(room.add({u"Heat"_s, u"analog Air below 5°C"_s, u"on Heater"_s}));
        room.tell(u"A"_s, u"fault ignores-writes"_s);
        room.read(2);
        room.clock.advance(140s);
        QCOMPARE(room.alarms.filter(u"Rule \"Heat\" failed"_s).size(), 1);
        QVERIFY(std::ranges::count(room.events, u"failed"_s, &Event::value) < 30);
        room.tell(u"A"_s, u"fault ignores-writes off"_s, 32s);
        QCOMPARE(room.heater(), u"on");
    }

    void aRunThatWasEndedCleanlyGetsTheTimeThatWasLeft()
    {
        HeatedRoom room(2);
        VERIFY_OK(room.add(heat()));
        room.clock.advance(40s);
        VERIFY_OK(room.finish(room.station().shutDown(false)));
        room.restart(10min);
        room.clock.advance(77s);
        QCOMPARE(room.heater(), u"on off on");
        room.clock.advance(8s);
        QCOMPARE(room.heater(), u"on off on off");
    }

    void aRunIsNotTriedAgainOnceItsLevelIsNoLongerMet()
    {
        HeatedRoom room(2);
        VERIFY_OK(change(room, edit::Put<Rule>{{}, heat()}));
        room.read(7);
        room.comeBack();
        QCOMPARE(room.heater(), u"on off");
    }

    void aLevelThatIsMetAnewDuringItsRunFiresItAgain()
    {
        HeatedRoom room(2);
        Rule rule = heat(u"wait 20s"_s);
        rule.again = Rule::Again::Queue;
        VERIFY_OK(change(room, edit::Put<Rule>{{}, rule}));
        room.read(10);
        room.read(2);
        room.clock.advance(1min);
        QCOMPARE(room.heater(), u"on off on off");
    }

    void aRunKeepsItsDeadlineThroughAPowerCut_data()
    {
        QTest::addColumn<int>("down");
        QTest::addColumn<int>("left");
        QTest::newRow("that ends before it") << 30 << 70;
        QTest::newRow("or gets its time if that has passed") << 600 << 120;
    }
    void aRunKeepsItsDeadlineThroughAPowerCut()
    {
        QFETCH(int, down);
        QFETCH(int, left);
        HeatedRoom room(2);
        VERIFY_OK(room.add(heat()));
        room.clock.advance(20s);
        room.kill();
        room.tell(u"A"_s, u"power-cycle"_s);
        room.clock.reboot();
        room.restart(1s * down);
        room.clock.advance(1s * left - 3s);
        QCOMPARE(room.relaysOf(u"A"_s), u"1");
        room.clock.advance(8s);
        QCOMPARE(room.relaysOf(u"A"_s), u"none");
    }

    void aRelayThatStayedOnPastTheDeadlineGetsNoMoreTime()
    {
        for (const bool reboots : {false, true}) {
            HeatedRoom room(2);
            VERIFY_OK(change(room, edit::Put<Rule>{{}, heat()}));
            if (reboots)
                room.clock.reboot();
            room.comeBack(10min);
            QCOMPARE(room.heater(), u"on off");
        }
    }

    void anOffByAnotherRuleIsAnAlarmAndIsNotUndone()
    {
        HeatedRoom room(2);
        VERIFY_OK(room.add({u"Lost"_s, u"offline S"_s, u"off Fan"_s}));
        VERIFY_OK(room.add({u"Airing"_s, u"input Window on"_s, u"off Heater"_s}));
        VERIFY_OK(change(room, edit::Put<Rule>{{}, heat()}));
        room.tell(u"S"_s, u"input 1 on"_s, 10s);
        QCOMPARE(room.heater(), u"on off");
        VERIFY_CONTAINS(room.alarms.join(u'\n'), u"Heater was switched off by rule \"Airing\"");
    }

    void aNewScaleOfTheGaugeMovesTheThreshold()
    {
        HeatedRoom room(6);
        VERIFY_OK(change(room, edit::Put<Rule>{{}, dose()}));
        VERIFY_OK(change(room, edit::SetPreferences{u"s"_s,
                                                    {ChannelKind::AnalogInput, 0},
                                                    {.scale = Range{-42, 78, u"°C"_s}}}));
        QCOMPARE(ons(room), 1);
    }
};

const bool passingLevels = registered<PassingLevels>();

} // namespace relaydeck::test

#include "passinglevels.moc"
