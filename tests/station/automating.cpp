#include "app/boards/registry.h"
#include "app/link/link.h"
#include "app/sim/simulator.h"
#include "app/workspace/scenes.h"
#include "tests/support/rig.h"
#include "tests/support/suite.h"

#include <QRandomGenerator>
#include <QSignalSpy>

namespace relaydeck::test {

class Automating : public QObject
{
    Q_OBJECT

    static void interlock(Rig &rig)
    {
        rig.use({.interlocks = {{u"Blind"_s, u"Bench/3,4"_s, 500ms}}});
    }

    /// Lets time pass until a hold restarts the K8090's timer.
    static bool awaitRenewal(Rig &rig)
    {
        rig.takeSent();
        return rig.clock.advanceUntil([&rig] { return rig.takeSent().contains(u"04 41 01"); });
    }

private slots:
    void aPartnerGoesOffThenTheDeadTimePasses()
    {
        Rig rig;
        interlock(rig);
        const Instant start = rig.clock.now();
        VERIFY_OK(rig.run(u"on 3"_s));
        QVERIFY(rig.clock.now() - start >= 500ms);
        const Reply down = rig.start(u"pulse 4 2s"_s);
        rig.clock.advance(490ms);
        QCOMPARE(rig.switches.join(u','), u"relay 3 on,relay 3 off");
        VERIFY_OK(rig.finish(down));
        QCOMPARE(rig.switches.last(), u"relay 4 on");
        VERIFY_FAILS(rig.run(u"on 3,4"_s), 4, u"only one");
        VERIFY_FAILS(rig.run(u"send 04 11 04 00 00 --yes"_s), 4, u"interlock");
    }

    void anOnThatWaitsIsBeatenByAnOff()
    {
        Rig rig;
        interlock(rig);
        for (const QString &off : {u"off 3"_s, u"all-off"_s}) {
            VERIFY_OK(rig.run(u"on 4"_s));
            rig.start(u"on 3"_s);
            rig.clock.advance(100ms);
            VERIFY_OK(rig.run(off));
            rig.clock.advance(2s);
        }
        QVERIFY(!rig.switches.contains(u"relay 3 on"));
    }

    void aDelayedOnIsCheckedWhenDue()
    {
        Rig rig(u"bv4111"_s);
        interlock(rig);
        const Reply later = rig.start(u"on 4 --after 10s"_s);
        VERIFY_OK(rig.run(u"on 3"_s));
        VERIFY_OK(rig.finish(later));
        QCOMPARE(rig.switches.join(u','), u"relay 3 on,relay 3 off,relay 4 on");
    }

    void aButtonThatBreaksAnInterlockIsUndone()
    {
        Rig rig;
        interlock(rig);
        const QSignalSpy alarms(&rig.station, &Station::alarm);
        VERIFY_OK(rig.run(u"on 3"_s));
        rig.control(u"press 4"_s);
        rig.clock.advance(100ms);
        QCOMPARE(rig.simulator.relays().toText(), u"3");
        QCOMPARE(alarms.count(), 1);
        QVERIFY(rig.events.indexOf(u"relay 4 on button")
                < rig.events.indexOf(u"error 0 failed interlock"));
    }

    void noCommandEverHasTwoOfAGroupOn_data()
    {
        QTest::addColumn<QString>("type");
        for (const BoardType &type : wiredBoardTypes())
            QTest::newRow(qPrintable(type.id)) << type.id;
    }
    void noCommandEverHasTwoOfAGroupOn()
    {
        QFETCH(QString, type);
        Rig rig(type);
        Simulator &other =
            *(*rig.add({.name = u"Other"_s, .type = u"k8090"_s, .port = simulatedPort}))
                 ->simulator();
        rig.use({.interlocks = {{u"Group"_s, u"Bench/3,4,Other/1"_s, 100ms}}});
        int worst = 0;
        int onEdges = 0;
        for (Simulator *simulator : {&rig.simulator, &other}) {
            connect(simulator, &Simulator::outputChanged, this, [&](const QString &change) {
                worst = std::max(worst, (rig.simulator.relays() & RelayMask(0x0C)).count()
                                            + (other.relays() & RelayMask(1)).count());
                onEdges += change.endsWith(u" on") ? 1 : 0;
            });
        }
        const QStringList commands =
            u"on %1|on %1|off %1|toggle %1|set %1|pulse %1 1s|pulse %1 300ms|on %1 --after 400ms|all-off"_s
                .split(u'|');
        const QStringList relays = u"Bench/3|Bench/4|Other/1|Bench/2-3|Bench/3,4"_s.split(u'|');
        const QStringList faults =
            u"fault lost-reply|fault lost-request|fault late-reply|fault silence|unplug|power-cycle"_s
                .split(u'|');
        QRandomGenerator random(6);
        const auto any = [&random](const QStringList &list) {
            return list.at(random.bounded(list.size()));
        };
        // Commands come about as fast as the board can take them.
        rig.connect();
        const Instant start = rig.clock.now();
        VERIFY_OK(rig.run(u"set Bench/1"_s));
        const int longestPause =
            std::max(600, 4 * static_cast<int>((rig.clock.now() - start) / 1ms));
        QList<Reply> replies;
        for (int step = 0; step < 600; ++step) {
            Simulator &victim = random.bounded(2) == 0 ? rig.simulator : other;
            const QStringList lines = random.bounded(12) == 0 ? QStringList{any(faults)}
                                      : random.bounded(3) == 0
                                          ? QStringList{u"fault silence off"_s, u"replug"_s}
                                          : QStringList();
            for (const QString &line : lines)
                VERIFY_OK(victim.control(line));
            replies.append(rig.start(any(commands).replace(u"%1"_s, any(relays))));
            rig.clock.advance(Millis(random.bounded(longestPause)));
            QVERIFY2(worst <= 1, qPrintable(u"step %1: %2"_s.arg(step).arg(
                                     rig.events.mid(rig.events.size() - 12).join(u'|'))));
        }
        rig.clock.advance(1min);
        QVERIFY2(onEdges > 50, qPrintable(QString::number(onEdges)));
        QVERIFY(std::all_of(replies.begin(), replies.end(), std::mem_fn(&Reply::isFinished)));
    }

    void aHoldLastsUntilAnyOffOrLoss()
    {
        Rig rig;
        for (const QString &ending : {u"press 1"_s, u"unplug"_s}) {
            const Reply hold = rig.start(u"hold 1 --timeout 2s"_s);
            rig.clock.advance(1min);
            QVERIFY(awaitRenewal(rig));
            rig.clock.advance(300ms); // Halfway to the next one.
            QVERIFY(!hold.isFinished() && rig.simulator.relays().any());
            rig.control(ending);
            rig.control(u"replug"_s);
            rig.clock.advance(5s);
            QVERIFY(hold.isFinished() && rig.simulator.relays().none());
        }
        QCOMPARE(rig.switches.size(), 4);
        VERIFY_FAILS(Rig(u"relay55"_s).run(u"hold 1"_s), 4, u"cannot hold");
    }

    void aRenewalThatCrossesAButtonsOffIsUndone()
    {
        Rig rig;
        const Reply hold = rig.start(u"hold 1 --timeout 3s"_s);
        rig.clock.advance(500ms);
        QVERIFY(awaitRenewal(rig));
        rig.clock.advance(999ms); // The next one leaves before the board's report arrives.
        rig.control(u"press 1"_s);
        rig.clock.advance(50ms);
        QCOMPARE(rig.switches.join(u','), u"relay 1 on,relay 1 off,relay 1 on,relay 1 off");
        rig.clock.advance(5s);
        QVERIFY(hold.isFinished());
        QCOMPARE(rig.switches.size(), 4);
    }

    void aLockYieldsOnlyToAllOffAndALimitSwitchesOff()
    {
        Rig rig;
        VERIFY_OK(rig.run(u"on 1"_s));
        rig.setPreferences(ChannelId::relay(0), {.locked = true});
        rig.setPreferences(ChannelId::relay(1), {.longestOn = 10s});
        VERIFY_FAILS(rig.run(u"set 2"_s), 4, u"locked");
        VERIFY_FAILS(rig.run(u"do factory-reset --yes"_s), 4, u"locked");
        VERIFY_OK(rig.runScript(u"on 2\nwait 6s\non 2\nwait 5s"_s));
        QCOMPARE(rig.simulator.relays().toText(), u"1");
        VERIFY_OK(rig.run(u"all-off"_s));
        QVERIFY(rig.simulator.relays().none());
    }

    void aScenesOffsGoBeforeItsOnsAcrossBoards()
    {
        Rig rig;
        Device *other = *rig.add({.name = u"Other"_s, .type = u"relay55"_s, .port = simulatedPort});
        VERIFY_OK(rig.run(u"set Bench/1,2,Other/none"_s));
        rig.use({.scenes = {*sceneOf(u"Day"_s, presentOutputsOf({&rig.device(), other}),
                                     rig.station.store().current().catalog())}});
        VERIFY_OK(rig.run(u"set Bench/none,Other/5"_s));
        connect(other->simulator(), &Simulator::outputChanged, this,
                [&rig](const QString &change) { rig.switches.append(change); });
        rig.switches.clear();
        rig.takeSent();
        VERIFY_OK(rig.run(u"scene apply day"_s));
        QCOMPARE(rig.switches.join(u','), u"relay 5 off,relay 1 on,relay 2 on");
        QCOMPARE(rig.takeSent(), u"04 11 03 00 00 E8 0F");
    }

    void waitsDoNotDrift()
    {
        Rig rig;
        rig.connect();
        const Instant start = rig.clock.now();
        VERIFY_OK(rig.runScript(u"repeat 100\non 1\nwait 200ms\noff 1\nwait 100ms\nend"_s));
        QCOMPARE(rig.clock.now() - start, 30s + 4ms);
    }

    void aButtonDrivesAnotherBoardButConnectingDoesNot()
    {
        Rig rig;
        Device *plant = *rig.add({.name = u"Plant"_s,
                                  .type = u"loxone-relay"_s,
                                  .port = simulatedPort,
                                  .assumption = Assumption::AllOff});
        rig.use({.rules = {{u"Button"_s, u"input Bench/2 on"_s, u"toggle Plant/1"_s},
                           {u"Follow"_s, u"relay Bench/7 on"_s, u"on Plant/7"_s}}});
        rig.control(u"press 7"_s);
        rig.clock.advance(1s);
        rig.runAutomation();
        rig.clock.advance(2s);
        for (const bool paused : {false, true}) {
            VERIFY_OK(rig.edit(edit::PauseRules{paused}));
            rig.control(u"press 2"_s);
            rig.control(u"release 2"_s);
            rig.clock.advance(1s);
            QCOMPARE(plant->simulator()->relays().toText(), u"1");
        }
    }

    void rulesThatFeedEachOtherAreStopped()
    {
        Rig rig;
        rig.use({.rules = {{u"A"_s, u"relay 1 on"_s, u"off 1"_s},
                           {u"B"_s, u"relay 1 off"_s, u"on 1"_s}}});
        const QSignalSpy alarms(&rig.station, &Station::alarm);
        rig.runAutomation();
        VERIFY_OK(rig.run(u"on 1"_s));
        rig.clock.advance(5s);
        QVERIFY(rig.switches.size() <= 11);
        QCOMPARE(alarms.count(), 1);
    }

    void aRuleShowsTheTimeLeftOfAPulseThatTheBoardTimes()
    {
        Rig rig;
        rig.use({.rules = {{u"Stairs"_s, u"input 8 on"_s, u"pulse 1 1min"_s, true,
                            Rule::Again::Restart}}});
        rig.runAutomation();
        rig.connect();
        for (int press = 0; press < 2; ++press) {
            rig.control(u"press 8"_s);
            rig.control(u"release 8"_s);
            rig.clock.advance(20500ms);
            QCOMPARE(rig.station.activities().list().value(0).progressText(rig.clock.now()),
                     u"line 1, 40 s left");
        }
    }

    void aRuleFiredAgainDoesAsItIsTold_data()
    {
        QTest::addColumn<Rule::Again>("again");
        QTest::addColumn<int>("runs");
        QTest::addColumn<int>("lastOff");
        QTest::newRow("queue") << Rule::Again::Queue << 3 << 30;
        QTest::newRow("restart") << Rule::Again::Restart << 1 << 14;
        QTest::newRow("ignore") << Rule::Again::Ignore << 1 << 10;
    }

    void aRuleFiredAgainDoesAsItIsTold()
    {
        QFETCH(Rule::Again, again);
        QFETCH(int, runs);
        QFETCH(int, lastOff);
        for (const QString &script : {u"on 1\nwait 10s\noff 1"_s, u"pulse 1 10200ms"_s}) {
            Rig rig;
            rig.use({.rules = {{u"Stairs"_s, u"input 8 on"_s, script, true, again}}});
            rig.runAutomation();
            rig.connect();
            const Instant start = rig.clock.now();
            for (int press = 0; press < 3; ++press) {
                rig.control(u"press 8"_s);
                rig.control(u"release 8"_s);
                rig.clock.advance(2s);
            }
            QVERIFY(
                rig.clock.advanceUntil([&] { return rig.switches.count(u"relay 1 off") == runs; }));
            QCOMPARE((rig.clock.now() - start) / 1s, lastOff);
            rig.clock.advance(1min);
            QCOMPARE(rig.switches.count(u"relay 1 on"), runs);
        }
    }

    void anEventNamesTheRuleBehindIt()
    {
        Rig rig;
        rig.use({.rules = {{u"Light"_s, u"input 1 on"_s, u"on 5"_s},
                           {u"Fan"_s, u"input 1 on"_s, u"on 6"_s}}});
        rig.runAutomation();
        rig.connect();
        QStringList authors;
        connect(&rig.boardSet, &BoardSet::happened, this, [&authors](const Event &event) {
            if (event.cause == Cause::Rule)
                authors.append(event.subject() + u' ' + event.explanation());
        });
        rig.control(u"press 1"_s);
        rig.clock.advance(1s);
        QCOMPARE(authors.join(u", "), u"Relay 5 rule \"Light\", Relay 6 rule \"Fan\"");
    }

    void startUpAndQuitActionsRunOnceEach()
    {
        Rig rig;
        rig.use({.onStart = u"on 1"_s, .onQuit = u"set 2"_s});
        rig.runAutomation();
        rig.clock.advance(1s);
        rig.control(u"unplug"_s);
        rig.control(u"replug"_s);
        rig.clock.advance(5s);
        VERIFY_OK(rig.finish(rig.station.shutDown(true)));
        QCOMPARE(rig.switches.join(u','), u"relay 1 on,relay 1 off,relay 2 on");
    }

    void rulesFireOnTheClockAndOnConnectionAndAFailureIsAnAlarm()
    {
        Rig rig;
        const QString soon = rig.clock.wallTime().toLocalTime().addSecs(120).toString(u"HH:mm");
        rig.use({.rules = {{u"Back"_s, u"online Bench"_s, u"on 1"_s},
                           {u"Noon"_s, u"at "_s + soon, u"on 5\non 2"_s},
                           {u"Later"_s, u"at "_s + soon, u"on 3"_s},
                           {u"Idle"_s, u"online Bench"_s, u"on 4"_s, false}}});
        rig.setPreferences(ChannelId::relay(1), {.locked = true});
        rig.runAutomation();
        rig.clock.advance(100s);
        QCOMPARE(rig.simulator.relays().toText(), u"1");
        rig.clock.advance(30s);
        QCOMPARE(rig.simulator.relays().toText(), u"1, 3");
        VERIFY_CONTAINS(rig.station.status().latestAlarm.text, u"Rule \"Noon\" failed. line 2");
    }

    void anOffThatCrossesARenewalEndsTheHold()
    {
        Rig rig;
        rig.connect();
        const Reply hold = rig.start(u"hold 1"_s);
        rig.clock.advance(100ms);
        rig.takeSent();
        // The button is pressed just before the renewal arrives, and reported just after.
        connect(
            &rig.device().link(), &Link::traffic, &rig.boardSet,
            [&rig] { std::ignore = rig.simulator.control(u"press 1"_s); },
            Qt::SingleShotConnection);
        VERIFY_OK(rig.finish(hold));
        rig.clock.advance(500ms);
        QVERIFY(rig.simulator.relays().none());
    }
};

const bool automating = registered<Automating>();

} // namespace relaydeck::test

#include "automating.moc"
