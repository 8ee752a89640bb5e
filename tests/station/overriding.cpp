#include "tests/station/heatedroom.h"
#include "tests/support/files.h"
#include "tests/support/suite.h"

namespace relaydeck::test {

/// Whoever else switches a controller's relay has the last word, for a time that always ends.
class Overriding : public QObject
{
    Q_OBJECT

    /// An input that a rule listens to is else read without a pause, and an hour of that is slow.
    struct LeisurelyRoom : HeatedRoom {
        LeisurelyRoom() : HeatedRoom(15)
        {
            BoardConfig config = serve().workspace().config().boards.last().config;
            config.options.insert(u"poll"_s, u"500ms"_s);
            if (!edit(edit::ChangeBoard{config.id, config}))
                qFatal("The option was refused.");
            clock.advance(3s);
        }
    };

private slots:
    void anOffHoldsForAnHourAcrossARestart_data()
    {
        QTest::addColumn<QString>("line");
        QTest::addColumn<QString>("press");
        for (const char *line : {"off Heater", "toggle Heater", "set A/none", "scene apply Cool",
                                 "override Heater off 1h", "off Heater --after 500ms"})
            QTest::newRow(line) << line << QString();
        QTest::newRow("the board's button") << QString() << "1";
        QTest::newRow("a rule") << QString() << "8";
    }
    void anOffHoldsForAnHourAcrossARestart()
    {
        QFETCH(QString, line);
        QFETCH(QString, press);
        HeatedRoom room(15);
        VERIFY_OK(room.edit(edit::Put<Scene>{{}, {u"Cool"_s, {{u"A"_s, u"none"_s}}}}));
        VERIFY_OK(room.add({u"Stop"_s, u"input A/8 pressed"_s, u"off Heater"_s}));
        VERIFY_OK(room.keep());
        if (press.isEmpty()) {
            VERIFY_OK(room.command(line));
        } else {
            room.tell(u"A"_s, u"press "_s + press, 100ms);
            room.tell(u"A"_s, u"release "_s + press, 1s);
        }
        room.comeBack(20min);
        room.clock.advance(39min);
        VERIFY_CONTAINS(room.status(), u"overridden: Off by");
        QCOMPARE(room.heater(), u"on off");
        room.clock.advance(1min);
        QCOMPARE(room.heater(), u"on off on");
    }

    void anOnEndsWithItsTimeOrAtTheLevel()
    {
        HeatedRoom room(20);
        VERIFY_OK(room.keep());
        VERIFY_OK(room.command(u"on Heater"_s));
        QCOMPARE(room.status(), u"overridden: On by hand until 13:00 at the latest.");
        room.clock.advance(1h);
        QCOMPARE(room.heater(), u"on off");
        VERIFY_OK(room.command(u"override Heater on 3h"_s));
        room.clock.advance(2h);
        QCOMPARE(room.heater(), u"on off on");
        room.read(22.5);
        QCOMPARE(room.heater(), u"on off on off");
        VERIFY_OK(room.command(u"on Heater"_s));
        room.clock.advance(1min);
        QCOMPARE(room.heater(), u"on off on off on off");
    }

    void anOnOutlivesARestartAndStillEnds()
    {
        HeatedRoom room(20);
        VERIFY_OK(room.keep());
        VERIFY_OK(room.command(u"override Heater on 30min"_s));
        room.comeBack(10min);
        QCOMPARE(room.relaysOf(u"A"_s), u"1");
        room.comeBack(25min);
        QCOMPARE(room.relaysOf(u"A"_s), u"none");
    }

    void aStoredOverrideAndTripAreReadAfterAReboot()
    {
        HeatedRoom room(15);
        VERIFY_OK(room.keep());
        VERIFY_OK(room.keep({u"Air"_s, u"Fan"_s, {u"input Window off"_s}}));
        room.kill();
        put(room.pathOf(u"w.runs.json"_s), sample(u"runs-2-control.json"_s).toUtf8());
        room.comeBack();
        QCOMPARE(room.status(), u"overridden: Off by hand until 12:30.");
        VERIFY_CONTAINS(room.serve().status().controllers.last().reason, u"The well is dry.");
        QCOMPARE(room.relaysOf(u"A"_s), u"none");
    }

    void aPulseLastsItsLengthAndNoLonger()
    {
        HeatedRoom room(25);
        VERIFY_OK(room.keep());
        room.begin(u"pulse Heater 5min"_s);
        room.clock.advance(4min);
        QCOMPARE(room.heater(), u"on");
        room.clock.advance(2min);
        room.read(15);
        QCOMPARE(room.heater(), u"on off on");
    }

    void aLeakKeepsItOffForAsLongAsItLasts()
    {
        LeisurelyRoom room;
        VERIFY_OK(room.add({u"Leak"_s, u"input Window on"_s, u"off Heater"_s}));
        VERIFY_OK(room.keep());
        room.tell(u"S"_s, u"input 1 on"_s, 50min);
        room.comeBack();
        room.tell(u"S"_s, u"fault silence"_s, 15min);
        room.tell(u"S"_s, u"fault silence off"_s, 1min);
        QCOMPARE(room.status(), u"overridden: Off by rule \"Leak\", for as long as Window is on.");
        QCOMPARE(room.heater(), u"on off");
        room.tell(u"S"_s, u"input 1 off"_s, 3s);
        QCOMPARE(room.heater(), u"on off on");
    }

    void aLeakHoldsWhateverKeptItsRuleFromActing_data()
    {
        QTest::addColumn<int>("way");
        for (int way = 0; const char *name : {"a lock", "a pause", "a stop", "a new controller"})
            QTest::newRow(name) << way++;
    }
    void aLeakHoldsWhateverKeptItsRuleFromActing()
    {
        QFETCH(int, way);
        LeisurelyRoom room;
        VERIFY_OK(room.add({u"Leak"_s, u"input Window on"_s, u"off Heater\npulse Fan 1s"_s}));
        VERIFY_OK(room.add({u"Dry"_s, u"input Window off"_s, u"wait 10min\non Heater"_s}));
        const QList<Edit> hindrances{edit::SetLocked{HeatedRoom::heaterRelay()},
                                     edit::PauseRules()};
        if (way < 2)
            VERIFY_OK(room.edit(hindrances.at(way)));
        if (way < 3)
            VERIFY_OK(room.keep({u"Warm"_s, u"Heater"_s, {u"between 12:10 and 23:00"_s}}));
        if (way == 2) {
            room.kill();
            room.tell(u"S"_s, u"fault deaf-at-first"_s);
        }
        room.tell(u"S"_s, u"input 1 on"_s, 20min);
        if (way == 2)
            room.comeBack();
        if (way == 3)
            VERIFY_OK(room.keep());
        VERIFY_OK(room.edit(edit::SetLocked{HeatedRoom::heaterRelay(), false}));
        VERIFY_OK(room.edit(edit::PauseRules{false}));
        VERIFY_OK(room.command(u"auto Heater"_s));
        room.clock.advance(1min);
        QCOMPARE(room.heater(), u"");
        room.tell(u"S"_s, u"input 1 off"_s, 3s);
        QCOMPARE(room.heater(), u"on");
    }

    void eachOfTwoRulesHoldsAndALevelHoldsThroughItsHysteresis()
    {
        HeatedRoom room(15);
        VERIFY_OK(room.add({u"Leak"_s, u"input Window on"_s, u"off Heater"_s}));
        VERIFY_OK(room.add(
            {u"Hot"_s, u"analog Air above 30°C hysteresis 5°C for 1s"_s, u"off Heater"_s}));
        VERIFY_OK(room.keep({u"Warm"_s, u"Heater"_s, {u"online A"_s}, true, 0s, 0s, 1s}));
        room.tell(u"S"_s, u"input 1 on"_s, 3s);
        room.read(31);
        room.tell(u"S"_s, u"input 1 off"_s, 3s);
        room.read(26);
        VERIFY_OK(room.command(u"auto Heater"_s));
        QCOMPARE(room.heater(), u"on off");
        room.read(24);
        QCOMPARE(room.heater(), u"on off on");
    }

    void aWallSwitchAtRestHoldsNothing()
    {
        LeisurelyRoom room;
        VERIFY_OK(room.add({u"Up"_s, u"input Window on"_s, u"on Heater"_s}));
        VERIFY_OK(room.add({u"Down"_s, u"input Window off"_s, u"off Heater"_s}));
        VERIFY_OK(room.keep());
        room.tell(u"S"_s, u"input 1 on"_s, 1s);
        room.tell(u"S"_s, u"input 1 off"_s, 61min);
        QCOMPARE(room.heater(), u"on off on");
    }

    void anOffOutlastsAPulseADisablingAndABusyRulesCrash()
    {
        HeatedRoom room(15);
        VERIFY_OK(room.add({u"Busy"_s, u"relay Fan on"_s, u"off A/3"_s}));
        VERIFY_OK(room.keep());
        for (int count = 0; count < 30; ++count)
            VERIFY_OK(room.run(u"toggle Fan"_s));
        VERIFY_OK(room.command(u"override Heater off 8h"_s));
        room.comeBack();
        for (const bool isEnabled : {false, true})
            VERIFY_OK(room.settled(room.edit(edit::EnableController{u"Warm"_s, isEnabled})));
        QCOMPARE(room.heater(), u"on off");
        VERIFY_OK(room.command(u"pulse Heater 1s"_s));
        room.clock.advance(10s);
        QCOMPARE(room.heater(), u"on off on off");
    }

    void aStartUpActionMakesNone()
    {
        HeatedRoom room(15);
        VERIFY_OK(room.edit(edit::SetActions{u"off Heater"_s}));
        VERIFY_OK(room.keep());
        room.comeBack();
        QCOMPARE(room.relaysOf(u"A"_s), u"1");
    }

    void aBrownOutIsRestoredOnce()
    {
        HeatedRoom room(15, {u"A"_s, u"modbus"_s});
        VERIFY_OK(room.keep());
        room.tell(u"A"_s, u"power-cycle"_s, 10s);
        QCOMPARE(room.heater(), u"on off on");
        room.tell(u"A"_s, u"power-cycle"_s, 10s);
        QCOMPARE(room.heater(), u"on off on off");
        VERIFY_CONTAINS(room.status(), u"overridden: Off at the board");
    }

    void autoEndsItAndNeedsAController()
    {
        HeatedRoom room(15);
        VERIFY_OK(room.keep());
        VERIFY_OK(room.command(u"off Heater"_s));
        VERIFY_OK(room.command(u"auto Heater"_s));
        QCOMPARE(room.heater(), u"on off on");
        VERIFY_FAILS(room.run(u"auto Fan"_s), 2, u"controller");
        VERIFY_FAILS(room.run(u"override Fan on 1h"_s), 2, u"controller");
        QCOMPARE(room.relaysOf(u"A"_s), u"1");
    }
};

const bool overriding = registered<Overriding>();

} // namespace relaydeck::test

#include "overriding.moc"
