#include "tests/station/heatedroom.h"
#include "tests/support/suite.h"

namespace relaydeck::test {

/// What puts a controller to rest, and what brings it back.
class PausesAndTrips : public QObject
{
    Q_OBJECT

    /// Both the heater and the fan are on.
    struct Room : HeatedRoom {
        explicit Room(std::optional<Millis> limit = {}) : HeatedRoom(15)
        {
            std::ignore = edit(edit::SetLimit{heaterRelay(), limit});
            std::ignore = keep({u"Stir"_s, u"Fan"_s, {u"online A"_s}});
            std::ignore = keep();
        }
        Outcome change(const Edit &what) { return settled(edit(what)); }
        QString on() const { return relaysOf(u"A"_s); }
        /// "on, tripped"
        QString states() const
        {
            QStringList all;
            for (const ControllerStatus &each : serve().status().controllers)
                all.append(keyOf(each.state));
            return all.join(u", ");
        }
        /// "paused active"
        QString listed()
        {
            clock.advance(2s);
            QStringList all;
            for (const Alarm &alarm : serve().status().alarms)
                all.append(keyOf(alarm.kind) + (alarm.isActive() ? u" active"_s : u" over"_s));
            return all.join(u", ");
        }
    };

private slots:
    void eachPauseIsAnAlarmThatResumingAcknowledges()
    {
        Room room;
        for (const bool isAllOff : {true, false, true}) {
            VERIFY_OK(isAllOff ? room.command(u"all-off"_s) : room.change(edit::PauseRules()));
            QCOMPARE(room.listed(), u"paused active");
            VERIFY_CONTAINS(room.alarms.last(), u"resumed: Stir, Warm.");
            VERIFY_OK(room.change(edit::PauseRules{false}));
            QCOMPARE(room.listed(), u"");
            QCOMPARE(room.on(), u"1, 2");
        }
    }

    void autoResumesOnlyTheControllersOfItsRelay_data()
    {
        QTest::addColumn<bool>("isAllOff");
        QTest::newRow("after All off") << true;
        QTest::newRow("while automation is paused") << false;
    }
    void autoResumesOnlyTheControllersOfItsRelay()
    {
        QFETCH(bool, isAllOff);
        Room room;
        VERIFY_OK(isAllOff ? room.command(u"all-off"_s) : room.change(edit::PauseRules()));
        VERIFY_OK(room.command(u"auto Heater"_s));
        QCOMPARE(room.on(), u"1");
        room.comeBack();
        QCOMPARE(room.states(), u"paused, on");
        QCOMPARE(room.listed(), u"paused active");
        VERIFY_OK(room.change(edit::PauseRules()));
        QCOMPARE(room.on(), u"none");
    }

    void allOffForOneBoardPausesOnlyItsControllers()
    {
        Site site({{u"A"_s}, {u"B"_s}});
        for (const QString &board : {u"A"_s, u"B"_s})
            VERIFY_OK(site.edit(
                edit::PutController{{}, {u"Keep "_s + board, board + u"/1"_s, {u"online A"_s}}}));
        site.clock.advance(1s);
        VERIFY_OK(site.ask(request::Execute{command::AllOff{u"b"_s}}));
        site.clock.advance(5s);
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on");
        QCOMPARE(site.edgesOf(u"B"_s, 1), u"on off");
    }

    void theAllOffOfAStartUpOrAQuitActionPausesNothing()
    {
        Room room;
        VERIFY_OK(room.change(edit::SetActions{u"all-off"_s, u"all-off"_s}));
        VERIFY_OK(room.finish(room.station().shutDown(true)));
        room.comeBack();
        QCOMPARE(room.on(), u"1, 2");
    }

    void anEditOrADisablingEndsNeitherAPauseNorATrip()
    {
        Room room(10s);
        room.clock.advance(15s);
        VERIFY_OK(room.command(u"all-off"_s));
        VERIFY_OK(room.change(edit::SetLevel{u"warm"_s, true, 23}));
        for (const bool isEnabled : {false, true}) {
            VERIFY_OK(room.change(edit::EnableController{u"Warm"_s, isEnabled}));
            VERIFY_OK(room.change(edit::EnableController{u"Stir"_s, isEnabled}));
        }
        QCOMPARE(room.states(), u"paused, tripped");
        VERIFY_OK(room.change(edit::PauseRules{false}));
        QCOMPARE(room.states(), u"on, tripped");
        QCOMPARE(room.heater(), u"on off");
    }

    void aNewControllerOfTheSameNameHasNotTripped()
    {
        Room room(10s);
        room.clock.advance(15s);
        VERIFY_OK(room.change(edit::Remove{ItemKind::Controller, u"Warm"_s}));
        QCOMPARE(room.listed(), u"tripped over");
        VERIFY_OK(room.keep());
        QCOMPARE(room.heater(), u"on off on");
    }

    void allControllersOfARelayTripEachTime()
    {
        Room room(10s);
        VERIFY_OK(room.keep({u"Frost"_s, u"Heater"_s, {u"analog Air below 5°C"_s}}));
        for (int trips = 0; trips < 2; ++trips) {
            room.clock.advance(15s);
            VERIFY_OK(room.command(u"auto Fan"_s));
            QCOMPARE(room.states(), u"on, tripped, tripped");
            QCOMPARE(room.listed(), u"tripped active, tripped active");
            VERIFY_OK(room.command(u"auto Heater"_s));
            QCOMPARE(room.listed(), u"tripped over, tripped over");
        }
        QCOMPARE(room.heater(), u"on off on off on");
    }

    void theAlarmOfATripEndsWithItsOwnController()
    {
        Room room(10s);
        VERIFY_OK(room.change(edit::SetLimit{{{u"a"_s, RelayMask::only(1)}}, 20s}));
        room.clock.advance(30s);
        VERIFY_OK(room.command(u"auto Fan"_s));
        QCOMPARE(room.listed(), u"tripped active, tripped over");
    }

    void aRestInWhichItIsNotNeededStartsItsTimeAfresh()
    {
        Room room(1min);
        for (int runs = 0; runs < 3; ++runs) {
            room.clock.advance(45s);
            room.read(23);
            room.read(15);
        }
        QCOMPARE(room.states(), u"on, on");
        QCOMPARE(room.alarms, QStringList());
    }

    void itsTimeOnOutlivesAKill()
    {
        Room room(4min);
        room.clock.advance(190s);
        room.comeBack();
        room.clock.advance(30s);
        QCOMPARE(room.states(), u"on, on");
        room.clock.advance(90s);
        QCOMPARE(room.states(), u"on, tripped");
    }

    void aGapInItsReadingsIsNoTimeOn()
    {
        Room room(1min);
        room.clock.advance(20s);
        room.tell(u"S"_s, u"fault broken-sensor"_s, 50s);
        room.tell(u"S"_s, u"fault broken-sensor off"_s, 30s);
        QCOMPARE(room.states(), u"on, on");
        room.clock.advance(15s);
        QCOMPARE(room.states(), u"on, tripped");
    }

    void theTimeThatABoardWasAwayCountsIfItsRelayStayedOn_data()
    {
        QTest::addColumn<bool>("losesPower");
        QTest::addColumn<QString>("states");
        QTest::newRow("stayed on") << false << "on, tripped";
        QTest::newRow("lost its power") << true << "on, on";
    }
    void theTimeThatABoardWasAwayCountsIfItsRelayStayedOn()
    {
        QFETCH(bool, losesPower);
        QFETCH(QString, states);
        Room room(1min);
        room.tell(u"A"_s, u"unplug"_s, 40s);
        if (losesPower)
            room.tell(u"A"_s, u"power-cycle"_s);
        room.tell(u"A"_s, u"replug"_s, 30s);
        QCOMPARE(room.states(), states);
    }

    void theSixtyFirstOnInAMinuteTrips()
    {
        Site site;
        VERIFY_OK(site.edit(edit::PutController{{}, {u"Echo"_s, u"1"_s, {u"relay 2 on"_s}}}));
        const auto flick = [&site](int times) {
            for (int edge = 0; edge < 2 * times; ++edge) {
                std::ignore = site.run(u"toggle 2"_s);
                site.clock.advance(300ms);
            }
            return site.edgesOf(u"A"_s, 1).count(u"on");
        };
        QCOMPARE(flick(60), 60);
        site.clock.advance(1min);
        QCOMPARE(flick(62), 120);
        VERIFY_OK(site.run(u"auto 1"_s));
        QCOMPARE(flick(2), 122);
    }

    void nothingIsOnWhileTheComputerSleeps()
    {
        Room room;
        room.station().controllers().setAsleep(true);
        room.clock.advance(5s);
        QCOMPARE(room.on(), u"none");
        room.station().controllers().setAsleep(false);
        room.clock.advance(1s);
        QCOMPARE(room.on(), u"1, 2");
    }

    void aBrokenControllerIsOffUntilItIsMended()
    {
        Room room;
        VERIFY_OK(room.change(edit::RemoveBoard{u"s"_s}));
        QCOMPARE(room.states(), u"on, broken");
        QCOMPARE(room.on(), u"2");
        VERIFY_OK(room.change(edit::SetLocation{Location{51.48, 0}}));
        QCOMPARE(room.alarms.filter(u"Warm"_s).size(), 1);
        VERIFY_OK(room.keep({u"Warm"_s, u"Heater"_s, {u"online A"_s}}, u"Warm"_s));
        QCOMPARE(room.listed(), u"broken over");
        QCOMPARE(room.on(), u"1, 2");
    }

    void aDisabledControllerLeavesItsRelayAloneAndRaisesNoAlarm()
    {
        Room room;
        VERIFY_OK(room.change(edit::EnableController{u"Warm"_s, false}));
        VERIFY_OK(room.command(u"on Heater"_s));
        VERIFY_OK(room.change(edit::RemoveBoard{u"s"_s}));
        QCOMPARE(room.states(), u"on, disabled");
        QVERIFY(!room.station().boards().find(u"a"_s)->state().relay(0).control);
        QCOMPARE(room.heater(), u"on off on");
        QCOMPARE(room.listed(), u"");
    }

    void anOffOrAPauseOutlivesAKillThoughOtherSavesMustWait_data()
    {
        QTest::addColumn<QString>("first");
        QTest::addColumn<QString>("last");
        QTest::newRow("an off") << "on Heater" << "off Heater";
        QTest::newRow("a longer off") << "override Heater off 50s" << "override Heater off 1h";
        QTest::newRow("a pause") << "auto Heater" << "all-off";
    }
    void anOffOrAPauseOutlivesAKillThoughOtherSavesMustWait()
    {
        QFETCH(QString, first);
        QFETCH(QString, last);
        Room room;
        VERIFY_OK(room.add({u"Busy"_s, u"relay A/3 on"_s, u"off A/4"_s}));
        VERIFY_OK(room.command(first));
        for (int count = 0; count < 30; ++count)
            VERIFY_OK(room.run(u"toggle A/3"_s));
        VERIFY_OK(room.command(last));
        room.comeBack(1min);
        QCOMPARE(room.heater(), u"on off");
    }

    void automationThatStartsAgainDecidesAfresh()
    {
        Room room;
        LocalBackend next(room.station(), {});
        for (const QString &board : {u"a"_s, u"s"_s})
            next.ask(request::Watch{board});
        room.read(20);
        VERIFY_OK(room.settled(room.ask(request::Leave())));
        QCOMPARE(room.on(), u"none");
        next.ask(request::RunAutomation());
        room.clock.advance(5s);
        QCOMPARE(room.on(), u"2");
    }
};

const bool pausesAndTrips = registered<PausesAndTrips>();

} // namespace relaydeck::test

#include "pausesandtrips.moc"
