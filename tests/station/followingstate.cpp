#include "app/workspace/workspacefile.h"
#include "tests/support/files.h"
#include "tests/support/site.h"
#include "tests/support/suite.h"

namespace relaydeck::test {

/// Triggers follow the state of their channel, and see only good readings.
class FollowingState : public QObject
{
    Q_OBJECT

    static constexpr ChannelId gauge{ChannelKind::AnalogInput, 0};

    /// Relays on A, and a sensor on S.
    struct Sensed : Site {
        explicit Sensed(double reading,
                        const QString &sensor = u"input 1 signed x0.1 in °C from -40 to 80"_s)
            : Site({{u"A"_s}, {u"S"_s, u"modbus"_s, {{u"registers"_s, sensor}}}})
        {
            read(reading);
        }
        void read(double value) { tell(u"S"_s, u"analog 1 %1"_s.arg(value), 3s); }
        QString heater() const { return edgesOf(u"A"_s, 1); }
        const Channel &shown() const { return serve().findBoard(u"s"_s)->state().channel(gauge); }
        QStringList valuesOf(const QString &kind) const
        {
            QStringList values;
            for (const Event &event : events) {
                if (keyOf(event.kind) == kind)
                    values.append(event.value);
            }
            return values;
        }
    };

    static Rule thermostat(const QString &timeout = u"30min"_s)
    {
        return {u"Heat"_s, u"analog S/1 below 5°C"_s,
                u"on A/1\nwait-for analog S/1 above 8°C --timeout %1\noff A/1"_s.arg(timeout), true,
                Rule::Again::Ignore};
    }

private slots:
    void aLevelThatIsPassedDuringAGapFires()
    {
        Sensed site(50, u"input 0 x0.1 in % from 0 to 100"_s);
        VERIFY_OK(site.add({u"Full"_s, u"analog S/1 above 80%"_s, u"off A/1"_s}));
        VERIFY_OK(site.run(u"on A/1"_s));
        site.tell(u"S"_s, u"unplug"_s);
        site.tell(u"S"_s, u"analog 1 85"_s, 1s);
        site.tell(u"S"_s, u"replug"_s, 4s);
        QCOMPARE(site.heater(), u"on off");
    }

    void aLevelFiresOnceForEachPassingWhateverRestartsCome()
    {
        Sensed site(10);
        VERIFY_OK(site.add({u"Dose"_s, u"analog S/1 below 5°C"_s, u"pulse A/1 1s"_s}));
        site.clock.advance(1s);
        site.kill();
        site.read(2);
        for (int restarts = 0; restarts < 3; ++restarts) {
            site.restart();
            site.clock.advance(5s);
        }
        QCOMPARE(site.heater(), u"on off");
        site.read(10);
        site.read(2);
        QCOMPARE(site.heater(), u"on off on off");
    }

    void heatingGoesOnAfterItsSensorWasSilent_data()
    {
        QTest::addColumn<int>("seconds");
        QTest::addColumn<QString>("edges");
        QTest::newRow("for a moment") << 1 << "on";
        QTest::newRow("for a while") << 20 << "on off on";
    }
    void heatingGoesOnAfterItsSensorWasSilent()
    {
        QFETCH(int, seconds);
        Sensed site(10);
        VERIFY_OK(site.add(thermostat()));
        site.read(2);
        site.tell(u"S"_s, u"fault silence"_s, 1s * seconds);
        site.tell(u"S"_s, u"fault silence off"_s, 10s);
        QTEST(site.heater(), "edges");
        site.read(9);
        QCOMPARE(site.relaysOf(u"A"_s), u"none");
    }

    // Version 0.2 taught this second rule.
    void heatingGoesOnAfterARuleForALostSensorHasSwitchedItOff()
    {
        Sensed site(10);
        VERIFY_OK(site.add(thermostat()));
        VERIFY_OK(site.add({u"Lost"_s, u"offline S"_s, u"off A/1"_s}));
        site.read(2);
        site.tell(u"S"_s, u"unplug"_s, 1s);
        site.tell(u"S"_s, u"replug"_s, 10s);
        QCOMPARE(site.heater(), u"on off on");
    }

    void aRefusedReadingIsAnEventAndEndsAWait()
    {
        Sensed site(10);
        VERIFY_OK(site.add(thermostat()));
        site.read(2);
        site.tell(u"S"_s, u"fault sensor-failure"_s, 7s);
        QCOMPARE(site.heater(), u"on off");
        VERIFY_CONTAINS(site.alarms.join(u'\n'), u"no good value for 5 s");
        site.tell(u"S"_s, u"fault sensor-failure off"_s, 5s);
        QCOMPARE(site.heater(), u"on off on");
        QCOMPARE(site.valuesOf(u"reading"_s).join(u' '), u"refused good");
    }

    void anImplausibleNumberIsNoReading_data()
    {
        QTest::addColumn<QString>("sensor");
        QTest::addColumn<QString>("line");
        QTest::addColumn<bool>("isGood");
        const QString air = u"input 1 signed x0.1 in °C from -40 to 80"_s;
        const QString loop = u"input 1 x0.01 in mA from 4 to 20"_s;
        const QString wide = u"input 1 signed x0.1 in °C"_s;
        QTest::newRow("8000h") << air << "fault broken-sensor" << false;
        QTest::newRow("7FFFh") << wide << "analog 1 3276.7" << false;
        QTest::newRow("-127 °C") << wide << "analog 1 -127" << false;
        QTest::newRow("a broken loop") << loop << "fault broken-sensor" << false;
        QTest::newRow("a declared code") << wide + u" invalid -999"_s << "analog 1 -99.9" << false;
        QTest::newRow("not valid") << wide + u" valid -30 to 60"_s << "analog 1 -30.1" << false;
        QTest::newRow("just valid") << wide + u" valid -30 to 60"_s << "analog 1 -30" << true;
        QTest::newRow("no codes") << air + u" invalid none"_s << "fault broken-sensor" << true;
    }
    void anImplausibleNumberIsNoReading()
    {
        QFETCH(QString, sensor);
        QFETCH(QString, line);
        QFETCH(bool, isGood);
        Sensed site(10, sensor);
        VERIFY_OK(site.add({u"Low"_s, u"analog S/1 below 5"_s, u"on A/1"_s}));
        VERIFY_OK(site.add({u"High"_s, u"analog S/1 above 15"_s, u"on A/1"_s}));
        site.events.clear();
        site.tell(u"S"_s, line, 10s);
        QCOMPARE(site.heater(), isGood ? u"on"_s : QString());
        QCOMPARE(site.shown().isKnown(), isGood);
        QCOMPARE(site.valuesOf(u"analog-in"_s).size(), isGood ? 1 : 0);
        QCOMPARE(site.valuesOf(u"reading"_s).join(u' '), isGood ? QString() : u"implausible"_s);
    }

    void aThresholdInTheGaugesUnitMeansWhatItShows()
    {
        Sensed site(19);
        VERIFY_OK(
            site.edit(edit::SetPreferences{u"s"_s, gauge, {.scale = Range{-42, 78, u"°C"_s}}}));
        for (const auto &[relay, level] : {std::pair(1, u"18°C"), std::pair(2, u"18")})
            VERIFY_OK(site.add({.name = u"Heat %1"_s.arg(relay),
                                .when = u"every 10s"_s,
                                .script = u"on A/%1"_s.arg(relay),
                                .conditions = {u"analog S/1 below %1"_s.arg(level)}}));
        site.clock.advance(15s);
        QCOMPARE(site.relaysOf(u"A"_s), u"1");
    }

    void aStateThatIsFoundAtTheStartBeginsToLast()
    {
        Site site;
        VERIFY_OK(site.add({u"Long"_s, u"relay 1 on for 4s"_s, u"off 1"_s}));
        VERIFY_OK(site.run(u"on 1"_s));
        site.restart();
        site.clock.advance(3s);
        QCOMPARE(site.relaysOf(u"A"_s), u"1");
        site.clock.advance(2s);
        QCOMPARE(site.relaysOf(u"A"_s), u"none");
    }

    void aPressThatIsFoundLateStopsAPumpButOpensNoGate()
    {
        Site site({Site::Board{u"A"_s, u"modbus"_s, {{u"inputs"_s, u"2"_s}}}});
        VERIFY_OK(site.add({u"Float"_s, u"input 1 on"_s, u"off 1"_s}));
        VERIFY_OK(site.add({u"Gate"_s, u"input 1 on"_s, u"on 2"_s}));
        VERIFY_OK(site.run(u"on 1"_s));
        site.tell(u"A"_s, u"unplug"_s, 1s);
        site.tell(u"A"_s, u"input 1 on"_s, 1s);
        site.tell(u"A"_s, u"replug"_s, 5s);
        QCOMPARE(site.relaysOf(u"A"_s), u"none");
    }

    void aRestartOfTheWaitDoesNotRenewItsTimeout()
    {
        Site site;
        VERIFY_OK(
            site.add({u"Fill"_s, u"every 2s"_s, u"on 1\nwait-for input 8 on --timeout 5s\noff 1"_s,
                      true, Rule::Again::Restart}));
        site.clock.advance(7500ms);
        QVERIFY(site.edgesOf(u"A"_s, 1).startsWith(u"on off"));
    }

    void aRunThatIsTriedAgainKeepsItsDeadlineAndOneThatTimedOutRests()
    {
        Sensed site(10);
        VERIFY_OK(site.add(thermostat(u"2min"_s)));
        site.read(2);
        site.clock.advance(1min);
        site.restart();
        site.clock.advance(50s);
        QCOMPARE(site.heater(), u"on off on");
        site.clock.advance(10s);
        QCOMPARE(site.heater(), u"on off on off");
        site.restart();
        site.clock.advance(10min);
        QCOMPARE(site.heater(), u"on off on off");
        VERIFY_CONTAINS(site.alarms.last(), u"is not tried again");
        VERIFY_OK(site.edit(edit::EnableRule{u"Heat"_s}));
        site.clock.advance(2s);
        QCOMPARE(site.relaysOf(u"A"_s), u"1");
    }

    void aTimeoutRestsOnlyWhileItsRelayIsOff_data()
    {
        QTest::addColumn<QString>("unplugged");
        QTest::addColumn<QString>("edges");
        QTest::newRow("the sensor") << "S" << "on off on";
        QTest::newRow("the heater") << "A" << "on off";
    }
    void aTimeoutRestsOnlyWhileItsRelayIsOff()
    {
        QFETCH(QString, unplugged);
        Sensed site(10);
        VERIFY_OK(site.add(thermostat(u"5min"_s)));
        site.read(2);
        site.tell(unplugged, u"unplug"_s, 10min);
        site.tell(unplugged, u"replug"_s, 4min);
        QTEST(site.heater(), "edges");
        site.clock.advance(90s);
        QCOMPARE(site.relaysOf(u"A"_s), u"none");
    }

    void aRunThatIsTriedAgainRepeatsNoPulse()
    {
        Sensed site(10);
        Rule rule = thermostat();
        rule.script.prepend(u"pulse A/2 1s\n"_s);
        VERIFY_OK(site.add(rule));
        site.read(2);
        site.restart();
        site.clock.advance(10s);
        QCOMPARE(site.heater(), u"on off on");
        QCOMPARE(site.edgesOf(u"A"_s, 2), u"on off");
    }

    void anotherOnDoesNotDisarmATimeout()
    {
        Sensed site(10);
        VERIFY_OK(site.add(thermostat(u"1min"_s)));
        site.read(2);
        VERIFY_OK(site.run(u"on A/1"_s));
        site.clock.advance(1min);
        QCOMPARE(site.heater(), u"on off");
    }

    void firingsThatWaitDoNotOutliveATimeout()
    {
        Sensed site(10);
        Rule rule = thermostat(u"1min"_s);
        rule.again = Rule::Again::Queue;
        VERIFY_OK(site.add(rule));
        for (const double air : {4, 7, 4, 7, 4})
            site.read(air);
        site.clock.advance(5min);
        QCOMPARE(site.heater(), u"on off");
    }

    void heatingThatSomethingElseSwitchesOffGoesOnOrSaysSo()
    {
        Sensed site(10);
        VERIFY_OK(site.add(thermostat()));
        site.read(2);
        VERIFY_OK(site.run(u"pulse A/1 2s"_s));
        site.clock.advance(10s);
        QCOMPARE(site.heater(), u"on off on");
        VERIFY_OK(site.edit(edit::SetLimit{{{u"a"_s, RelayMask::only(0)}}, 20s}));
        site.clock.advance(1min);
        QCOMPARE(site.heater(), u"on off on off");
        VERIFY_CONTAINS(site.alarms.last(), u"switched off by its longest time on");
    }

    void aStartUpActionsAllOffDoesNotKeepARuleOff()
    {
        Sensed site(10);
        VERIFY_OK(site.add(thermostat()));
        VERIFY_OK(site.edit(edit::SetActions{u"wait 2s\nall-off"_s}));
        site.read(2);
        site.restart();
        site.clock.advance(10s);
        QCOMPARE(site.relaysOf(u"A"_s), u"1");
    }

    void aRelayThatMayBeOnHasBeenOnForARuleThatSwitchesItOff()
    {
        Site site({Site::Board{u"A"_s, u"lcus"_s, {{u"kind"_s, u"mute"_s}}}});
        VERIFY_OK(site.add({u"Long"_s, u"relay 1 on for 6s"_s, u"off 1"_s}));
        VERIFY_OK(site.run(u"on 1"_s));
        site.restart();
        site.clock.advance(10s);
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on off");
    }

    void aFloatSwitchThatIsFoundLateSendsOnlyItsOffs_data()
    {
        QTest::addColumn<bool>("isPause");
        QTest::newRow("after an unplug") << false;
        QTest::newRow("after a pause") << true;
    }
    void aFloatSwitchThatIsFoundLateSendsOnlyItsOffs()
    {
        QFETCH(bool, isPause);
        Site site({Site::Board{u"A"_s, u"modbus"_s, {{u"inputs"_s, u"2"_s}}}});
        VERIFY_OK(site.add({u"Float"_s, u"input 1 on"_s, u"off 1\non 2"_s}));
        VERIFY_OK(site.run(u"on 1"_s));
        VERIFY_OK(site.edit(edit::PauseRules{isPause}));
        site.tell(u"A"_s, isPause ? u"replug"_s : u"unplug"_s, 1s);
        site.tell(u"A"_s, u"input 1 on"_s, 1s);
        QCOMPARE(site.relaysOf(u"A"_s), u"1");
        VERIFY_OK(site.edit(edit::PauseRules{false}));
        site.tell(u"A"_s, u"replug"_s, 5s);
        QCOMPARE(site.relaysOf(u"A"_s), u"none");
    }

    void aRunThatTheUserHasStoppedIsNotTriedAgain()
    {
        Sensed site(10);
        VERIFY_OK(site.add(thermostat()));
        site.read(2);
        VERIFY_OK(site.ask(request::Stop{site.activity(u"Heat"_s)}));
        site.clock.advance(1s);
        site.restart();
        site.clock.advance(1min);
        QCOMPARE(site.heater(), u"on off");
    }

    void addingARuleSaysThatItFiresAtOnce()
    {
        Sensed site(2);
        const Outcome added = site.add(thermostat());
        VERIFY_OK(added);
        VERIFY_CONTAINS(added->note, u"It fires at once");
        site.clock.advance(1s);
        QCOMPARE(site.heater(), u"on");
    }

    void aRuleOfAnEarlierVersionSwitchesNothingOnAtItsFirstReading()
    {
        Sensed site(2);
        WorkspaceConfig config = site.serve().workspace().config();
        config.automation.rules = {thermostat(),
                                   {u"Idle"_s, u"relay A/2 off for 5s"_s, u"on A/3"_s}};
        site.kill();
        VERIFY_OK(writeWorkspace(site.pathOf(u"w.json"_s), config.toJson()));
        for (int restarts = 0; restarts < 2; ++restarts) {
            site.restart();
            site.clock.advance(1min);
        }
        QCOMPARE(site.relaysOf(u"A"_s), u"none");
        site.read(6);
        site.read(2);
        QCOMPARE(site.heater(), u"on");
    }

    void whatVersion2OfTheRunsFileRemembersIsTakenUp()
    {
        Sensed site(2);
        WorkspaceConfig config = site.serve().workspace().config();
        config.automation.rules = {thermostat(),
                                   {u"Float"_s, u"relay A/2 on"_s, u"off A/2"_s},
                                   {u"Close"_s, u"at 11:00"_s, u"off A/3"_s}};
        VERIFY_OK(site.run(u"on A/2-4"_s));
        site.kill();
        VERIFY_OK(writeWorkspace(site.pathOf(u"w.json"_s), config.toJson()));
        put(site.pathOf(u"w.runs.json"_s), sample(u"runs-2.json"_s).toUtf8());
        site.start();
        site.clock.advance(50s);
        QCOMPARE(site.relaysOf(u"A"_s), u"1, 4");
        site.clock.advance(5s);
        QCOMPARE(site.relaysOf(u"A"_s), u"4");
    }

    void aSlowCycleIsNoLoop()
    {
        Site site;
        VERIFY_OK(site.add({u"Rest"_s, u"relay 1 on for 2s"_s, u"off 1"_s}));
        VERIFY_OK(site.add({u"Work"_s, u"relay 1 off for 2s"_s, u"on 1"_s}));
        VERIFY_OK(site.run(u"on 1"_s));
        site.clock.advance(2min);
        QVERIFY(site.edgesOf(u"A"_s, 1).count(u"on") > 25);
        QCOMPARE(site.alarms, QStringList());
    }

    void aStateThatWasFoundIsNotSaidToHaveChanged()
    {
        Site site;
        VERIFY_OK(site.add({.name = u"Water"_s,
                            .when = u"every 1min"_s,
                            .script = u"on 1"_s,
                            .conditions = {u"relay 2 off for 24h"_s}}));
        site.clock.advance(90s);
        VERIFY_CONTAINS(site.lastRunOf(u"Water"_s), u"Relay 2 was known to be off for only 1 min");
    }

    void aRuleThatStartsItsTimeAgainShowsNoOldCountdown()
    {
        Site site({{u"A"_s}, {u"B"_s, u"modbus"_s, {{u"model"_s, u"waveshare"_s}}}});
        VERIFY_OK(site.add(
            {u"Stairs"_s, u"input A/8 on"_s, u"pulse B/1 20s"_s, true, Rule::Again::Restart}));
        for (const QString &line : {u"press 8"_s, u"release 8"_s, u"press 8"_s})
            site.tell(u"A"_s, line, 5s);
        QVERIFY(site.activity(u"Stairs"_s) != 0);
        for (const ActivityInfo &activity : site.serve().activities())
            QVERIFY(!activity.end || *activity.end > site.clock.now() + 14s);
    }

    void aFalseConditionIsNoEventButAMissingValueIsOne()
    {
        Sensed site(10);
        VERIFY_OK(site.add({.name = u"Heat"_s,
                            .when = u"every 1min"_s,
                            .script = u"on A/1"_s,
                            .conditions = {u"analog S/1 below 5°C"_s}}));
        site.clock.advance(10min);
        QCOMPARE(site.valuesOf(u"error"_s), QStringList());
        VERIFY_CONTAINS(site.lastRunOf(u"Heat"_s), u"skipped");
        site.tell(u"S"_s, u"fault broken-sensor"_s, 10min);
        QCOMPARE(site.valuesOf(u"error"_s), QStringList{u"skipped"_s});
    }
};

const bool followingState = registered<FollowingState>();

} // namespace relaydeck::test

#include "followingstate.moc"
