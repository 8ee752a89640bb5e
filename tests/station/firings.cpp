#include "tests/station/heatedroom.h"
#include "tests/support/files.h"
#include "tests/support/suite.h"

namespace relaydeck::test {

/// What becomes of a rule's firing, and what its list of runs says of it.
class Firings : public QObject
{
    Q_OBJECT

    static void press(Site &site, Millis rest = 500ms)
    {
        site.tell(u"A"_s, u"press 8"_s, 50ms);
        site.tell(u"A"_s, u"release 8"_s, rest);
    }
    static Rule onPress(const QString &script, const QStringList &conditions = {},
                        Rule::Again again = Rule::Again::Queue)
    {
        return {u"Light"_s, u"input A/8 on"_s, script, true, again, true, conditions};
    }
    static qsizetype ons(const Site &site) { return site.edgesOf(u"A"_s, 1).count(u"on"); }
    /// The newest first.
    static QString resultsOf(Site &site, const QString &name = u"Light"_s)
    {
        QStringList results;
        const Result<QList<RunRecord>> records = site.ask(request::ReadRuns());
        for (const RunRecord &record : *records) {
            for (const Run &run : record.name == name ? record.runs : QList<Run>())
                results.append(keyOf(run.result));
        }
        return results.join(u' ');
    }

private slots:
    void aRuleOfTheSunFollowsANewLocationAtOnce()
    {
        Site site;
        site.clock.setWallTime(u"2026-03-20T17:00:00Z"_s);
        VERIFY_OK(site.edit(edit::SetLocation{Location{0, 0}}));
        VERIFY_OK(site.add({u"Dusk"_s, u"at sunset"_s, u"on 1"_s}));
        site.clock.advance(1s);
        VERIFY_OK(site.edit(edit::SetLocation{Location{0, 17}})); // Sunset is at 17:03 there.
        site.clock.advance(5min);
        QCOMPARE(site.relaysOf(u"A"_s), u"1");
    }

    void aNewTimeReplacesTheOldOne()
    {
        Site site;
        VERIFY_OK(site.add({u"Light"_s, u"at 12:01"_s, u"toggle 1"_s}));
        site.clock.advance(1s);
        VERIFY_OK(
            site.edit(edit::Put<Rule>{u"Light"_s, {u"Light"_s, u"at 12:02"_s, u"toggle 1"_s}}));
        site.clock.advance(90s);
        QCOMPARE(ons(site), 0);
        site.clock.advance(30s);
        QCOMPARE(ons(site), 1);
    }

    void aFiringRunsIfItIsUnderAMinuteLate_data()
    {
        QTest::addColumn<int>("late");
        QTest::addColumn<QString>("results");
        QTest::newRow("55 s") << 55 << "done";
        QTest::newRow("65 s") << 65 << "skipped";
    }
    void aFiringRunsIfItIsUnderAMinuteLate()
    {
        QFETCH(int, late);
        Site site;
        site.clock.setWallTime(u"2026-03-02T11:59:00Z"_s);
        VERIFY_OK(site.add({u"Light"_s, u"at 12:00"_s, u"on 1"_s}));
        site.clock.advance(1s);
        site.clock.suspend(59s + 1s * late);
        site.clock.advance(5s);
        QTEST(resultsOf(site), "results");
    }

    void ofSeveralFiringsThatWereSleptThroughTheLastRunsIfItIsFresh()
    {
        Site site;
        site.clock.setWallTime(u"2026-03-02T12:01:00Z"_s);
        VERIFY_OK(site.add({u"Light"_s, u"every 10min"_s, u"on 1"_s}));
        site.clock.advance(1s);
        site.clock.suspend(29min + 10s);
        site.clock.advance(15s);
        QCOMPARE(resultsOf(site), u"done");
    }

    void aHundredFiringsWaitAndNoMore()
    {
        Site site;
        VERIFY_OK(site.add(onPress(u"wait-for relay 2 on\ntoggle 1"_s)));
        for (int count = 0; count < 103; ++count)
            press(site, 50ms);
        VERIFY_CONTAINS(site.lastRunOf(u"Light"_s), u"100 firings were already waiting");
        VERIFY_OK(site.run(u"on 2"_s));
        site.clock.advance(30s);
        QCOMPARE(site.edgesOf(u"A"_s, 1).split(u' ').size(), 101);
    }

    void aFiringThatWaitsIsDropped_data()
    {
        QTest::addColumn<QString>("cause");
        for (const char *cause : {"a pause", "a suspend", "a condition that has become false"})
            QTest::newRow(cause) << cause;
    }
    void aFiringThatWaitsIsDropped()
    {
        QFETCH(QString, cause);
        Site site;
        VERIFY_OK(site.add(onPress(u"on 1\nwait 5s\noff 1"_s, {u"relay 2 off"_s})));
        press(site);
        press(site);
        if (cause == u"a pause") {
            VERIFY_OK(site.edit(edit::PauseRules{true}));
            VERIFY_OK(site.edit(edit::PauseRules{false}));
        } else if (cause == u"a suspend") {
            site.clock.suspend(1h);
        } else {
            VERIFY_OK(site.run(u"on 2"_s));
        }
        site.clock.advance(15s);
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on off");
        VERIFY_CONTAINS(site.lastRunOf(u"Light"_s), u"skipped");
    }

    void aFiringWhoseConditionIsFalseRestartsNoWait()
    {
        Site site;
        VERIFY_OK(site.add(
            onPress(u"on 1\nwait 10s\noff 1"_s, {u"relay 2 off"_s}, Rule::Again::Restart)));
        press(site, 5s);
        VERIFY_OK(site.run(u"on 2"_s));
        press(site, 6s);
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on off");
    }

    void anEditOfTheConditionsAloneCounts()
    {
        Site site;
        VERIFY_OK(site.add(onPress(u"on 1"_s)));
        VERIFY_OK(site.edit(edit::Put<Rule>{u"Light"_s, onPress(u"on 1"_s, {u"relay 2 on"_s})}));
        press(site);
        QCOMPARE(site.lastRunOf(u"Light"_s), u"skipped: Relay 2 was off.");
    }

    void aConditionAsksForTheStateOfALinkOrAGauge_data()
    {
        QTest::addColumn<QString>("condition");
        QTest::addColumn<QString>("edges");
        QTest::newRow("online") << "online S" << "on|on";
        QTest::newRow("offline") << "offline S" << "|on";
        QTest::newRow("above") << "analog Air above 9.9°C" << "on|on";
        QTest::newRow("within a hysteresis") << "analog Air above 10.1°C" << "|";
        QTest::newRow("a stale input") << "input Window off" << "on|on";
    }
    void aConditionAsksForTheStateOfALinkOrAGauge()
    {
        QFETCH(QString, condition);
        HeatedRoom room(10);
        VERIFY_OK(room.add(onPress(u"toggle Heater"_s, {condition})));
        press(room);
        const QString first = room.heater();
        room.tell(u"S"_s, u"unplug"_s, 2s);
        press(room);
        QTEST(QString(first + u'|' + room.heater()), "edges");
    }

    void aConditionsTimeCountsFromTheLastChangeAlsoThroughARestart()
    {
        Site site;
        VERIFY_OK(site.add(onPress(u"on 1"_s, {u"relay 2 on for 1min"_s})));
        site.clock.advance(20s);
        VERIFY_OK(site.run(u"on 2"_s));
        site.clock.advance(30s);
        site.restart();
        site.clock.advance(24s);
        press(site, 10s);
        VERIFY_CONTAINS(site.lastRunOf(u"Light"_s),
                        u"skipped: Relay 2 was known to be on for only");
        press(site);
        QCOMPARE(ons(site), 1);
    }

    void aConditionOfTheSunKnowsTheLocation()
    {
        Site site;
        VERIFY_OK(site.edit(edit::SetLocation{Location{0, 0}}));
        VERIFY_OK(site.add(onPress(u"on 1"_s, {u"between sunset and sunrise"_s})));
        press(site);
        QCOMPARE(ons(site), 0);
        site.clock.setWallTime(u"2026-03-02T22:00:00Z"_s);
        press(site);
        QCOMPARE(ons(site), 1);
    }

    void eachGapInAConditionsValueIsOneAlarm()
    {
        HeatedRoom room(10);
        VERIFY_OK(room.add(onPress(u"on Heater"_s, {u"analog Air below 5°C"_s})));
        for (const int gaps : {1, 2}) {
            room.tell(u"S"_s, u"fault sensor-failure"_s, 3s);
            press(room);
            press(room);
            QCOMPARE(room.alarms.filter(u"cannot check its condition"_s).size(), gaps);
            room.tell(u"S"_s, u"fault sensor-failure off"_s, 3s);
        }
    }

    void aRuleThatWasStoppedAsALoopRestsUntilItIsChanged()
    {
        Site site;
        VERIFY_OK(site.add({u"Light"_s, u"relay 1 changes"_s, u"toggle 1"_s}));
        VERIFY_OK(site.run(u"on 1"_s));
        site.clock.advance(5s);
        QCOMPARE(site.serve().status().brokenRules.size(), 1);
        VERIFY_CONTAINS(site.lastRunOf(u"Light"_s), u"triggering each other");
        const qsizetype edges = site.edgesOf(u"A"_s, 1).count(u'o');
        VERIFY_OK(site.run(u"toggle 1"_s));
        site.clock.advance(5s);
        QCOMPARE(site.edgesOf(u"A"_s, 1).count(u'o'), edges + 1);

        VERIFY_OK(
            site.edit(edit::Put<Rule>{u"Light"_s, {u"Light"_s, u"relay 2 on"_s, u"toggle 1"_s}}));
        VERIFY_OK(site.run(u"on 2"_s));
        site.clock.advance(1s);
        QCOMPARE(site.edgesOf(u"A"_s, 1).count(u'o'), edges + 2);
        QCOMPARE(site.serve().status().brokenRules.size(), 0);
    }

    void theLastFiveRunsAreKeptAndNoSkippedOnePushesTheRunningOneOut()
    {
        Site site;
        VERIFY_OK(site.add(onPress(u"wait 10s"_s, {}, Rule::Again::Ignore)));
        for (int count = 0; count < 8; ++count)
            press(site);
        QCOMPARE(resultsOf(site), u"skipped skipped skipped skipped running");
        site.clock.advance(10s);
        press(site);
        QCOMPARE(resultsOf(site), u"running skipped skipped skipped skipped");
    }

    void theRunsOutliveAKillHalfAMinuteLater()
    {
        Site site;
        VERIFY_OK(site.add(onPress(u"on 1\nwait 2s"_s)));
        press(site, 3s);
        press(site);
        VERIFY_OK(site.ask(request::Stop{site.activity(u"Light"_s)}));
        QCOMPARE(site.alarms, QStringList());
        VERIFY_OK(site.edit(edit::SetLocked{{{u"a"_s, RelayMask::only(1)}}}));
        VERIFY_OK(site.edit(edit::Put<Rule>{u"Light"_s, onPress(u"on 2"_s)}));
        press(site, 31s);
        const QList<Run> before = site.station().runLog().runsOf(u"Light"_s);
        site.restart();
        QCOMPARE(resultsOf(site), u"failed stopped done");
        QCOMPARE(site.station().runLog().runsOf(u"Light"_s), before);
    }

    void aRuleThatTakesARemovedOnesNameHasNoneOfItsRuns()
    {
        Site site;
        VERIFY_OK(site.add(onPress(u"on 1"_s)));
        press(site, 2s);
        VERIFY_OK(site.edit(edit::Remove{ItemKind::Rule, u"Light"_s}));
        VERIFY_OK(site.add(onPress(u"on 2"_s)));
        site.clock.advance(31s);
        site.restart();
        QCOMPARE(resultsOf(site), u"");
    }

    void aSequencesRunsAreKeptToo()
    {
        Site site;
        VERIFY_OK(site.edit(edit::Put<Sequence>{{}, {u"Light"_s, u"on 1"_s}}));
        VERIFY_OK(site.ask(request::RunScript{.text = u"on 1"_s, .sequence = u"Light"_s}));
        VERIFY_OK(site.edit(edit::Put<Sequence>{u"Light"_s, {u"Lamp"_s, u"on 1"_s}}));
        site.clock.advance(31s);
        site.restart();
        QCOMPARE(resultsOf(site, u"Lamp"_s), u"done");
    }

    void runsThatCannotBeSavedHoldNoRuleUpAndAreToldOfOnce()
    {
        Site site;
        QStringList notices;
        connect(&site.station(), &Station::noticed, this,
                [&notices](const QString &text) { notices.append(text); });
        VERIFY_OK(site.add({u"Light"_s, u"every 1min"_s, u"pulse 1 1s"_s}));
        site.clock.advance(2s);
        const QString path = site.pathOf(u"w.runs.json"_s);
        QFile::remove(path);
        QVERIFY(QDir().mkdir(path));
        site.clock.advance(2min);
        QCOMPARE(ons(site), 2);
        QCOMPARE(notices.filter(u"are not being saved"_s).size(), 1);
        QVERIFY(QDir().rmdir(path));
        VERIFY_OK(site.finish(site.station().shutDown(false)));
        site.restart();
        QCOMPARE(resultsOf(site), u"done done");
    }

    void aBrokenRuleIsOneAlarmAndRunsOnceItIsMended()
    {
        Site site;
        VERIFY_OK(site.edit(edit::SetLocation{Location{0, 0}}));
        VERIFY_OK(site.add(onPress(u"on 1"_s, {u"between sunrise and sunset"_s})));
        VERIFY_OK(site.add({u"Idle"_s, u"at sunset"_s, u"on 2"_s, false}));
        VERIFY_OK(site.edit(edit::SetLocation()));
        VERIFY_OK(site.edit(edit::RenameChannel{u"a"_s, ChannelId::relay(4), u"Fan"_s}));
        press(site);
        QCOMPARE(site.alarms.size(), 1);
        QCOMPARE(ons(site), 0);
        VERIFY_OK(site.edit(edit::SetLocation{Location{0, 0}}));
        press(site);
        QCOMPARE(ons(site), 1);
    }

    void aFailureIsFiledUnderTheBoardThatTheRuleWatchesOrElseSwitches()
    {
        Site site({{u"A"_s}, {u"B"_s}});
        VERIFY_OK(site.add(onPress(u"on B/1"_s)));
        VERIFY_OK(site.add({u"Noon"_s, u"at 12:00:10"_s, u"on B/1"_s}));
        VERIFY_OK(site.edit(edit::SetLocked{{{u"b"_s, RelayMask::only(0)}}}));
        press(site, 10s);
        QStringList failures;
        for (const Event &event : std::as_const(site.events)) {
            if (event.value == u"failed" && event.cause == Cause::Rule)
                failures.append(event.name + u' ' + event.board);
        }
        QCOMPARE(failures.join(u", "), u"Light A, Noon B");
    }
};

const bool firings = registered<Firings>();

} // namespace relaydeck::test

#include "firings.moc"
