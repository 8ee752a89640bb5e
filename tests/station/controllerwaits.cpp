#include "tests/station/heatedroom.h"
#include "tests/support/suite.h"

namespace relaydeck::test {

/// A controller that lacks a value, cannot switch, or must bide its time.
class ControllerWaits : public QObject
{
    Q_OBJECT

    static Controller withLeastTimes(Millis on, Millis off)
    {
        Controller warm = HeatedRoom::thermostat();
        warm.leastOn = on;
        warm.leastOff = off;
        return warm;
    }
    static qsizetype gapAlarms(const HeatedRoom &room)
    {
        return room.alarms.filter(u"no good value for a minute"_s).size();
    }
    static void loseAir(HeatedRoom &room, Millis time)
    {
        room.tell(u"S"_s, u"fault broken-sensor"_s, time);
        room.tell(u"S"_s, u"fault broken-sensor off"_s, 3s);
    }
    /// The whole seconds between the end of one try to switch the heater on and the next try.
    static QList<int> pausesOf(HeatedRoom &room, int count)
    {
        const BoardState &state = room.station().boards().find(u"a"_s)->state();
        const auto isTrying = [&state] { return state.relay(0).pending == 1.0; };
        QList<int> pauses;
        room.clock.advanceUntil(isTrying);
        while (pauses.size() < count) {
            room.clock.advanceUntil(std::not_fn(isTrying));
            const Instant failed = room.clock.now();
            room.clock.advanceUntil(isTrying);
            pauses.append(static_cast<int>((room.clock.now() - failed) / 1s));
        }
        return pauses;
    }

private slots:
    void aGapBetweenItsLevelsChangesNoSide_data()
    {
        QTest::addColumn<double>("before");
        QTest::addColumn<QString>("edges");
        QTest::newRow("heating") << 15.0 << "on off on";
        QTest::newRow("cooling down") << 25.0 << "";
    }
    void aGapBetweenItsLevelsChangesNoSide()
    {
        QFETCH(double, before);
        QFETCH(QString, edges);
        HeatedRoom room(before);
        VERIFY_OK(room.keep());
        room.read(20);
        room.tell(u"S"_s, u"unplug"_s, 5s);
        VERIFY_OK(room.edit(edit::SetLevel{u"warm"_s, true, 23}));
        room.tell(u"S"_s, u"replug"_s, 10s);
        QCOMPARE(room.heater(), edges);
    }

    void eachLongGapIsAnAlarmAndShortOnesDoNotAddUp()
    {
        HeatedRoom room(15);
        VERIFY_OK(room.keep());
        for (int gaps = 0; gaps < 2; ++gaps) {
            loseAir(room, 55s);
            loseAir(room, 55s);
            QCOMPARE(gapAlarms(room), gaps);
            loseAir(room, 65s);
            QCOMPARE(gapAlarms(room), gaps + 1);
        }
        QCOMPARE(std::ranges::count_if(room.events,
                                       [](const Event &event) {
                                           return event.kind == EventKind::Error
                                                  && event.name == u"Warm" && event.board == u"A";
                                       }),
                 2);
    }

    void anEditNeitherPutsOffNorRepeatsTheAlarmOfAGap()
    {
        HeatedRoom room(15);
        VERIFY_OK(room.keep());
        room.tell(u"S"_s, u"fault broken-sensor"_s, 40s);
        for (const double level : {23, 24, 25}) {
            VERIFY_OK(room.edit(edit::SetLevel{u"warm"_s, true, level}));
            room.clock.advance(35s);
            QCOMPARE(gapAlarms(room), 1);
        }
    }

    void oneControllersGapLeavesTheOtherRunning()
    {
        HeatedRoom room(15);
        VERIFY_OK(room.keep());
        VERIFY_OK(room.keep({u"Window"_s, u"Heater"_s, {u"input Window off"_s}}));
        room.tell(u"S"_s, u"fault broken-sensor"_s, 5s);
        QCOMPARE(room.heater(), u"on");
        QCOMPARE(room.status(),
                 u"off: Off, since Air has no good value. \"Window\" keeps Heater on.");
        VERIFY_OK(room.settled(room.edit(edit::Remove{ItemKind::Controller, u"Warm"_s})));
        QCOMPARE(room.heater(), u"on");
    }

    void aFailedOnIsTriedAfterPausesThatDoubleAndStartAfresh()
    {
        HeatedRoom room(20, {u"A"_s, u"modbus"_s});
        VERIFY_OK(room.keep());
        for (int faults = 1; faults <= 2; ++faults) {
            room.tell(u"A"_s, u"fault ignores-writes"_s);
            room.tell(u"S"_s, u"analog 1 15"_s);
            QCOMPARE(pausesOf(room, 7), QList({1, 2, 4, 8, 16, 30, 30}));
            QCOMPARE(room.alarms.filter(u"Warm"_s).size(), faults);
            room.tell(u"A"_s, u"fault ignores-writes off"_s, 35s);
            QCOMPARE(room.status(), u"on: On until Air reaches 22 °C.");
            QVERIFY(std::ranges::none_of(room.serve().status().alarms, &Alarm::isActive));
            room.read(23);
        }
    }

    void eachLongWaitForItsBoardIsOneAlarm()
    {
        HeatedRoom room(15);
        VERIFY_OK(room.keep());
        for (int waits = 0; waits < 2; ++waits) {
            room.tell(u"A"_s, u"unplug"_s, 55s);
            QCOMPARE(room.status(), u"waiting: It waits for A, which is not online.");
            QCOMPARE(room.alarms.filter(u"cannot switch Heater"_s).size(), waits);
            room.clock.advance(80s);
            QCOMPARE(room.alarms.filter(u"cannot switch Heater"_s).size(), waits + 1);
            room.tell(u"A"_s, u"replug"_s, 35s);
        }
    }

    void aWaitForALockOrAPartnerIsNoAlarm()
    {
        HeatedRoom room(15);
        VERIFY_OK(room.edit(edit::Put<Interlock>{{}, {u"Either"_s, u"A/1,2"_s}}));
        VERIFY_OK(room.run(u"on Fan"_s));
        VERIFY_OK(room.keep());
        room.clock.advance(70s);
        VERIFY_OK(room.edit(edit::SetLocked{HeatedRoom::heaterRelay()}));
        room.clock.advance(70s);
        QCOMPARE(room.alarms, QStringList());
    }

    void itGivesWayToAPartnerOnAnotherBoardAndKeepsTheDeadTime()
    {
        Site site({{u"A"_s}, {u"B"_s}});
        VERIFY_OK(site.edit(edit::Put<Interlock>{{}, {u"Either"_s, u"A/1,B/1"_s, 5s}}));
        VERIFY_OK(site.edit(edit::PutController{{}, {u"Keep"_s, u"A/1"_s, {u"online A"_s}}}));
        site.clock.advance(10s);
        VERIFY_OK(site.run(u"on B/1"_s));
        site.clock.advance(10s);
        VERIFY_OK(site.run(u"off B/1"_s));
        site.clock.advance(4s);
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on off");
        site.clock.advance(2s);
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on off on");
        QCOMPARE(site.edgesOf(u"B"_s, 1), u"on off");
    }

    void aRelayThatIsLockedOnGoesOffWhenItIsUnlocked()
    {
        HeatedRoom room(15);
        VERIFY_OK(room.keep());
        VERIFY_OK(room.edit(edit::SetLocked{HeatedRoom::heaterRelay()}));
        room.read(23);
        QCOMPARE(room.heater(), u"on");
        VERIFY_OK(room.settled(room.edit(edit::SetLocked{HeatedRoom::heaterRelay(), false})));
        QCOMPARE(room.heater(), u"on off");
    }

    void anOffThatCannotBeSentIsShownAndFollows()
    {
        HeatedRoom room(15);
        VERIFY_OK(room.keep());
        room.tell(u"A"_s, u"unplug"_s);
        room.read(23);
        room.clock.advance(15s);
        QCOMPARE(room.status(),
                 u"waiting: Heater should be off, and that is sent as soon as it can be.");
        room.tell(u"A"_s, u"replug"_s, 15s);
        QCOMPARE(room.heater(), u"on off");
        room.read(15);
        QCOMPARE(room.heater(), u"on off on");
    }

    void theLongestLeastTimesOfARelayCount()
    {
        HeatedRoom room(20);
        VERIFY_OK(room.keep(withLeastTimes(10s, 40s)));
        VERIFY_OK(room.keep({u"Frost"_s, u"Heater"_s, {u"analog Air below 5°C"_s}, true, 30s, 5s}));
        room.clock.advance(40s);
        room.read(15);
        room.tell(u"S"_s, u"analog 1 23"_s, 25s);
        QCOMPARE(room.heater(), u"on");
        room.clock.advance(5s);
        room.tell(u"S"_s, u"analog 1 15"_s, 35s);
        QCOMPARE(room.heater(), u"on off");
        room.clock.advance(5s);
        QCOMPARE(room.heater(), u"on off on");
    }

    void aSwitchByHandWaitsForNoLeastTime()
    {
        HeatedRoom room(25);
        VERIFY_OK(room.keep(withLeastTimes(10min, 10min)));
        VERIFY_OK(room.command(u"override Heater on 5s"_s));
        room.clock.advance(10s);
        QCOMPARE(room.heater(), u"on off");
    }

    void onlyTheFirstSetIsAStartingState()
    {
        HeatedRoom room(15, {u"A"_s, u"relay55"_s, {{u"kind"_s, u"13h"_s}}, {u"only-13h"_s}});
        VERIFY_OK(room.keep());
        room.clock.advance(5s);
        const Alarm asking = room.serve().status().alarms.value(0);
        QVERIFY(asking.isActive());
        QCOMPARE(asking.boardToClear, u"a");
        VERIFY_OK(room.command(u"set A/2"_s));
        room.clock.advance(2s);
        QCOMPARE(room.relaysOf(u"A"_s), u"1, 2");
        QVERIFY(!room.serve().status().alarms.value(0).isActive());
        VERIFY_OK(room.command(u"set A/2"_s));
        QCOMPARE(room.relaysOf(u"A"_s), u"2");
    }

    void aBoardThatCannotBeReadIsSetAgainAfterItWasAway()
    {
        HeatedRoom room(15, {u"A"_s, u"lcus"_s, {{u"kind"_s, u"mute"_s}}});
        VERIFY_OK(room.keep());
        room.tell(u"A"_s, u"unplug"_s, 2s);
        room.tell(u"A"_s, u"power-cycle"_s);
        room.tell(u"A"_s, u"replug"_s, 10s);
        QCOMPARE(room.heater(), u"on off on");
    }

    void itsAlarmsEndWhenItIsRemoved()
    {
        HeatedRoom room(15);
        VERIFY_OK(room.keep());
        VERIFY_OK(room.keep({u"Stir"_s, u"Fan"_s, {u"input Window off"_s}}));
        room.tell(u"A"_s, u"unplug"_s);
        room.tell(u"S"_s, u"fault broken-sensor"_s, 70s);
        QVERIFY(room.station()
                    .boards()
                    .find(u"a"_s)
                    ->state()
                    .relay(0)
                    .control.value_or(RelayControl())
                    .lacksValue);
        const auto stands = [&room](Alarm::Kind kind) {
            return std::ranges::any_of(room.serve().status().alarms, [kind](const Alarm &alarm) {
                return alarm.kind == kind && alarm.isActive();
            });
        };
        for (const auto &[name, kind] : {std::pair(u"Warm"_s, Alarm::Kind::ControllerBlind),
                                         {u"Stir"_s, Alarm::Kind::ControllerStuck}}) {
            QVERIFY(stands(kind));
            VERIFY_OK(room.edit(edit::Remove{ItemKind::Controller, name}));
            room.clock.advance(2s);
            QVERIFY(!stands(kind));
        }
    }
};

const bool controllerWaits = registered<ControllerWaits>();

} // namespace relaydeck::test

#include "controllerwaits.moc"
