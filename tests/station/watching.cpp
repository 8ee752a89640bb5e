#include "app/sim/simulator.h"
#include "tests/support/rig.h"
#include "tests/support/suite.h"

namespace relaydeck::test {

/// Triggers that watch a board, conditions, and `wait-for`.
class Watching : public QObject
{
    Q_OBJECT

    struct Automated : Rig {
        explicit Automated(const QList<Rule> &rules, const QString &type = u"k8090"_s) : Rig(type)
        {
            use({.rules = rules});
            runAutomation();
            connect();
            clock.advance(1s);
        }

        Run lastRun() { return station.runLog().records().value(0).runs.value(0); }
        int timesOn(int relay) const
        {
            return static_cast<int>(switches.count(u"relay %1 on"_s.arg(relay)));
        }

        void after(const QString &line, Millis time = 1s)
        {
            control(line);
            clock.advance(time);
        }
    };

private slots:
    void aThresholdHasHysteresis()
    {
        Automated rig({{u"Full"_s, u"analog 1 above 5V hysteresis 1V"_s, u"pulse 1 100ms"_s}},
                      u"loxone-extension"_s);
        VERIFY_OK(rig.run(u"set none"_s));
        QString fired;
        for (const QString &volts : u"3 5.1 4.5 5.2 3.9 5.1"_s.split(u' ')) {
            rig.after(u"analog 1 "_s + volts, 2s);
            fired += QString::number(rig.timesOn(1));
        }
        QCOMPARE(fired, u"011112");
    }

    void aStateMustLastUnbrokenAndFiresOnce()
    {
        Automated rig({{u"Open"_s, u"input 8 on for 5s"_s, u"pulse 1 1s"_s}});
        rig.after(u"press 8"_s, 4s);
        rig.after(u"release 8"_s, 100ms);
        rig.after(u"press 8"_s, 4900ms);
        QCOMPARE(rig.timesOn(1), 0);
        rig.clock.advance(200ms);
        QCOMPARE(rig.timesOn(1), 1);
        rig.clock.advance(1min);
        QCOMPARE(rig.timesOn(1), 1);
    }

    void timeInWhichNobodySawTheStateDoesNotCount()
    {
        for (const bool sleeps : {false, true}) {
            Automated rig({{u"Long"_s, u"relay 8 on for 20s"_s, u"on 1"_s}});
            VERIFY_OK(rig.run(u"on 8"_s));
            if (sleeps) {
                rig.clock.suspend(1min);
            } else {
                rig.after(u"fault silence"_s, 15s);
                QVERIFY(!rig.state().isUsable());
                rig.after(u"fault silence off"_s, 0s);
            }
            rig.clock.advance(15s);
            QCOMPARE(rig.timesOn(1), 0);
            rig.clock.advance(15s);
            QCOMPARE(rig.timesOn(1), 1);
        }
    }

    void aBoardThatGoesOfflineFiresOncePerOutage()
    {
        Automated rig({{u"Lost"_s, u"offline Bench"_s, u"toggle Other/1"_s},
                       {u"Gone"_s, u"offline Bench for 1min"_s, u"toggle Other/2"_s}});
        const Simulator &other =
            *(*rig.add({.name = u"Other"_s, .type = u"k8090"_s, .port = simulatedPort}))
                 ->simulator();
        rig.clock.advance(1s);
        rig.after(u"unplug"_s, 50s);
        QCOMPARE(other.relays().toText(), u"1");
        rig.after(u"replug"_s, 20s);
        rig.after(u"unplug"_s, 50s);
        QCOMPARE(other.relays().toText(), u"none");
        rig.clock.advance(5min);
        QCOMPARE(other.relays().toText(), u"2");
    }

    void aFiringRunsOnlyIfEveryConditionIsSo()
    {
        Automated rig({{.name = u"Light"_s,
                        .when = u"input 8 on"_s,
                        .script = u"pulse 1 1s"_s,
                        .conditions = {u"relay 2 off"_s, u"between 22:00 and 06:00"_s}}});
        rig.clock.setTimeZone("UTC");
        const auto resultAt = [&rig](const QString &time) {
            rig.clock.setWallTime(u"2026-03-01T%1Z"_s.arg(time));
            rig.after(u"press 8"_s);
            rig.after(u"release 8"_s);
            return rig.lastRun().resultText();
        };
        QCOMPARE(resultAt(u"21:59:00"_s), u"skipped: The time was 21:59.");
        QCOMPARE(resultAt(u"06:00:00"_s), u"skipped: The time was 06:00.");
        QCOMPARE(resultAt(u"22:00:00"_s), u"done");
        QCOMPARE(resultAt(u"05:59:00"_s), u"done");
        VERIFY_OK(rig.run(u"on 2"_s));
        QCOMPARE(resultAt(u"23:00:00"_s), u"skipped: Relay 2 was on.");
        QCOMPARE(rig.timesOn(1), 2);
        QCOMPARE(rig.events.count(u"error 0 skipped rule"), 0);
    }

    void aConditionOnAStaleOrUnknownValueIsFalse()
    {
        Automated rig({{.name = u"Fill"_s,
                        .when = u"every 10s"_s,
                        .script = u"wait 1s"_s,
                        .conditions = {u"relay 1 off"_s}}});
        rig.clock.advance(10s);
        QCOMPARE(rig.lastRun().result, Run::Result::Done);
        rig.after(u"unplug"_s, 10s);
        QCOMPARE(rig.lastRun().resultText(), u"skipped: The value of Relay 1 was stale.");

        Automated blind(rig.station.store().current().automation().rules, u"loxone-relay"_s);
        blind.clock.advance(10s);
        QCOMPARE(blind.lastRun().resultText(), u"skipped: The value of Relay 1 was not known.");
    }

    void waitForGoesOnAtOnceOrWhenItIsSo()
    {
        Automated rig({});
        const Instant start = rig.clock.now();
        VERIFY_OK(rig.runScript(u"wait-for relay 1 off\nwait-for online Bench --timeout 1s"_s));
        QVERIFY(rig.clock.now() - start < 100ms);

        const Reply script = rig.startScript(u"wait-for input 8 on\non 1"_s);
        rig.clock.advance(10min);
        QVERIFY(!script.isFinished());
        rig.control(u"press 8"_s);
        VERIFY_OK(rig.finish(script));
        QCOMPARE(rig.timesOn(1), 1);
    }

    void aStaleValueDoesNotEndAWait()
    {
        Automated rig({});
        const Reply script = rig.startScript(u"wait 5s\nwait-for relay 1 off --timeout 10s"_s);
        rig.after(u"unplug"_s);
        VERIFY_FAILS(rig.finish(script), 3, u"Bench is offline");
    }

    void aTimeOutFailsTheRuleAndSendsItsOff()
    {
        Automated rig({{u"Cycle"_s, u"input 8 on"_s,
                        u"repeat 3\non 1\nwait-for input 2 on --timeout 30s\noff 1\nend"_s}});
        rig.after(u"press 8"_s, 29s);
        QVERIFY(rig.simulator.relays().has(0));
        rig.clock.advance(2s);
        QVERIFY(!rig.simulator.relays().has(0));
        VERIFY_CONTAINS(rig.lastRun().resultText(),
                        u"failed: line 3: \"input 2 on\" did not come within 30 s.");
        VERIFY_CONTAINS(rig.lastRun().reason, u"round 1 of 3");
    }
};

const bool watching = registered<Watching>();

} // namespace relaydeck::test

#include "watching.moc"
