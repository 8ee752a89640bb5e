#include "tests/support/rig.h"
#include "tests/support/suite.h"

namespace relaydeck::test {

class K8090Commands : public QObject
{
    Q_OBJECT

private slots:
    void oneReportEndsTheTimersOfTwoCommands()
    {
        Rig rig;
        VERIFY_OK(rig.run(u"status"_s));
        rig.takeSent();
        VERIFY_OK(rig.runScript(u"pulse 1,3,5,7\npulse 2,4,6,8"_s));
        QCOMPARE(rig.takeSent(), u"04 41 55 00 00 66 0F 04 41 AA 00 00 11 0F");
        rig.events.clear();
        QVERIFY(rig.clock.advanceUntil([&rig] { return !rig.events.isEmpty(); }));
        QCOMPARE(rig.events.filter(u"off timer"_s).size(), 8);
        QVERIFY(rig.state()
                    .relaysWhere([](const Channel &relay) { return relay.countdown().has_value(); })
                    .none());
    }

    void manyRelaysShareOneFrame()
    {
        Rig rig;
        rig.connect();
        VERIFY_OK(rig.run(u"on 1,2,4,6-8"_s));
        QCOMPARE(rig.takeSent(), u"04 11 EB 00 00 00 0F");
    }

    void setSwitchesOffBeforeOn()
    {
        Rig rig;
        VERIFY_OK(rig.run(u"on 2"_s));
        VERIFY_OK(rig.run(u"set 1"_s));
        QCOMPARE(rig.switches.join(u','), u"relay 2 on,relay 2 off,relay 1 on");
    }

    void aWriteIsPendingUntilConfirmed()
    {
        Rig rig;
        rig.connect();
        const Reply reply = rig.start(u"on 1"_s);
        QCOMPARE(rig.state().relay(0).pending, 1);
        QVERIFY(!rig.state().relay(0).isOn());
        VERIFY_OK(rig.finish(reply));
        QVERIFY(!rig.state().relay(0).pending);
        QCOMPARE(rig.events, {u"relay 1 on user"_s});
    }

    void theBoardTimesWholeSeconds()
    {
        Rig rig;
        rig.connect();
        VERIFY_OK(rig.run(u"pulse 1 348"_s));
        QCOMPARE(rig.takeSent(), u"04 41 01 01 5C 5D 0F");
        QCOMPARE(rig.state().relay(0).countdown()->keeper, Timekeeper::Board);
        VERIFY_CONTAINS(rig.run(u"on 1"_s)->note, u"timer still runs");
        rig.clock.advance(349s);
        QCOMPARE(rig.events.last(), u"relay 1 off timer");
    }

    void theComputerTimesTheRestWithABackstop()
    {
        Rig rig;
        rig.connect();
        const Reply reply = rig.start(u"pulse 5 1.5s"_s);
        rig.clock.advance(1400ms);
        QCOMPARE(rig.takeSent(), u"04 41 10 00 03 A8 0F");
        QCOMPARE(rig.state().relay(4).countdown()->keeper, Timekeeper::Computer);
        VERIFY_OK(rig.finish(reply, 200ms));
        QCOMPARE(rig.takeSent(), u"04 12 10 00 00 DA 0F");
    }

    void anOffEdgeDueWhileAwayIsSentOnReturn()
    {
        Rig rig;
        const Reply reply = rig.start(u"pulse 1 1100ms"_s);
        rig.clock.advance(1s);
        rig.control(u"unplug"_s);
        VERIFY_FAILS(rig.finish(reply), 3, u"could not be switched off");
        QCOMPARE(rig.switches, {u"relay 1 on"_s});
        rig.control(u"replug"_s);
        rig.clock.advance(1s);
        VERIFY_CONTAINS(rig.takeSent(), u"04 12 01 00 00 E9 0F");
        QCOMPARE(rig.switches.last(), u"relay 1 off");
    }

    void aLaterCommandBeatsAnEarlierTimer()
    {
        Rig rig;
        const Reply delayed = rig.start(u"on 1 --after 5s"_s);
        VERIFY_OK(rig.run(u"off 1"_s));
        rig.clock.advance(10s);
        VERIFY_CONTAINS(delayed.result()->note, u"later command");
        QCOMPARE(rig.switches, QStringList());
    }

    void allOffCancelsWhatWaitsToSwitchOn()
    {
        Rig rig;
        VERIFY_OK(rig.run(u"pulse 8 60"_s));
        const Reply delayed = rig.start(u"on 4 --after 1s"_s);
        rig.start(u"off 3"_s);
        const Reply on = rig.start(u"on 1"_s);
        const Reply off = rig.start(u"off 2"_s);
        VERIFY_OK(rig.run(u"all-off"_s));
        VERIFY_FAILS(rig.finish(on), 1, u"All off");
        VERIFY_FAILS(rig.finish(delayed), 1, u"All off");
        VERIFY_OK(rig.finish(off));
        rig.clock.advance(2min);
        QCOMPARE(rig.switches.join(u','), u"relay 8 on,relay 8 off");
    }

    void aButtonIsNamedAsTheCause()
    {
        Rig rig;
        rig.connect();
        rig.control(u"press 7"_s);
        rig.clock.advance(10ms);
        QVERIFY(rig.events.contains(u"input 7 on button"));
        QCOMPARE(rig.events.last(), u"relay 7 on button");
    }

    void aTimedButtonShowsItsCountdown()
    {
        Rig rig;
        VERIFY_OK(rig.run(u"config button.2.mode TIMED"_s));
        rig.control(u"press 2"_s);
        rig.clock.advance(1s);
        QCOMPARE(std::chrono::round<std::chrono::seconds>(
                     rig.state().relay(1).countdown()->remaining(rig.clock.now())),
                 4s);
    }

    void aDelayIsReadBackAndNotWrittenTwice()
    {
        Rig rig;
        rig.connect();
        VERIFY_OK(rig.run(u"config timer.7.delay 1s"_s));
        QCOMPARE(rig.takeSent(), u"04 44 40 00 00 78 0F 04 42 40 00 01 79 0F 04 44 40 00 00 78 0F");
        VERIFY_CONTAINS(rig.run(u"config timer.7.delay 1,2 s"_s)->note, u"can hold is 1 s");
        QCOMPARE(rig.takeSent(), u"04 44 40 00 00 78 0F");
    }

    void aSettingThatDoesNotTakeIsAnError()
    {
        Rig rig;
        rig.control(u"fault stuck-settings"_s);
        VERIFY_FAILS(rig.run(u"config timer.1.delay 9"_s), 1, u"still holds 5 s");
        VERIFY_FAILS(rig.run(u"config button.1.mode timed"_s), 1, u"still holds toggle");
    }

    void factoryResetIsCheckedByReading()
    {
        Rig rig;
        VERIFY_OK(rig.runScript(u"on 1\nconfig timer.1.delay 9\ndo factory-reset --yes"_s));
        QCOMPARE(rig.state().settings().value(u"timer.1.delay"_s), 5000);
        QVERIFY(rig.state().relaysOn().none());
    }

    void theJumperRaisesANotice()
    {
        Rig rig;
        rig.control(u"fault jumper"_s);
        VERIFY_OK(rig.run(u"status"_s));
        VERIFY_CONTAINS(rig.state().notices().values().join(u' '), u"switch no relay");
    }

    void badInputSendsNothing_data()
    {
        QTest::addColumn<QString>("words");
        const auto row = [](const char *script, const char *words) {
            QTest::newRow(script) << QString::fromUtf8(words);
        };
        row("on 9", "no relay 9");
        row("on 0", "no relay 0");
        row("on 99999999999", "no relay");
        row("on 4-2", "backwards");
        row("on 1,", "no relay");
        row("on none", "at least one");
        row("pulse 1 0s", "too short");
        row("pulse 1 -5", "not a duration");
        row("pulse 1 soon", "not a duration");
        row("config timer.1.delay 65536", "1 s to 18 h 12 min 15 s");
        row("config timer.1.delay 0", "1 s to");
        row("config button.1.mode sticky", "momentary, toggle, timed or disabled");
        row("config jumper set", "only be read");
        row("config nonsense", "no setting");
        row("do factory-reset", "--yes");
        row("do dance", "factory-reset");
        row("toggle 1 --after 5", "Write it as");
        row("on 1\n\nofff 1", "line 3");
        row("on 1\non 9", "line 2");
        row("repeat 2\non 1", "no \"end\"");
        row("on \"1", "not closed");
    }
    void badInputSendsNothing()
    {
        QFETCH(QString, words);
        Rig rig;
        VERIFY_FAILS(rig.runScript(QString::fromUtf8(QTest::currentDataTag())), 2, words);
        rig.clock.advance(1s);
        QCOMPARE(rig.takeSent(), u"");
    }

    void aFloodOfCommandsIsRefusedButAnOffIsNot()
    {
        Rig rig;
        rig.connect();
        for (int count = 0; count <= 1000; ++count)
            rig.start(u"toggle 1"_s);
        VERIFY_FAILS(rig.run(u"on 2"_s), 1, u"1000 commands are already waiting");
        VERIFY_OK(rig.run(u"off 1"_s));
        QCOMPARE(rig.switches.size(), 1002);
    }

    void quittingSaysWhichPulseCouldNotBeEnded()
    {
        Rig rig;
        rig.start(u"pulse 2 100h"_s);
        rig.clock.advance(1s);
        rig.control(u"unplug"_s);
        QVERIFY(rig.waitFor(LinkState::Offline));
        VERIFY_FAILS(rig.finish(rig.station.shutDown(true)), 3,
                     u"Bench/2 could not be switched off");
    }

    void aStoppedScriptNamesARelayThatItLeftOff()
    {
        Rig rig;
        const Reply reply = rig.startScript(u"off 5\nwait 1h"_s);
        rig.clock.advance(1s);
        VERIFY_OK(rig.finish(
            rig.station.stop(rig.station.activities().list().constFirst().id, {Cause::User})));
        VERIFY_FAILS(reply.result(), 1, u"It leaves off: Bench/5.");
    }

    void aStoppedScriptNamesEachRelayOnce()
    {
        Rig rig;
        const Reply reply = rig.startScript(u"on 1\non 2\npulse 2 100h"_s);
        rig.clock.advance(1s);
        VERIFY_OK(rig.finish(
            rig.station.stop(rig.station.activities().list().constFirst().id, {Cause::User})));
        VERIFY_FAILS(reply.result(), 1, u"being switched off: Bench/2.");
        VERIFY_FAILS(reply.result(), 1, u"It leaves on: Bench/1.");
    }
};

const bool k8090Commands = registered<K8090Commands>();

} // namespace relaydeck::test

#include "k8090commands.moc"
