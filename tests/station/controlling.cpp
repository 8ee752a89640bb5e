#include "tests/station/heatedroom.h"
#include "tests/support/files.h"
#include "tests/support/suite.h"

namespace relaydeck::test {

/// Controllers on simulated boards, through restarts and faults.
class Controlling : public QObject
{
    Q_OBJECT

private slots:
    void aThermostatKeepsItsLevels_data()
    {
        QTest::addColumn<QString>("type");
        for (const char *type : {"k8090", "bv4111", "modbus", "hidrelay", "relay55"})
            QTest::newRow(type) << type;
    }
    void aThermostatKeepsItsLevels()
    {
        QFETCH(QString, type);
        HeatedRoom room(20, {u"A"_s, type});
        VERIFY_OK(room.keep());
        QCOMPARE(room.status(), u"off: Off until Air is below 18 °C.");
        room.read(17.9);
        QCOMPARE(room.status(), u"on: On until Air reaches 22 °C.");
        room.read(21.9);
        QCOMPARE(room.heater(), u"on");
        room.read(22.1);
        room.read(18.1);
        QCOMPARE(room.heater(), u"on off");
        QCOMPARE(room.alarms, QStringList());
    }

    void itHeatsAfterARestartUnlessItIsBetweenItsLevels()
    {
        HeatedRoom room(15);
        VERIFY_OK(room.keep());
        room.comeBack();
        QCOMPARE(room.relaysOf(u"A"_s), u"1");
        room.read(20);
        room.comeBack();
        QCOMPARE(room.relaysOf(u"A"_s), u"none");
    }

    void heatingResumesWithItsReadingAndALongGapIsAnAlarm()
    {
        HeatedRoom room(15);
        VERIFY_OK(room.keep());
        room.read(20);
        room.tell(u"S"_s, u"fault broken-sensor"_s, 30s);
        QCOMPARE(room.status(), u"off: Off, since Air has no good value.");
        QCOMPARE(room.alarms.filter(u"Warm"_s), QStringList());
        room.clock.advance(10min);
        QCOMPARE(room.alarms.filter(u"Warm"_s),
                 {u"Controller \"Warm\" is off, since Air has had no good value for a minute."_s});
        room.tell(u"S"_s, u"fault broken-sensor off"_s, 3s);
        QCOMPARE(room.heater(), u"on off on");
    }

    void everyConditionMustHold()
    {
        HeatedRoom room(15);
        Controller warm = HeatedRoom::thermostat();
        warm.conditions.append(u"input Window off"_s);
        VERIFY_OK(room.keep(warm));
        room.read(20);
        room.tell(u"S"_s, u"input 1 on"_s, 1s);
        QCOMPARE(room.status(), u"off: Off until Window is off.");
        room.tell(u"S"_s, u"input 1 off"_s, 1s);
        QCOMPARE(room.status(), u"on: On until Air reaches 22 °C, while Window is off.");
        QCOMPARE(room.heater(), u"on off on");
    }

    void theLeastTimeOffOutlivesAReconnectAndARestart()
    {
        HeatedRoom room(15);
        room.clock.advance(10min);
        Controller warm = HeatedRoom::thermostat();
        warm.leastOff = 10min;
        VERIFY_OK(room.keep(warm));
        room.read(23);
        room.read(15);
        room.tell(u"A"_s, u"unplug"_s, 1min);
        room.tell(u"A"_s, u"replug"_s, 3min);
        room.comeBack();
        room.clock.advance(5min);
        QCOMPARE(room.heater(), u"on off");
        VERIFY_CONTAINS(room.status(), u"for its least time off");
        room.clock.advance(1min);
        QCOMPARE(room.heater(), u"on off on");
    }

    void whatItSwitchedOnGoesOffWithIt_data()
    {
        QTest::addColumn<int>("way");
        for (int way = 0; const char *name : {"disabled", "removed", "paused", "moved"})
            QTest::newRow(name) << way++;
    }
    void whatItSwitchedOnGoesOffWithIt()
    {
        QFETCH(int, way);
        Controller moved = HeatedRoom::thermostat();
        moved.relays = u"Fan"_s;
        const QList<Edit> ways{edit::EnableController{u"Warm"_s, false},
                               edit::Remove{ItemKind::Controller, u"Warm"_s}, edit::PauseRules(),
                               edit::PutController{u"Warm"_s, moved}};
        HeatedRoom room(15);
        VERIFY_OK(room.keep());
        room.tell(u"A"_s, u"unplug"_s, 2s);
        VERIFY_OK(room.edit(ways.at(way)));
        room.comeBack();
        room.tell(u"A"_s, u"replug"_s, 10s);
        QCOMPARE(room.heater(), u"on off");
    }

    void aBoardThatLostItsPowerIsSwitchedOnAgain()
    {
        HeatedRoom room(15);
        VERIFY_OK(room.keep());
        for (int cuts = 0; cuts < 3; ++cuts) {
            room.tell(u"A"_s, u"unplug"_s, 2s);
            room.tell(u"A"_s, u"power-cycle"_s);
            room.tell(u"A"_s, u"replug"_s, 10s);
        }
        QCOMPARE(room.heater(), u"on off on off on off on");
    }

    void aBoardThatCannotBeReadIsAskedItsStartingState()
    {
        HeatedRoom room(15, {u"A"_s, u"relay55"_s, {{u"kind"_s, u"13h"_s}}, {u"only-13h"_s}});
        VERIFY_OK(room.keep());
        QCOMPARE(room.heater(), u"");
        QCOMPARE(room.alarms.filter(u"needs its starting state"_s).size(), 1);
        VERIFY_OK(room.command(u"set A/none"_s));
        QCOMPARE(room.heater(), u"on");
    }

    void aWriteThatFailsIsTriedAgainUnderOneAlarm()
    {
        HeatedRoom room(20, {u"A"_s, u"modbus"_s});
        VERIFY_OK(room.keep());
        room.tell(u"A"_s, u"fault ignores-writes"_s);
        room.read(15);
        room.clock.advance(5min);
        QCOMPARE(room.alarms.filter(u"Warm"_s).size(), 1);
        VERIFY_CONTAINS(room.status(), u"waiting: Switching on has failed");
        room.tell(u"A"_s, u"fault ignores-writes off"_s, 31s);
        QCOMPARE(room.heater(), u"on");
    }

    void itWaitsForALockAndNeverSwitchesAPartnerOff()
    {
        HeatedRoom room(15);
        VERIFY_OK(room.edit(edit::Put<Interlock>{{}, {u"Either"_s, u"A/1,2"_s}}));
        VERIFY_OK(room.run(u"on Fan"_s));
        VERIFY_OK(room.keep());
        VERIFY_CONTAINS(room.status(), u"waiting: It waits for Fan to be off");
        VERIFY_OK(room.edit(edit::SetLocked{HeatedRoom::heaterRelay()}));
        VERIFY_OK(room.command(u"off Fan"_s));
        QCOMPARE(room.status(), u"waiting: Heater is locked, so it stays off.");
        QCOMPARE(room.heater(), u"");
        VERIFY_OK(room.settled(room.edit(edit::SetLocked{HeatedRoom::heaterRelay(), false})));
        QCOMPARE(room.heater(), u"on");
    }

    void aPartnerThatCannotBeReadIsAskedFor()
    {
        HeatedRoom room(15, {u"A"_s, u"lcus"_s, {{u"kind"_s, u"mute"_s}}});
        VERIFY_OK(room.edit(edit::Put<Interlock>{{}, {u"Either"_s, u"A/1,2"_s}}));
        VERIFY_OK(room.run(u"off Heater"_s));
        VERIFY_OK(room.keep());
        room.clock.advance(2min);
        QCOMPARE(room.alarms.filter(u"switch it off once"_s).size(), 1);
        VERIFY_OK(room.command(u"off Fan"_s));
        QCOMPARE(room.heater(), u"on");
    }

    void theLongestTimeOnTripsAcrossGapsAndRestartsUntilAuto()
    {
        HeatedRoom room(15);
        VERIFY_OK(room.edit(edit::SetLimit{HeatedRoom::heaterRelay(), 10min}));
        VERIFY_OK(room.keep());
        room.clock.advance(6min);
        room.tell(u"S"_s, u"unplug"_s, 30s);
        room.tell(u"S"_s, u"replug"_s, 4min + 30s);
        QCOMPARE(room.heater(), u"on off on off");
        QCOMPARE(room.alarms.filter(u"\"Warm\" has tripped"_s).size(), 1);
        room.comeBack(1h);
        VERIFY_CONTAINS(room.status(), u"tripped: ");
        VERIFY_CONTAINS(room.alarms.last(), u"has tripped");
        VERIFY_OK(room.command(u"auto Heater"_s));
        room.clock.advance(9min);
        QCOMPARE(room.heater(), u"on off on off on");
    }

    void controllersThatChaseEachOtherTrip()
    {
        HeatedRoom room(15);
        VERIFY_OK(room.keep({u"One"_s, u"Heater"_s, {u"relay Fan off"_s}}));
        VERIFY_OK(room.keep({u"Two"_s, u"Fan"_s, {u"relay Heater on"_s}}));
        room.clock.advance(5min);
        VERIFY_CONTAINS(room.alarms.join(u'\n'), u"more than 60 times in a minute");
        QCOMPARE(room.relaysOf(u"A"_s), u"none");
    }

    void allOffStaysOffAcrossARestartUntilItIsResumed()
    {
        HeatedRoom room(15);
        VERIFY_OK(room.keep());
        VERIFY_OK(room.command(u"all-off"_s));
        room.alarms.clear();
        room.comeBack(2h);
        QCOMPARE(room.status(), u"paused: Paused, and off until it is resumed.");
        VERIFY_CONTAINS(room.alarms.join(u'\n'), u"are paused");
        QCOMPARE(room.heater(), u"on off");
        VERIFY_OK(room.settled(room.edit(edit::PauseRules{false})));
        QCOMPARE(room.heater(), u"on off on");
    }

    void aDamagedMemoryPausesIt()
    {
        HeatedRoom room(15);
        VERIFY_OK(room.keep());
        VERIFY_OK(room.command(u"all-off"_s));
        room.kill();
        put(room.pathOf(u"w.runs.json"_s), "{");
        room.alarms.clear();
        room.comeBack();
        QCOMPARE(room.heater(), u"on off");
        VERIFY_CONTAINS(room.alarms.join(u'\n'), u"are paused");
    }

    void aGapThatBeganDuringAPauseIsToldAfterIt()
    {
        HeatedRoom room(15);
        VERIFY_OK(room.keep());
        VERIFY_OK(room.command(u"all-off"_s));
        VERIFY_OK(room.command(u"on Heater"_s));
        VERIFY_CONTAINS(room.status(), u"resumed. Heater: On by hand");
        room.tell(u"S"_s, u"fault broken-sensor"_s, 5min);
        VERIFY_OK(room.command(u"auto Heater"_s));
        room.clock.advance(1min);
        QCOMPARE(room.alarms.filter(u"no good value for a minute"_s).size(), 1);
    }

    void whatCannotWorkIsRefusedWithItsCause_data()
    {
        QTest::addColumn<QString>("relays");
        QTest::addColumn<QString>("condition");
        QTest::addColumn<QString>("words");
        const auto row = [](const char *relays, const char *condition, const char *words) {
            QTest::newRow(words) << relays << condition << words;
        };
        row("Heater", "analog Air below 22°C until 18°C", "wrong way round");
        row("Heater", "analog Air above 18°C until 22°C", "must end at a lower level");
        row("Heater", "analog Soil below 18°C", "Soil");
        row("Boiler", "input Window off", "Boiler");
        row("Heater", "relay Heater off", "its own relay");
        row("Heater", "between sunset and 23:00", "location");
    }
    void whatCannotWorkIsRefusedWithItsCause()
    {
        QFETCH(QString, relays);
        QFETCH(QString, condition);
        QFETCH(QString, words);
        HeatedRoom room(15);
        VERIFY_FAILS(room.keep({u"Warm"_s, relays, {condition}}), 2, words);
        QCOMPARE(room.relaysOf(u"A"_s), u"none");
    }

    void aRelayThatIsWiredNormallyClosedIsRefusedInEitherOrder()
    {
        HeatedRoom room(25);
        const auto wire = [&room](bool isClosed) {
            return room.edit(
                edit::SetPreferences{u"a"_s, ChannelId::relay(0), {.normallyClosed = isClosed}});
        };
        VERIFY_OK(wire(true));
        VERIFY_FAILS(room.keep(), 4, u"normally closed");
        VERIFY_OK(wire(false));
        VERIFY_OK(room.keep());
        VERIFY_FAILS(wire(true), 4, u"normally closed");
    }

    void aRenameOrANewLevelDoesNotInterruptIt()
    {
        HeatedRoom room(15);
        VERIFY_OK(room.keep());
        room.read(20);
        VERIFY_OK(room.edit(edit::RenameChannel{u"a"_s, ChannelId::relay(0), u"Stove"_s}));
        VERIFY_OK(room.edit(edit::RenameChannel{u"s"_s, {ChannelKind::AnalogInput, 0}, u"Hall"_s}));
        Controller renamed = room.serve().workspace().automation().controllers.first();
        renamed.name = u"Cosy"_s;
        VERIFY_OK(room.keep(renamed, u"Warm"_s));
        VERIFY_OK(room.settled(room.edit(edit::SetLevel{u"warm"_s, true, 23.5})));
        QCOMPARE(room.status(), u"on: On until Hall reaches 23.5 °C.");
        QCOMPARE(room.heater(), u"on");
    }

    void aPreviewSaysWhatSavingWillDoAndSwitchesNothing()
    {
        HeatedRoom room(15);
        const Outcome preview =
            room.ask(request::Preview{edit::PutController{{}, HeatedRoom::thermostat()}});
        QCOMPARE(preview->note, u"Air is 15.0 °C now. Heater will go on.");
        const Outcome warning = room.ask(
            request::Preview{edit::PutController{{}, {u"B"_s, u"Fan"_s, {u"input A/8 on"_s}}}});
        VERIFY_CONTAINS(warning->note, u"after each start it is unknown");
        room.clock.advance(5s);
        QCOMPARE(room.relaysOf(u"A"_s), u"none");
    }

    void aSpanHoldsWheneverTheComputerStarts_data()
    {
        QTest::addColumn<QString>("span");
        QTest::addColumn<QString>("time");
        QTest::addColumn<QString>("status");
        const auto row = [](const char *span, const char *time, const char *status) {
            QTest::addRow("%s at %s", span, time) << span << time << status;
        };
        // 1 March 2026 is a Sunday. At Greenwich the sun then sets at 17:40, and rises at 06:44.
        row("08:00 and 18:00", "01T11:00", "on: On until 18:00.");
        row("22:00 and 06:00", "02T01:00", "on: On until 06:00.");
        row("22:00 and 06:00 weekdays", "02T01:00", "off: Off until Mon 22:00.");
        row("22:00 and 06:00 weekdays", "07T01:00", "on: On until 06:00.");
        row("sunset and 23:00", "01T17:00", "off: Off until 17:4");
        row("sunset and 23:00", "01T18:00", "on: On until 23:00.");
        row("sunset and sunrise", "02T03:00", "on: On until 06:4");
        row("sunset and 17:00", "01T18:00", "off: Off until ");
    }
    void aSpanHoldsWheneverTheComputerStarts()
    {
        QFETCH(QString, span);
        QFETCH(QString, time);
        QFETCH(QString, status);
        HeatedRoom room(20);
        VERIFY_OK(room.edit(edit::SetLocation{Location{51.48, 0}}));
        VERIFY_OK(room.keep({u"Lit"_s, u"Heater"_s, {u"between "_s + span}}));
        room.kill();
        room.clock.setWallTime(u"2026-03-%1:00Z"_s.arg(time));
        room.comeBack();
        QCOMPARE(room.status().left(status.size()), status);
        QCOMPARE(room.relaysOf(u"A"_s), status.startsWith(u"on") ? u"1" : u"none");
    }

    void aSpanEndsOnTimeAndFollowsAClockThatIsSet()
    {
        HeatedRoom room(20);
        VERIFY_OK(room.keep({u"Lit"_s, u"Heater"_s, {u"between 12:10 and 12:20"_s}}));
        room.clock.setWallTime(u"2026-03-01T12:18:00Z"_s);
        room.clock.advance(119s);
        QCOMPARE(room.heater(), u"on");
        room.clock.advance(2s);
        QCOMPARE(room.heater(), u"on off");
    }

    void aLastingStateCountsFromItsRecordedChange()
    {
        HeatedRoom room(20);
        room.tell(u"S"_s, u"input 1 on"_s, 1min);
        room.tell(u"S"_s, u"input 1 off"_s, 1s);
        VERIFY_OK(room.keep({u"Dry"_s, u"Heater"_s, {u"input Window off for 20min"_s}}));
        room.clock.advance(10min);
        room.comeBack();
        room.clock.advance(9min);
        QCOMPARE(room.heater(), u"");
        room.clock.advance(1min);
        QCOMPARE(room.heater(), u"on");
    }
};

const bool controlling = registered<Controlling>();

} // namespace relaydeck::test

#include "controlling.moc"
