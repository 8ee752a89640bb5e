#include "tests/support/files.h"
#include "tests/support/site.h"
#include "tests/support/suite.h"

namespace relaydeck::test {

/// An off that nobody is there to repeat stays due until the relay is off, or is taken over.
class OffsStayDue : public QObject
{
    Q_OBJECT

    static Site::Board wholeBoard()
    {
        return {u"A"_s, u"relay55"_s, {{u"kind"_s, u"13h"_s}}, {u"only-13h"_s}};
    }
    static QList<Site::Board> twoBoards() { return {{u"A"_s}, {u"B"_s}}; }

private slots:
    void otherWritesDoNotPutARetryOff()
    {
        for (const Millis busy : {100ms, 300ms, 1000ms, 3000ms}) {
            Site site({Site::Board{u"A"_s, u"modbus"_s}});
            VERIFY_OK(site.add({u"Blink"_s, u"every 2s"_s, u"toggle 2"_s}));
            site.begin(u"pulse 1 2s"_s);
            site.clock.advance(2s);
            site.tell(u"A"_s, u"fault busy"_s, busy);
            QCOMPARE(site.edgesOf(u"A"_s, 1), u"on");
            site.tell(u"A"_s, u"fault busy off"_s, 1500ms);
            QCOMPARE(site.edgesOf(u"A"_s, 1), u"on off");
        }
    }

    void theEndOfAPulseGoesAheadOfAQueue()
    {
        Site site({Site::Board{u"A"_s, u"lcus"_s, {{u"relays"_s, u"4"_s}}}});
        site.begin(u"pulse 1 2s"_s);
        site.clock.advance(500ms);
        for (int count = 0; count < 50; ++count) {
            site.begin(u"on 2"_s);
            site.begin(u"off 2"_s);
        }
        site.clock.advance(2500ms);
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on off");
    }

    void anOffThatFailsHoldsNoOtherBackAndFollowsLater()
    {
        Site site(twoBoards());
        VERIFY_OK(site.run(u"on A/1, B/1"_s));
        VERIFY_OK(site.add({u"Night"_s, u"input B/8 on"_s, u"off A/1\noff B/1\non B/2"_s}));
        site.tell(u"A"_s, u"unplug"_s, 1s);
        site.tell(u"B"_s, u"press 8"_s, 3s);
        QCOMPARE(site.edgesOf(u"B"_s, 1), u"on off");
        site.restart();
        site.tell(u"A"_s, u"replug"_s, 5s);
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on off");
        QCOMPARE(site.edgesOf(u"B"_s, 2), u"");
    }

    void anOffThatMeetsALockHoldsNoOtherBack()
    {
        Site site;
        VERIFY_OK(site.run(u"on 1, 2"_s));
        VERIFY_OK(site.add({u"Night"_s, u"input 8 on"_s, u"off 1\noff 2"_s}));
        VERIFY_OK(site.edit(edit::SetLocked{{{u"a"_s, RelayMask::only(0)}}}));
        site.tell(u"A"_s, u"press 8"_s, 3s);
        QCOMPARE(site.relaysOf(u"A"_s), u"1, 8");
    }

    void aRulesOffIsDueWhoeverSwitchedTheRelayOn()
    {
        Site site;
        VERIFY_OK(site.add({u"Timer"_s, u"relay 1 on"_s, u"wait 4s\noff 1"_s}));
        site.tell(u"A"_s, u"press 1"_s, 1s);
        site.restart();
        site.clock.advance(2s);
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on off");
    }

    void anOnThatIsOnItsWayDoesNotTakeItsOwnRulesOffOver()
    {
        Site site({{u"A"_s}, {u"B"_s, u"bv4111"_s}});
        VERIFY_OK(site.add({u"Stairs"_s, u"input A/8 on"_s, u"on B/1\nwait 1h\noff B/1"_s}));
        site.tell(u"A"_s, u"press 8"_s);
        for (int waited = 0; waited < 1000 && site.relaysOf(u"B"_s) == u"none"; ++waited)
            site.clock.advance(1ms);
        VERIFY_OK(site.ask(request::Stop{site.activity(u"Stairs"_s)}));
        QCOMPARE(site.edgesOf(u"B"_s, 1), u"on off");
    }

    void stoppingARuleEndsThePulseThatItsBoardTimes()
    {
        Site site;
        VERIFY_OK(site.add(
            {u"Water"_s, u"input 8 on"_s, u"pulse 1 10min"_s, true, Rule::Again::Restart}));
        site.tell(u"A"_s, u"press 8"_s, 5s);
        VERIFY_OK(site.ask(request::Stop{site.activity(u"Water"_s)}));
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on off");
    }

    void aBoardsOwnTimerIsKnownToTheNextStation()
    {
        Site site({Site::Board{u"A"_s, u"modbus"_s, {{u"model"_s, u"waveshare"_s}}}});
        VERIFY_OK(site.run(u"pulse 1 10min"_s));
        site.clock.advance(1s);
        site.restart();
        site.clock.advance(5s);
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on");
        VERIFY_OK(site.ask(request::Stop{site.activity(u"board's timer"_s)}));
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on off");
    }

    void aDelayedOffKeepsItsTimeThroughACrash()
    {
        Site site;
        VERIFY_OK(site.run(u"on 1"_s));
        site.begin(u"off 1 --after 4s"_s);
        site.clock.advance(1s);
        site.restart(1s);
        site.clock.advance(1500ms);
        QCOMPARE(site.relaysOf(u"A"_s), u"1");
        site.clock.advance(1s);
        QCOMPARE(site.relaysOf(u"A"_s), u"none");
    }

    void aScheduledOffThatWasMissedIsSent_data()
    {
        QTest::addColumn<QString>("back");
        QTest::addColumn<bool>("isByHand");
        QTest::addColumn<QString>("edges");
        QTest::newRow("just after it") << "2026-03-02T07:00:05Z" << false << "on off";
        QTest::newRow("hours after it") << "2026-03-02T23:00:00Z" << false << "on off";
        QTest::newRow("before it") << "2026-03-02T06:50:00Z" << false << "on";
        QTest::newRow("after the next on") << "2026-03-03T06:30:00Z" << false << "on";
        QTest::newRow("on by hand") << "2026-03-02T07:00:05Z" << true << "on";
    }
    void aScheduledOffThatWasMissedIsSent()
    {
        QFETCH(QString, back);
        QFETCH(bool, isByHand);
        Site site;
        site.clock.setWallTime(isByHand ? u"2026-03-02T06:10:00Z"_s : u"2026-03-02T05:59:00Z"_s);
        VERIFY_OK(site.add({u"Open"_s, u"at 06:00"_s, u"on 1"_s}));
        VERIFY_OK(site.add({u"Close"_s, u"at 07:00"_s, u"off 1"_s}));
        if (isByHand)
            VERIFY_OK(site.run(u"on 1"_s));
        site.clock.advance(2min);
        site.kill();
        site.clock.setWallTime(back);
        site.start();
        site.clock.advance(10s);
        QTEST(site.edgesOf(u"A"_s, 1), "edges");
    }

    void aScheduledOffThatTheClockJumpsOverIsSent()
    {
        Site site;
        site.clock.setWallTime(u"2026-03-02T05:59:00Z"_s);
        VERIFY_OK(site.add({u"Open"_s, u"at 06:00"_s, u"on 1"_s}));
        VERIFY_OK(site.add({u"Close"_s, u"at 07:00"_s, u"off 1"_s}));
        site.clock.advance(2min);
        site.clock.setWallTime(u"2026-03-02T09:00:00Z"_s);
        site.clock.advance(70s);
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on off");
    }

    void aScheduledOffThatAPauseOrALockHeldUpIsSentAfterwards()
    {
        for (const bool isPause : {true, false}) {
            Site site;
            const auto holdUp = [&](bool isSo) {
                return site.edit(isPause ? Edit(edit::PauseRules{isSo})
                                         : edit::SetLocked{{{u"a"_s, RelayMask::only(0)}}, isSo});
            };
            VERIFY_OK(site.add({u"Open"_s, u"at 12:01"_s, u"on 1"_s}));
            VERIFY_OK(site.add({u"Close"_s, u"at 12:03"_s, u"off 1"_s}));
            site.clock.advance(2min);
            VERIFY_OK(holdUp(true));
            site.clock.advance(5min);
            QCOMPARE(site.edgesOf(u"A"_s, 1), u"on");
            VERIFY_OK(holdUp(false));
            site.clock.advance(2s);
            QCOMPARE(site.edgesOf(u"A"_s, 1), u"on off");
        }
    }

    void aLockDoesNotDisableALongestTimeOn()
    {
        Site site;
        const ChannelList relay{{u"a"_s, RelayMask::only(0)}};
        VERIFY_OK(site.edit(edit::SetLimit{relay, 4s}));
        VERIFY_OK(site.edit(edit::SetLocked{relay}));
        site.tell(u"A"_s, u"press 1"_s, 5s);
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on off");
    }

    void aPulseOrAToggleFurtherDownIsAnOffToo()
    {
        for (const QString &line : {u"pulse 1 1s"_s, u"toggle 1"_s}) {
            Site site;
            VERIFY_OK(site.add({u"Water"_s, u"input 8 on"_s, u"on 1\nwait 1h\n"_s + line}));
            site.tell(u"A"_s, u"press 8"_s, 1s);
            site.restart();
            site.clock.advance(2s);
            QCOMPARE(site.edgesOf(u"A"_s, 1), u"on off");
        }
    }

    void anOffWhoseAnswerWasLostIsNotUndoneByAssumeLast()
    {
        Site site({wholeBoard()});
        BoardConfig config = site.serve().workspace().config().boards.first().config;
        config.assumption = Assumption::LastWritten;
        VERIFY_OK(site.edit(edit::ChangeBoard{config.id, config}));
        VERIFY_OK(site.run(u"set 1"_s));
        site.begin(u"off 1"_s);
        site.clock.advance(1ms);
        site.tell(u"A"_s, u"unplug"_s, 1s);
        site.tell(u"A"_s, u"replug"_s, 5s);
        VERIFY_FAILS(site.run(u"on 2"_s), 4, u"starting state");
        VERIFY_OK(site.run(u"off 1"_s));
        VERIFY_OK(site.run(u"on 2"_s));
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on off");
    }

    void aReplyToAnEarlierStationDoesNotMakeABoardReadable()
    {
        Site site({Site::Board{u"A"_s, u"relay55"_s, {}, {u"only-13h"_s}}});
        VERIFY_OK(site.run(u"set none"_s));
        site.tell(u"A"_s, u"fault late-reply"_s);
        site.begin(u"pulse 1 2s"_s);
        site.clock.advance(100ms);
        site.restart(0ms);
        site.clock.advance(10s);
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on off");
    }

    void aLateOffSwitchesNothingOnThatAPowerCutHasSwitchedOff()
    {
        Site site({wholeBoard()});
        VERIFY_OK(site.run(u"set 1"_s));
        site.begin(u"pulse 2 3s"_s);
        site.clock.advance(1s);
        site.tell(u"A"_s, u"unplug"_s);
        site.tell(u"A"_s, u"power-cycle"_s, 10s);
        site.tell(u"A"_s, u"replug"_s, 10s);
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on off");
        QCOMPARE(site.edgesOf(u"A"_s, 2), u"on off");
        VERIFY_CONTAINS(site.alarms.last(), u"A/1 went off along with an off that was due");
    }

    void anOffFollowsAWholeBoardToAnotherPort()
    {
        Site site({wholeBoard(), {u"B"_s}});
        VERIFY_OK(site.run(u"set A/2"_s));
        VERIFY_OK(site.add({u"Heat"_s, u"input B/8 on"_s, u"on A/1\nwait 1h\noff A/1"_s}));
        site.tell(u"B"_s, u"press 8"_s, 1s);
        site.tell(u"A"_s, u"unplug"_s, 1s);
        BoardConfig moved = site.serve().workspace().config().boards.first().config;
        moved.port = site.pathOf(u"other/A"_s);
        VERIFY_OK(site.edit(edit::ChangeBoard{moved.id, moved}));
        site.tell(u"A"_s, u"replug"_s, 10s);
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on off");
    }

    void afterAMereCrashTheOtherRelaysOfAWholeBoardStayOn()
    {
        Site site({wholeBoard()});
        VERIFY_OK(site.run(u"set 1"_s));
        site.begin(u"pulse 2 10s"_s);
        site.clock.advance(1s);
        site.restart(5s);
        site.clock.advance(10s);
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on");
        QCOMPARE(site.edgesOf(u"A"_s, 2), u"on off");
    }

    void allOffStaysOff()
    {
        Site site;
        VERIFY_OK(site.run(u"on 1"_s));
        VERIFY_OK(site.add({u"Swap"_s, u"relay 1 off"_s, u"on 2"_s}));
        VERIFY_OK(site.add({u"Later"_s, u"relay 1 off for 5s"_s, u"on 3"_s}));
        VERIFY_OK(site.add({u"Counting"_s, u"input 8 on for 5s"_s, u"on 4"_s}));
        site.tell(u"A"_s, u"press 8"_s, 2s);
        const Outcome allOff = site.run(u"all-off"_s);
        site.clock.advance(1min);
        QCOMPARE(site.relaysOf(u"A"_s), u"none");
        VERIFY_OK(allOff);
        VERIFY_CONTAINS(allOff->note, u"rules");
    }

    void allOffReachesABoardThatComesBackButAClickDoesNot()
    {
        for (const QString &line : {u"all-off"_s, u"off 1"_s}) {
            Site site;
            VERIFY_OK(site.run(u"on 1"_s));
            site.tell(u"A"_s, u"unplug"_s, 1s);
            QVERIFY(!site.run(line));
            site.tell(u"A"_s, u"replug"_s, 5s);
            QCOMPARE(site.relaysOf(u"A"_s), line == u"all-off" ? u"none"_s : u"1"_s);
        }
    }

    void aRelayThatMayBeOnHasItsLongestTimeOn()
    {
        Site site({Site::Board{
            u"A"_s,
            u"modbus"_s,
            {{u"model"_s, u"waveshare"_s}, {u"relays"_s, u"16"_s}, {u"inputs"_s, u"8"_s}}}});
        VERIFY_OK(site.run(u"config input.1.mode toggle --yes"_s));
        VERIFY_OK(site.edit(edit::SetLimit{{{u"a"_s, RelayMask::only(0)}}, 2s}));
        site.tell(u"A"_s, u"input 1 on"_s, 5s);
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on off");
    }

    void anOffThatCannotBeSentCanBeWithdrawn()
    {
        Site site;
        site.begin(u"on 1"_s);
        site.begin(u"off 1 --after 2s"_s);
        site.clock.advance(1s);
        site.tell(u"A"_s, u"unplug"_s, 5s);
        const Outcome stopped = site.ask(request::Stop{site.activity(u"off after"_s)});
        VERIFY_OK(stopped);
        VERIFY_CONTAINS(stopped->note, u"A/1 may still be on");
        site.tell(u"A"_s, u"replug"_s, 10s);
        QCOMPARE(site.relaysOf(u"A"_s), u"1");
    }

    void aPlainOffThatWouldStartALoadIsNotKept()
    {
        Site site(twoBoards());
        VERIFY_OK(
            site.edit(edit::SetPreferences{u"a"_s, ChannelId::relay(0), {.normallyClosed = true}}));
        VERIFY_OK(site.run(u"on A/1, 2"_s));
        VERIFY_OK(site.add({u"Night"_s, u"input B/8 on"_s, u"off A/1, 2"_s}));
        site.tell(u"A"_s, u"unplug"_s, 1s);
        site.tell(u"B"_s, u"press 8"_s, 3s);
        site.tell(u"A"_s, u"replug"_s, 5s);
        QCOMPARE(site.relaysOf(u"A"_s), u"1");
    }

    void anInterlockIsNeverLeftBroken()
    {
        Site site;
        const edit::Put<Interlock> blind{{}, {u"Blind"_s, u"A/3, 4"_s}};
        VERIFY_OK(site.run(u"on 3, 4"_s));
        VERIFY_FAILS(site.edit(blind), 4, u"both on");
        VERIFY_OK(site.run(u"off 4"_s));
        VERIFY_OK(site.edit(blind));
        site.kill();
        site.tell(u"A"_s, u"press 4"_s, 1s);
        site.start();
        site.clock.advance(2s);
        QCOMPARE(site.relaysOf(u"A"_s), u"none");
        VERIFY_CONTAINS(site.alarms.last(), u"were both found on");
    }

    void aStoppedPulseHasTheCauseOfItsStop()
    {
        Site site;
        site.begin(u"pulse 1 60500ms"_s);
        site.clock.advance(1s);
        VERIFY_OK(site.ask(request::Stop{site.activity(u"Relay 1"_s)}));
        site.events.removeIf([](const Event &event) { return event.kind != EventKind::Relay; });
        QCOMPARE(site.events.last().value, u"off");
        QCOMPARE(keyOf(site.events.last().cause), "command-line"_L1);
    }
};

const bool offsStayDue = registered<OffsStayDue>();

} // namespace relaydeck::test

#include "offsstaydue.moc"
