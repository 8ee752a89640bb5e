#include "tests/station/heatedroom.h"
#include "tests/support/suite.h"

namespace relaydeck::test {

/// What makes an override, how long it lasts, and what a restart keeps of it.
class OverrideEnds : public QObject
{
    Q_OBJECT

    /// A switch by hand holds for 2 min.
    struct Room : HeatedRoom {
        explicit Room(double air, const QString &type = u"k8090"_s)
            : HeatedRoom(air, {u"A"_s, type})
        {
            Controller warm = thermostat();
            warm.overrideTime = 2min;
            std::ignore = keep(warm);
        }
        Outcome switchOffOverMqtt()
        {
            LocalBackend bridge(station(), {.role = Client::Role::Bridge});
            const Reply reply = bridge.execute(command::Switch{heaterRelay(), false});
            return settled(finish(reply));
        }
        void pressButton()
        {
            tell(u"A"_s, u"press 1"_s, 100ms);
            tell(u"A"_s, u"release 1"_s, 1s);
        }
    };

private slots:
    void aDelayedOffIsAnOverrideWhoeverTimesIt_data()
    {
        QTest::addColumn<QString>("type");
        for (const char *type : {"k8090", "bv4111", "modbus", "hidrelay"})
            QTest::newRow(type) << type;
    }
    void aDelayedOffIsAnOverrideWhoeverTimesIt()
    {
        QFETCH(QString, type);
        Room room(15, type);
        room.begin(u"off Heater --after 5s"_s);
        room.clock.advance(2min);
        QCOMPARE(room.heater(), u"on off");
        room.clock.advance(10s);
        QCOMPARE(room.heater(), u"on off on");
    }

    void anOffThatIsSentLateIsAnOverride()
    {
        Room room(15);
        room.tell(u"A"_s, u"fault silence"_s);
        QVERIFY(!room.switchOffOverMqtt());
        room.tell(u"A"_s, u"fault silence off"_s, 30s);
        QCOMPARE(room.heater(), u"on off");
        VERIFY_CONTAINS(room.status(), u"overridden: Off over MQTT");
    }

    void stoppingAControllersDueOffIsAnOverride()
    {
        Room room(15);
        VERIFY_OK(room.ask(request::Stop{room.activity(u"Heater"_s)}));
        room.clock.advance(10s);
        QCOMPARE(room.heater(), u"on off");
        QCOMPARE(room.status(), u"overridden: Off by hand until 12:02.");
    }

    void theOffOfAStoppedSequenceIsAnOverride()
    {
        Room room(15);
        LocalBackend window(room.station(), {.role = Client::Role::Window});
        window.ask(request::RunScript{.text = u"on Heater\nwait 10min\noff Heater"_s,
                                      .sequence = u"Boost"_s,
                                      .offWhenStopped = true});
        room.clock.advance(1s);
        QCOMPARE(room.status(), u"overridden: On by sequence \"Boost\" until 12:02 at the latest.");
        VERIFY_OK(room.ask(request::Stop{room.activity(u"Boost"_s)}));
        room.clock.advance(10s);
        QCOMPARE(room.heater(), u"on off");
        VERIFY_CONTAINS(room.status(), u"overridden: Off by");
    }

    void itSaysWhoHasSwitched()
    {
        Room room(15);
        VERIFY_OK(room.switchOffOverMqtt());
        room.comeBack();
        QCOMPARE(room.status(), u"overridden: Off over MQTT until 12:02.");
        VERIFY_OK(room.add({u"Boost"_s, u"relay Fan on"_s, u"on Heater"_s}));
        VERIFY_OK(room.command(u"on Fan"_s));
        QCOMPARE(room.status(), u"overridden: On by rule \"Boost\" until 12:02 at the latest.");
    }

    void anOnAtTheBoardsButtonLastsAsLongAsAnyOther()
    {
        Room room(20);
        room.pressButton();
        room.clock.advance(115s);
        QCOMPARE(room.heater(), u"on");
        room.clock.advance(10s);
        QCOMPARE(room.heater(), u"on off");
    }

    void aTimedButtonsOverrideEndsWithItsTimer()
    {
        Room room(20);
        VERIFY_OK(room.run(u"config button.1.mode timed --board A"_s));
        VERIFY_OK(room.run(u"config timer.1.delay 10s --board A"_s));
        room.pressButton();
        room.clock.advance(20s);
        QCOMPARE(room.heater(), u"on off");
        QCOMPARE(room.status(), u"off: Off until Air is below 18 °C.");
    }

    void aHoldOverridesOnlyWhileItLasts()
    {
        Room room(25);
        room.begin(u"hold Heater"_s);
        room.clock.advance(150s);
        QCOMPARE(room.heater(), u"on");
        VERIFY_OK(room.settled(room.ask(request::Stop{room.activity(u"Heater"_s)})));
        room.read(15);
        QCOMPARE(room.heater(), u"on off on");
    }

    void aCycleLeavesNoOverride()
    {
        Room room(15);
        VERIFY_OK(room.command(u"cycle Heater 5s"_s));
        QCOMPARE(room.heater(), u"on off on");
        QCOMPARE(room.status(), u"on: On until Air reaches 22 °C.");
    }

    void anOnLastsUntilTheHigherOfTwoLevels()
    {
        Room room(20);
        VERIFY_OK(room.keep({u"Frost"_s, u"Heater"_s, {u"analog Air below 5°C until 7°C"_s}}));
        VERIFY_OK(room.command(u"on Heater"_s));
        room.clock.advance(90s);
        QCOMPARE(room.heater(), u"on");
        room.read(22.5);
        QCOMPARE(room.heater(), u"on off");
    }

    void anOnWithNoLevelLastsTheShortestTimeOfItsControllers()
    {
        HeatedRoom room(25);
        for (const auto &[name, time] : {std::pair(u"Long"_s, 5min), {u"Short"_s, 2min}})
            VERIFY_OK(
                room.keep({name, u"Heater"_s, {u"analog Air below 5°C"_s}, true, 0s, 0s, time}));
        VERIFY_OK(room.command(u"on Heater"_s));
        room.clock.advance(115s);
        QCOMPARE(room.heater(), u"on");
        room.clock.advance(10s);
        QCOMPARE(room.heater(), u"on off");
    }

    void anOnPastTheLevelOutlastsAGapAndARestartButNotANewPassing()
    {
        Room room(25);
        VERIFY_OK(room.command(u"override Heater on 1h"_s));
        room.tell(u"S"_s, u"fault broken-sensor"_s, 5s);
        room.tell(u"S"_s, u"fault broken-sensor off"_s, 5s);
        QCOMPARE(room.heater(), u"on");
        room.comeBack();
        QCOMPARE(room.relaysOf(u"A"_s), u"1");
        room.read(21);
        QCOMPARE(room.relaysOf(u"A"_s), u"1");
        room.read(23);
        QCOMPARE(room.relaysOf(u"A"_s), u"none");
    }

    void anOnEndsAtTheLongestTimeOnAndTripsNothing()
    {
        Room room(20);
        VERIFY_OK(room.edit(edit::SetLimit{Room::heaterRelay(), 30s}));
        VERIFY_OK(room.command(u"override Heater on 1h"_s));
        room.clock.advance(1min);
        QCOMPARE(room.heater(), u"on off");
        QCOMPARE(room.status(), u"off: Off until Air is below 18 °C.");
    }

    void theLaterCommandSetsTheEnd_data()
    {
        QTest::addColumn<QStringList>("lines");
        QTest::addColumn<QString>("status");
        const auto row = [](const char *lines, const char *status) {
            QTest::newRow(lines) << QString::fromLatin1(lines).split(u", "_s) << status;
        };
        row("override Heater off 8h, off Heater", "overridden: Off by hand until 20:00.");
        row("override Heater off 8h, override Heater off 1h",
            "overridden: Off by hand until 13:00.");
        row("override Heater off 1min, off Heater", "overridden: Off by hand until 12:02.");
        row("override Heater on 8h, off Heater", "overridden: Off by hand until 12:02.");
        row("override Heater off 8h, on Heater",
            "overridden: On by hand until 12:02 at the latest.");
        row("override Heater off 48h", "overridden: Off by hand until Wed 12:00.");
        row("override Heater off 168h", "overridden: Off by hand until 9 Mar 12:00.");
        row("override Heater off 5s, pulse Heater 10s", "on: On until Air reaches 22 °C.");
    }
    void theLaterCommandSetsTheEnd()
    {
        QFETCH(QStringList, lines);
        QFETCH(QString, status);
        Room room(15);
        for (const QString &line : std::as_const(lines))
            VERIFY_OK(room.command(line));
        room.clock.advance(15s);
        QCOMPARE(room.status(), status);
    }

    void anOffGoesOnAfterARestartDuringAPulse()
    {
        Room room(15);
        VERIFY_OK(room.command(u"override Heater off 3h"_s));
        room.begin(u"pulse Heater 1min"_s);
        room.clock.advance(40s);
        room.comeBack();
        room.clock.advance(30s);
        QCOMPARE(room.heater(), u"on off on off");
        QCOMPARE(room.status(), u"overridden: Off by hand until 15:00.");
    }

    void anOffGoesOnAfterAPulseThatIsCutShort()
    {
        for (const QString &line : {u"off Heater"_s, u"all-off"_s}) {
            Room room(15);
            VERIFY_OK(room.command(u"override Heater off 3h"_s));
            room.begin(u"pulse Heater 1min"_s);
            room.clock.advance(10s);
            VERIFY_OK(room.command(line));
            VERIFY_OK(room.edit(edit::PauseRules{false}));
            room.clock.advance(5min);
            QCOMPARE(room.heater(), u"on off on off");
            QCOMPARE(room.status(), u"overridden: Off by hand until 15:00.");
        }
    }

    void anOffBeneathAPulseEndsWithAnOnOrWithAuto_data()
    {
        QTest::addColumn<QString>("line");
        QTest::newRow("on") << "override Heater on 5s";
        QTest::newRow("auto") << "auto Heater";
    }
    void anOffBeneathAPulseEndsWithAnOnOrWithAuto()
    {
        QFETCH(QString, line);
        Room room(15);
        VERIFY_OK(room.command(u"override Heater off 3h"_s));
        room.begin(u"pulse Heater 10s"_s);
        room.clock.advance(2s);
        VERIFY_OK(room.command(line));
        room.clock.advance(40s);
        room.comeBack();
        QCOMPARE(room.status(), u"on: On until Air reaches 22 °C.");
    }

    void aPulseIsNotGivenAgainAfterARestart()
    {
        Room room(20, u"hidrelay"_s);
        room.begin(u"pulse Heater 10min"_s);
        room.clock.advance(40s);
        room.clock.reboot();
        room.comeBack();
        QCOMPARE(room.heater(), u"on off");
    }

    void aWrongClockMakesNoOffLonger_data()
    {
        QTest::addColumn<bool>("reboots");
        QTest::addColumn<QString>("time");
        QTest::addColumn<int>("secondsLeft");
        QTest::newRow("set ahead") << false << "02T18:00:00" << 120;
        QTest::newRow("set back") << false << "01T12:00:00" << 120;
        QTest::newRow("behind after a reboot") << true << "01T12:00:00" << 120;
        QTest::newRow("right after a reboot") << true << "02T12:01:07" << 60;
    }
    void aWrongClockMakesNoOffLonger()
    {
        QFETCH(bool, reboots);
        QFETCH(QString, time);
        QFETCH(int, secondsLeft);
        Room room(15);
        VERIFY_OK(room.command(u"off Heater"_s));
        room.kill();
        if (reboots)
            room.clock.reboot();
        room.clock.setWallTime(u"2026-03-%1Z"_s.arg(time));
        room.start();
        room.clock.advance(secondsLeft * 1s - 5s);
        QCOMPARE(room.heater(), u"on off");
        room.clock.advance(10s);
        QCOMPARE(room.heater(), u"on off on");
    }

    void itIsKeptForItsOwnRelayOnly()
    {
        HeatedRoom room(15);
        VERIFY_OK(room.keep({u"Both"_s, u"A/1,2"_s, {u"analog Air below 18°C"_s}}));
        VERIFY_OK(room.command(u"off Fan"_s));
        room.comeBack();
        QCOMPARE(room.relaysOf(u"A"_s), u"1");
        VERIFY_OK(room.command(u"auto Heater"_s));
        QCOMPARE(room.relaysOf(u"A"_s), u"1");
    }

    void allOffEndsAnOnButNoOff()
    {
        HeatedRoom room(15);
        VERIFY_OK(room.keep());
        VERIFY_OK(room.keep({u"Cool"_s, u"Fan"_s, {u"analog Air above 25°C"_s}}));
        for (const QString &line : {u"off Heater"_s, u"on Fan"_s, u"all-off"_s})
            VERIFY_OK(room.command(line));
        VERIFY_OK(room.settled(room.edit(edit::PauseRules{false})));
        QCOMPARE(room.relaysOf(u"A"_s), u"none");
        QCOMPARE(room.status(), u"overridden: Off by hand until 13:00.");
    }

    void anOnGoesWithItsController()
    {
        Room room(20);
        VERIFY_OK(room.command(u"override Heater on 1h"_s));
        for (const bool isEnabled : {false, true})
            VERIFY_OK(room.settled(room.edit(edit::EnableController{u"Warm"_s, isEnabled})));
        QCOMPARE(room.heater(), u"on off");
    }

    void aQuitActionMakesNone()
    {
        Room room(20);
        VERIFY_OK(room.edit(edit::SetActions{{}, u"on Heater\noff Heater"_s}));
        VERIFY_OK(room.finish(room.station().shutDown(true)));
        QCOMPARE(room.heater(), u"on off");
        room.comeBack();
        room.read(15);
        QCOMPARE(room.heater(), u"on off on");
    }

    void aSecondDropCountsForTenMinutes()
    {
        HeatedRoom room(15, {u"A"_s, u"hidrelay"_s});
        VERIFY_OK(room.keep());
        room.tell(u"A"_s, u"power-cycle"_s, 610s);
        room.tell(u"A"_s, u"power-cycle"_s, 590s);
        QCOMPARE(room.heater(), u"on off on off on");
        room.tell(u"A"_s, u"power-cycle"_s, 10s);
        QCOMPARE(room.relaysOf(u"A"_s), u"none");
        VERIFY_OK(room.command(u"auto Heater"_s));
        room.tell(u"A"_s, u"power-cycle"_s, 10s);
        QCOMPARE(room.relaysOf(u"A"_s), u"1");
    }
};

const bool overrideEnds = registered<OverrideEnds>();

} // namespace relaydeck::test

#include "overrideends.moc"
