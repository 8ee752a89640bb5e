// Due offs through crashes, reboots and suspends.

#include "app/backend/localbackend.h"
#include "tests/support/files.h"
#include "tests/support/rig.h"
#include "tests/support/suite.h"

#include <QTest>

namespace relaydeck::test {

class TimedOffs : public QObject
{
    Q_OBJECT

    /// The rig's station starts on the journal of one that was killed with relays 1 to 3 on.
    static void inherit(Rig &rig, const QByteArray &journal)
    {
        put(rig.folder.filePath(u"w.journal.json"_s), journal);
        rig.storeAs(rig.folder.filePath(u"w.json"_s));
    }
    static QByteArray journal() { return sample(u"journal-1.json"_s).toUtf8(); }

private slots:
    void eachVersionIsSentAtItsDeadlinesByAnyStation_data()
    {
        QTest::addColumn<QString>("file");
        QTest::newRow("1") << "journal-1.json";
        QTest::newRow("2") << "journal-2.json";
    }
    void eachVersionIsSentAtItsDeadlinesByAnyStation()
    {
        QFETCH(QString, file);
        Rig rig;
        VERIFY_OK(rig.run(u"on 1-3"_s));
        inherit(rig, sample(file).toUtf8());
        rig.clock.advance(2s);
        QCOMPARE(rig.simulator.relays().toText(), u"1, 3");
        rig.clock.advance(7s);
        QCOMPARE(rig.simulator.relays().toText(), u"1, 3");
        rig.clock.advance(2s);
        QCOMPARE(rig.simulator.relays().toText(), u"3");
        QVERIFY(!QFile::exists(rig.folder.filePath(u"w.journal.json"_s)));
    }

    void afterARebootEveryDeadlineHasPassed()
    {
        Rig rig;
        VERIFY_OK(rig.run(u"on 1-3"_s));
        rig.clock.reboot();
        inherit(rig, journal());
        rig.runAutomation();
        rig.clock.advance(1s);
        QCOMPARE(rig.simulator.relays().toText(), u"3");
    }

    void aDamagedJournalRaisesAnAlarm()
    {
        Rig rig;
        inherit(rig, journal().first(60));
        VERIFY_CONTAINS(rig.station.status().latestAlarm.text, u"may have been left on");
    }

    void aRecoveredOffNeverSwitchesAnythingOn()
    {
        const Rig::Options whole{{u"kind"_s, u"13h"_s}};
        Rig rig(u"relay55"_s, whole);
        VERIFY_OK(rig.run(u"set 1-3"_s));
        rig.restart(whole);
        rig.control(u"power-cycle"_s);
        rig.clock.reboot();
        inherit(rig, journal());
        rig.runAutomation();
        rig.clock.advance(10s);
        QCOMPARE(rig.simulator.relays().toText(), u"none");
        QCOMPARE(rig.state().relaysWhere(&Channel::isKnown), rig.state().allRelays());
        QCOMPARE(rig.station.activities().list().size(), 0);
    }

    void aDueOffIsListedByItsRelaysName()
    {
        Rig rig;
        VERIFY_OK(rig.finish(rig.station.edit(
            edit::RenameChannel{u"bench"_s, ChannelId::relay(3), u"Pump"_s}, true)));
        rig.start(u"pulse 4 1500ms"_s);
        rig.clock.advance(1s);
        const QList<ActivityInfo> listed =
            rig.station.activities().list(rig.station.store().current().catalog());
        QCOMPARE(listed.value(listed.size() - 1).description, u"Pump off after its pulse");
    }

    void theJournalIsOnDiskBeforeTheOnIsSent()
    {
        Rig rig;
        rig.storeAs(rig.folder.filePath(u"w.json"_s));
        QByteArray stored;
        connect(
            &rig.simulator, &Simulator::outputChanged, this,
            [&] { stored = contentsOf(rig.folder.filePath(u"w.journal.json"_s)); },
            Qt::SingleShotConnection);
        VERIFY_OK(rig.run(u"pulse 4 1500ms"_s));
        VERIFY_CONTAINS(QString::fromUtf8(stored), u"\"reason\":\"pulse\",\"relays\":[4]");
    }

    void afterASuspendAnOffGoesAtOnceAndAnOnIsDropped()
    {
        Rig rig(u"relay55"_s, {{u"kind"_s, u"13h"_s}});
        VERIFY_OK(rig.run(u"set none"_s));
        const Reply pulse = rig.start(u"pulse 1 60500ms"_s);
        const Reply delay = rig.start(u"on 2 --after 30500ms"_s);
        rig.clock.advance(1s);
        rig.clock.suspend(1h);
        rig.clock.advance(200ms);
        QVERIFY(pulse.isFinished() && delay.isFinished());
        VERIFY_FAILS(delay.result(), 3, u"too late to switch on");
        QCOMPARE(rig.switches.join(u','), u"relay 1 on,relay 1 off");
        QVERIFY(!rig.events.join(u'|').contains(u"offline"));
    }

    void onlyItsOwnClientRenewsAHold()
    {
        Rig rig;
        LocalBackend stopped(rig.station, {.isInOtherProgram = true});
        LocalBackend living(rig.station, {.isInOtherProgram = true});
        stopped.execute(command::Hold{{{u"bench"_s, RelayMask::only(0)}}, 3s});
        living.execute(command::Hold{{{u"bench"_s, RelayMask::only(1)}}, 3s});
        for (int ping = 0; ping < 20; ++ping) {
            rig.clock.advance(500ms);
            living.renewLeases();
        }
        QCOMPARE(rig.switches.join(u','), u"relay 1 on,relay 2 on,relay 1 off");
    }

    void aLockSetWhileTheBoardIsAwayCancelsItsDelayedOnWhenItIsBack()
    {
        Rig rig(u"bv4111"_s);
        rig.connect();
        rig.start(u"on 1 --after 50s"_s);
        rig.clock.advance(1s);
        QVERIFY(rig.state().relay(0).boardTimer);
        rig.control(u"unplug"_s);
        QVERIFY(rig.waitFor(LinkState::Offline));
        rig.setPreferences(ChannelId::relay(0), {.locked = true});
        rig.control(u"replug"_s);
        rig.clock.advance(1min);
        QCOMPARE(rig.switches, QStringList());
    }

    void aHoldThatLapsesDoesNotTakeItsBoardOffline()
    {
        Rig rig;
        const Reply hold = rig.start(u"hold 1"_s);
        rig.clock.advance(1s);
        rig.clock.suspend(1min);
        VERIFY_FAILS(rig.finish(hold), 3, u"not renewed in time");
        QVERIFY(!rig.events.join(u'|').contains(u"offline"));
    }

    void aLockDoesNotBlockAnOffThatIsDueAndALaterCommandStrikesItOut()
    {
        Rig rig(u"relay55"_s, {{u"kind"_s, u"13h"_s}});
        VERIFY_OK(rig.run(u"set none"_s));
        rig.start(u"pulse 1,2 1500ms"_s);
        rig.clock.advance(500ms);
        rig.setPreferences(ChannelId::relay(0), {.locked = true});
        VERIFY_OK(rig.run(u"on 2"_s));
        rig.clock.advance(5s);
        QCOMPARE(rig.simulator.relays().toText(), u"2");
        VERIFY_FAILS(rig.run(u"pulse 1 1s"_s), 4, u"locked");
    }

    void anInterruptedOffIsNotAnsweredBeforeItHasGoneOut()
    {
        Rig rig;
        VERIFY_OK(rig.run(u"on 1"_s));
        rig.start(u"status"_s);
        const Reply off = rig.start(u"off 1"_s);
        rig.station.activities().stop([](const Activity &) { return true; }, Error::cancelled({}));
        std::ignore = rig.finish(off);
        QVERIFY(rig.simulator.relays().none());
    }

    void theLongestTimeOnFollowsAnEdit()
    {
        Rig rig;
        rig.setPreferences(ChannelId::relay(0), {.longestOn = 1h});
        VERIFY_OK(rig.run(u"on 1"_s));
        rig.clock.advance(8s);
        rig.setPreferences(ChannelId::relay(0), {.longestOn = 10s});
        rig.clock.advance(1900ms);
        QVERIFY(rig.simulator.relays().any());
        rig.clock.advance(200ms);
        QVERIFY(rig.simulator.relays().none());
    }

    void aStartUpActionWaitsForItsBoards()
    {
        for (const Millis away : {Millis(20s), Millis(40s)}) {
            Rig rig;
            rig.use({.onStart = u"on 1"_s});
            rig.control(u"unplug"_s);
            rig.runAutomation();
            rig.clock.advance(away);
            rig.control(u"replug"_s);
            rig.clock.advance(10s);
            QCOMPARE(rig.simulator.relays().any(), away < 30s);
            QCOMPARE(rig.station.status().latestAlarm.text.contains(u"within 30 s: Bench"),
                     away > 30s);
        }
    }
};

const bool timedOffs = registered<TimedOffs>();

} // namespace relaydeck::test

#include "timedoffs.moc"
