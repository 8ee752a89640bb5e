#include "app/backend/localbackend.h"
#include "app/sim/simulator.h"
#include "app/workspace/workspacefile.h"
#include "tests/support/files.h"
#include "tests/support/rig.h"
#include "tests/support/suite.h"

namespace relaydeck::test {

/// Summer time, a clock that is set, a suspend and a restart neither double a firing nor run an old
/// one.
class Schedules : public QObject
{
    Q_OBJECT

    /// A station in Berlin with one rule that switches nothing, so that days pass quickly.
    struct Bench {
        Bench(const QString &when, const QString &time)
        {
            clock.setTimeZone("Europe/Berlin");
            clock.setWallTime(time);
            std::ignore = writeWorkspace(
                path, WorkspaceConfig{.automation = {.rules = {{u"Water"_s, when, u"wait 1s"_s}},
                                                     .location = Location{52.5, 13.4}}}
                          .toJson());
            start();
        }

        /// In place of the station that runs, as after a crash.
        void start()
        {
            station.reset();
            station = std::make_unique<Station>(clock);
            std::ignore = station->open(path);
            connect(&station->runLog(), &RunLog::changed, station.get(),
                    [this](const RunRecord &record) {
                        const Run run = record.runs.first();
                        if (run.result != Run::Result::Done)
                            runs.append(
                                run.result == Run::Result::Running
                                    ? run.start.toTimeZone(clock.timeZone()).toString(u"dd HH:mm")
                                    : keyOf(run.result));
                    });
            station->startAutomation(station->attach({}), false);
        }

        /// What has begun, or has been skipped, while so much time passes.
        QString after(Millis time)
        {
            clock.advance(time);
            return std::exchange(runs, {}).join(u", ");
        }

        QTemporaryDir folder;
        QString path = folder.filePath(u"w.json"_s);
        ManualClock clock{Instant(24h), ManualClock::Io::None};
        QStringList runs;
        std::unique_ptr<Station> station;
    };

private slots:
    void aTimeThatSummerTimeSkipsComesAsTheClocksJump()
    {
        QCOMPARE(Bench(u"at 02:30"_s, u"2026-03-29T01:00:00+01:00"_s).after(26h),
                 u"29 03:00, 30 02:30");
    }

    void aTimeThatComesTwiceFiresOnce()
    {
        QCOMPARE(Bench(u"at 02:30 sun"_s, u"2026-10-25T02:00:00+02:00"_s).after(26h), u"25 02:30");
        QCOMPARE(Bench(u"at 02:30 mon,tue"_s, u"2026-10-25T02:00:00+02:00"_s).after(3h), u"");
        // Started in the repeated hour.
        QCOMPARE(Bench(u"at 02:30"_s, u"2026-10-25T02:20:00+01:00"_s).after(1h), u"");
    }

    void anIntervalKeepsItsLengthThroughSummerTimeAndARestart()
    {
        Bench bench(u"every 30min"_s, u"2026-10-25T02:10:00+02:00"_s);
        QCOMPARE(bench.after(1h), u"25 02:30, 25 02:00");
        bench.start();
        QCOMPARE(bench.after(1h), u"25 02:30, 25 03:00");
    }

    void aClockThatIsSetBackDoesNotFireAgainEvenAfterARestart()
    {
        Bench bench(u"at 06:30"_s, u"2026-06-01T06:29:00+02:00"_s);
        QCOMPARE(bench.after(2min), u"01 06:30");
        for (const bool restarts : {false, true}) {
            bench.clock.setWallTime(u"2026-06-01T06:25:00+02:00"_s);
            if (restarts)
                bench.start();
            QCOMPARE(bench.after(10min), u"");
        }
        QCOMPARE(bench.after(24h), u"02 06:30");
    }

    void aClockThatIsSetForwardRunsNoOldFiring()
    {
        Bench bench(u"every 15min"_s, u"2026-06-01T06:20:00+02:00"_s);
        QCOMPARE(bench.after(1min), u"");
        bench.clock.setWallTime(u"2026-06-03T09:05:00+02:00"_s);
        QCOMPARE(bench.after(11min), u"skipped, 03 09:15");
    }

    void aFiringThatWasSleptThroughIsSkippedWithItsReason()
    {
        Bench bench(u"at 06:30"_s, u"2026-06-01T01:00:00+02:00"_s);
        bench.clock.advance(1min);
        bench.clock.suspend(8h);
        QCOMPARE(bench.after(22h), u"skipped, 02 06:30");
        VERIFY_CONTAINS(bench.station->runLog().records().first().runs.last().reason, u"slept");
    }

    void aRestartNeitherRepeatsAFiringNorCatchesUp()
    {
        Bench bench(u"at 06:30"_s, u"2026-06-01T06:29:59+02:00"_s);
        QCOMPARE(bench.after(1001ms), u"01 06:30");
        bench.start();
        QCOMPARE(bench.after(1h), u"");
        bench.station.reset();
        bench.clock.advance(23h);
        bench.start();
        QCOMPARE(bench.after(1h), u"");
    }

    void aRuleFollowsTheSunOfItsLocation()
    {
        Bench bench(u"at sunset -30min"_s, u"2026-06-21T12:00:00+02:00"_s);
        QCOMPARE(bench.after(12h), u"21 21:03");
        VERIFY_OK(bench.station->store().apply(edit::SetLocation{Location{69.65, 18.96}}));
        QCOMPARE(bench.after(24h), u"");
        VERIFY_OK(bench.station->store().apply(edit::SetLocation()));
        QCOMPARE(bench.station->status().brokenRules.size(), 1);
    }

    void theLatestRunsOfVersion1AreReadAndFollowARename()
    {
        Bench bench(u"at 06:30"_s, u"2026-03-02T07:00:00+01:00"_s);
        const QString path = bench.folder.filePath(u"w.runs.json"_s);
        bench.station.reset();
        put(path, sample(u"runs-1.json"_s).toUtf8());
        bench.start();
        bench.clock.advance(1s);
        VERIFY_OK(bench.station->store().apply(
            edit::Put<Rule>{u"Water"_s, {u"Lawn"_s, u"at 06:30"_s, u"wait 1s"_s}}));
        bench.clock.advance(1min);
        bench.start();
        bench.clock.advance(1s);
        const RunRecord record = bench.station->runLog().records().value(0);
        QCOMPARE(record.name, u"Lawn");
        QCOMPARE(record.runs.size(), 3);
        QCOMPARE(record.runs[0].resultText(), u"skipped: Rain was on.");
        QCOMPARE(record.runs[1].resultText(), u"test, done in 10 min");
        QCOMPARE(record.runs[2].result, Run::Result::Unknown);

        bench.station.reset();
        put(path, "{\"version\": 1, \"rul");
        bench.runs.clear();
        bench.start();
        QCOMPARE(bench.after(24h), u"03 06:30");
    }
};

const bool schedules = registered<Schedules>();

} // namespace relaydeck::test

#include "schedules.moc"
