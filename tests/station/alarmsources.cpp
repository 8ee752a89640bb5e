#include "tests/station/heatedroom.h"
#include "tests/support/files.h"
#include "tests/support/suite.h"

namespace relaydeck::test {

/// When the alarms of boards, gauges and rules start, and when they are over.
class AlarmSources : public QObject
{
    Q_OBJECT

    /// "band active ×2, offline over"
    static QString listed(Site &site)
    {
        site.clock.advance(2s);
        QStringList all;
        for (const Alarm &alarm : site.station().alarms().list())
            all.append(keyOf(alarm.kind) + (alarm.isActive() ? u" active"_s : u" over"_s)
                       + (alarm.count > 1 ? u" ×%1"_s.arg(alarm.count) : QString()));
        return all.join(u", ");
    }
    static Outcome limit(Site &site, const Bands &bands, int gauge = 0)
    {
        return site.edit(
            edit::SetPreferences{u"s"_s, {ChannelKind::AnalogInput, gauge}, {.bands = bands}});
    }

private slots:
    void eachAbsenceOfABoardHasAMinuteOfItsOwn()
    {
        Site site;
        for (int absences = 0; absences < 2; ++absences) {
            site.tell(u"A"_s, u"unplug"_s, 20s);
            site.tell(u"A"_s, u"replug"_s, 1min);
            site.tell(u"A"_s, u"unplug"_s, 58s);
            QCOMPARE(site.alarms.size(), absences);
            site.clock.advance(2min);
            QCOMPARE(site.alarms.size(), absences + 1);
            site.tell(u"A"_s, u"replug"_s, 30s);
        }
        QCOMPARE(listed(site), u"offline over ×2");
    }

    void eachBoardHasItsOwnAlarmWhichEndsWithItsRemoval()
    {
        Site site({{u"A"_s}, {u"B"_s}});
        site.tell(u"A"_s, u"unplug"_s, 30s);
        site.tell(u"B"_s, u"unplug"_s, 40s);
        QCOMPARE(listed(site), u"offline active");
        site.clock.advance(30s);
        VERIFY_OK(site.edit(edit::RemoveBoard{u"b"_s}));
        QCOMPARE(listed(site), u"offline active, offline over");
    }

    void aBoardIsNotMissedWhileNoAutomationRuns()
    {
        Site site;
        site.tell(u"A"_s, u"unplug"_s, 10s);
        VERIFY_OK(site.ask(request::Leave()));
        site.clock.advance(2min);
        QCOMPARE(listed(site), u"");
    }

    void aWarningIsNoAlarmButEndsOne()
    {
        HeatedRoom room(20);
        VERIFY_OK(limit(room, {.warningAbove = 25, .alarmAbove = 30}));
        room.read(27);
        QCOMPARE(listed(room), u"");
        room.read(35);
        QCOMPARE(listed(room), u"band active");
        room.read(27);
        QCOMPARE(listed(room), u"band over");
    }

    void onlyAGaugeWithAnAlarmLimitIsMissed_data()
    {
        QTest::addColumn<Bands>("bands");
        QTest::addColumn<QString>("alarms");
        QTest::newRow("above") << Bands{.alarmAbove = 30} << "no-value active";
        QTest::newRow("a warning") << Bands{.warningAbove = 30} << "";
    }
    void onlyAGaugeWithAnAlarmLimitIsMissed()
    {
        QFETCH(Bands, bands);
        QFETCH(QString, alarms);
        HeatedRoom room(20);
        VERIFY_OK(limit(room, bands));
        room.tell(u"S"_s, u"fault broken-sensor"_s, 10s);
        QCOMPARE(listed(room), alarms);
    }

    void aGaugesAlarmsOutlastItsValueButNotItsLimits()
    {
        HeatedRoom room(2);
        VERIFY_OK(limit(room, {.alarmBelow = 3}));
        room.read(1);
        room.tell(u"S"_s, u"fault broken-sensor"_s, 10s);
        QCOMPARE(listed(room), u"band active, no-value active");
        room.tell(u"S"_s, u"fault broken-sensor off"_s, 5s);
        QCOMPARE(listed(room), u"band active, no-value over");
        room.tell(u"S"_s, u"fault broken-sensor"_s, 10s);
        VERIFY_OK(limit(room, {}));
        QCOMPARE(listed(room), u"band over, no-value over ×2");
    }

    void theAlarmOfASecondGaugeStaysItsOwnAcrossARestart()
    {
        Site site({{u"S"_s, u"modbus"_s, {{u"registers"_s, u"input 1 in °C\ninput 2 in °C"_s}}}});
        site.tell(u"S"_s, u"analog 1 10"_s);
        site.tell(u"S"_s, u"analog 2 10"_s, 5s);
        for (const int gauge : {0, 1})
            VERIFY_OK(limit(site, {.alarmAbove = 30}, gauge));
        site.tell(u"S"_s, u"analog 2 40"_s, 5s);
        site.restart();
        site.clock.advance(5s);
        QCOMPARE(listed(site), u"band active");
        site.tell(u"S"_s, u"analog 2 10"_s, 5s);
        QCOMPARE(listed(site), u"band over");
    }

    void nothingEndsWhileTheWorkspaceCannotBeRead()
    {
        Site site;
        site.tell(u"A"_s, u"unplug"_s, 70s);
        site.kill();
        Station station(site.clock);
        QVERIFY(!station.open(put(site.pathOf(u"w.json"_s), "{")));
        station.alarms().setWorkspacePath(site.pathOf(u"w.json"_s));
        site.clock.advance(5s);
        QCOMPARE(std::ranges::count_if(station.alarms().list(), &Alarm::isActive), 1);
    }

    void aRulesAlarmsEndWhenItIsDisabledOrRemoved_data()
    {
        QTest::addColumn<bool>("isRemoved");
        QTest::newRow("disabled") << false;
        QTest::newRow("removed") << true;
    }
    void aRulesAlarmsEndWhenItIsDisabledOrRemoved()
    {
        QFETCH(bool, isRemoved);
        Site site;
        VERIFY_OK(site.edit(edit::SetLocked{{{u"a"_s, RelayMask::only(0)}}}));
        VERIFY_OK(site.add({u"Dose"_s, u"every 1min"_s, u"on 1"_s}));
        site.clock.advance(1min);
        VERIFY_OK(site.add({.name = u"Water"_s,
                            .when = u"every 1min"_s,
                            .script = u"on 2"_s,
                            .conditions = {u"input 8 off"_s}}));
        site.clock.advance(1min);
        for (const QString &name : {u"Dose"_s, u"Water"_s}) {
            VERIFY_CONTAINS(listed(site), u"no-value active");
            VERIFY_OK(site.edit(isRemoved ? Edit(edit::Remove{ItemKind::Rule, name})
                                          : edit::EnableRule{name, false}));
        }
        QCOMPARE(listed(site), u"rule-failed over ×2, no-value over");
    }

    void aFailureIsNotEndedByASkippedFiringOrARunThatMayStillFail()
    {
        Site site;
        VERIFY_OK(site.add({.name = u"Dose"_s,
                            .when = u"every 1min"_s,
                            .script = u"wait-for relay 3 on --timeout 40s"_s,
                            .conditions = {u"relay 2 off"_s}}));
        site.clock.advance(150s);
        QCOMPARE(listed(site), u"rule-failed active");
        VERIFY_OK(site.run(u"on 2"_s));
        site.clock.advance(2min);
        QCOMPARE(listed(site), u"rule-failed active ×2");
    }

    void aLevelsRunThatHasGotUnderWayEndsItsFailure()
    {
        HeatedRoom room(20);
        VERIFY_OK(
            room.add({u"Warm"_s, u"analog Air below 8°C"_s,
                      u"on Heater\nwait-for analog Air above 12°C --timeout 5h\noff Heater"_s}));
        room.read(5);
        room.tell(u"S"_s, u"fault broken-sensor"_s, 10s);
        room.tell(u"S"_s, u"fault broken-sensor off"_s, 15s);
        QCOMPARE(room.heater(), u"on off on");
        VERIFY_CONTAINS(listed(room), u"rule-failed active");
        room.clock.advance(30s);
        VERIFY_CONTAINS(listed(room), u"rule-failed over");
    }

    void eachBrokenRuleHasAnAlarmUntilItIsMended()
    {
        HeatedRoom room(20);
        for (const QString &name : {u"One"_s, u"Two"_s})
            VERIFY_OK(room.add({name, u"input Window on"_s, u"on Fan"_s}));
        VERIFY_OK(room.edit(edit::RemoveBoard{u"s"_s}));
        QCOMPARE(listed(room), u"broken active, broken active");
        VERIFY_OK(room.edit(edit::Put<Rule>{u"Two"_s, {u"Two"_s, u"at 06:00"_s, u"on Fan"_s}}));
        QCOMPARE(listed(room), u"broken active, broken over");
    }

    void theAlarmsOfAutomationStandWhileNothingRunsIt()
    {
        HeatedRoom room(15);
        VERIFY_OK(room.keep());
        VERIFY_OK(room.add({u"One"_s, u"input Window on"_s, u"on Fan"_s}));
        VERIFY_OK(room.edit(edit::RemoveBoard{u"s"_s}));
        QCOMPARE(listed(room), u"broken active, broken active");
        room.kill();
        Station station(room.clock);
        VERIFY_OK(station.open(room.pathOf(u"w.json"_s)));
        room.clock.advance(5s);
        QCOMPARE(std::ranges::count_if(station.alarms().list(), &Alarm::isActive), 2);
    }

    void aRuleRestsUntilItsLevelIsNoLongerPassed_data()
    {
        QTest::addColumn<QString>("line");
        QTest::newRow("after its timeout") << "status";
        QTest::newRow("after All off") << "all-off";
    }
    void aRuleRestsUntilItsLevelIsNoLongerPassed()
    {
        QFETCH(QString, line);
        HeatedRoom room(20);
        VERIFY_OK(room.add({u"Warm"_s, u"analog Air below 8°C"_s,
                            u"on Heater\nwait-for input Window on --timeout 10s\noff Heater"_s}));
        room.read(5);
        VERIFY_OK(room.run(line));
        room.clock.advance(40s);
        room.comeBack();
        VERIFY_CONTAINS(listed(room), u"rule-rests active");
        room.read(20);
        VERIFY_CONTAINS(listed(room), u"rule-rests over");
    }

    void aHistoryThatStillFailsAfterARestartIsTheSameAlarm()
    {
        Site site;
        site.kill();
        put(site.pathOf(u"w.history.sqlite"_s), QByteArray(4096, 'x'));
        for (int starts = 0; starts < 2; ++starts) {
            site.restart();
            site.clock.advance(40s);
            QCOMPARE(listed(site), u"history active");
        }
    }
};

const bool alarmSources = registered<AlarmSources>();

} // namespace relaydeck::test

#include "alarmsources.moc"
