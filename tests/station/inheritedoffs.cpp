#include "tests/support/files.h"
#include "tests/support/site.h"
#include "tests/support/suite.h"

namespace relaydeck::test {

/// What the journal hands on from one station to the next.
class InheritedOffs : public QObject
{
    Q_OBJECT

    /// A board that is written whole, with relay 1 on for good, and relay 2 for 90 s.
    struct WholeBoard : Site {
        WholeBoard() : Site({Board{u"A"_s, u"relay55"_s, {{u"kind"_s, u"13h"_s}}, {u"only-13h"_s}}})
        {
        }
        void switchOn(const QString &relays = u"1"_s)
        {
            std::ignore = run(u"set "_s + relays);
            begin(u"pulse 2 90s"_s);
            clock.advance(1s);
        }
    };

    static Site::Board modbus() { return {u"A"_s, u"modbus"_s}; }
    static QString journalOf(const Site &site) { return site.pathOf(u"w.journal.json"_s); }
    static void startOn(Site &site, const QString &journal)
    {
        site.kill();
        put(journalOf(site), journal.toUtf8());
        site.start();
        site.clock.advance(5s);
    }

private slots:
    void aWholeBoardsOtherRelaysAreKeptOnlyByAPromptTakeOver_data()
    {
        QTest::addColumn<int>("running");
        QTest::addColumn<int>("down");
        QTest::addColumn<bool>("isKept");
        QTest::newRow("after 18 s") << 0 << 18 << true;
        QTest::newRow("after 21 s") << 0 << 21 << false;
        QTest::newRow("after an hour") << 0 << 3600 << false;
        QTest::newRow("late in a long pulse") << 58 << 9 << true;
    }
    void aWholeBoardsOtherRelaysAreKeptOnlyByAPromptTakeOver()
    {
        QFETCH(int, running);
        QFETCH(int, down);
        QFETCH(bool, isKept);
        WholeBoard site;
        site.switchOn();
        site.clock.advance(1s * running);
        site.restart(1s * down);
        site.clock.advance(95s);
        QCOMPARE(site.relaysOf(u"A"_s), isKept ? u"1"_s : u"none"_s);
        QCOMPARE(site.alarms.filter(u"A/1 went off along with"_s).size(), isKept ? 0 : 1);
    }

    void aWholeBoardThatMayHaveLostPowerGetsNoOn_data()
    {
        QTest::addColumn<QString>("gap");
        QTest::newRow("away before the crash") << "before";
        QTest::newRow("away after the crash") << "after";
        QTest::newRow("a reboot") << "reboot";
    }
    void aWholeBoardThatMayHaveLostPowerGetsNoOn()
    {
        QFETCH(QString, gap);
        WholeBoard site;
        site.switchOn();
        if (gap == u"before")
            site.tell(u"A"_s, u"unplug"_s, 1s);
        site.kill();
        site.tell(u"A"_s, u"power-cycle"_s);
        site.tell(u"A"_s, gap == u"after" ? u"unplug"_s : u"replug"_s);
        if (gap == u"reboot")
            site.clock.reboot();
        site.start();
        site.clock.advance(5s);
        site.tell(u"A"_s, u"replug"_s, 95s);
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on off");
    }

    void aRelayThatWentOnDuringThePulseIsKeptToo()
    {
        WholeBoard site;
        site.switchOn(u"none"_s);
        VERIFY_OK(site.run(u"on 1"_s));
        site.clock.advance(1s);
        site.restart();
        site.clock.advance(95s);
        QCOMPARE(site.relaysOf(u"A"_s), u"1");
    }

    void lockedAndNormallyClosedRelaysAreWrittenAsTheyLastWere_data()
    {
        QTest::addColumn<bool>("hasWorkspace");
        QTest::newRow("by the workspace") << true;
        QTest::newRow("by the journal alone") << false;
    }
    void lockedAndNormallyClosedRelaysAreWrittenAsTheyLastWere()
    {
        QFETCH(bool, hasWorkspace);
        WholeBoard site;
        VERIFY_OK(site.run(u"set 1, 3, 4"_s));
        VERIFY_OK(site.edit(edit::SetLocked{{{u"a"_s, RelayMask(0x14)}}}));
        VERIFY_OK(
            site.edit(edit::SetPreferences{u"a"_s, ChannelId::relay(3), {.normallyClosed = true}}));
        site.switchOn(u"1, 3, 4"_s);
        site.kill();
        if (!hasWorkspace)
            put(site.pathOf(u"w.json"_s), R"({"version": 1, "boards": []})");
        site.restart(5min);
        site.clock.advance(10s);
        QCOMPARE(site.relaysOf(u"A"_s), u"3, 4");
        QCOMPARE(site.alarms.filter(QRegularExpression(u"^A/1 went off along"_s)).size(), 1);
    }

    void version1SaysHowToReachABoardOutsideTheWorkspace()
    {
        Site site;
        VERIFY_OK(site.run(u"on 1, 2"_s));
        VERIFY_OK(site.edit(edit::RemoveBoard{u"a"_s}));
        startOn(site, uR"({"version": 1, "boot": "0", "offs": [{"board": "guest-1", "relays": [1],
            "guest": {"type": "k8090", "port": "%1"}, "reason": "pulse", "deadlineMs": 86400000}]})"_s
                          .arg(site.pathOf(u"A"_s)));
        QCOMPARE(site.relaysOf(u"A"_s), u"2");
    }

    void anOffThatCannotBeTakenUpIsAnAlarm_data()
    {
        QTest::addColumn<QString>("journal");
        QTest::addColumn<QString>("words");
        const QString form =
            uR"({"version": %1, "boot": "0", "offs": [{%2, "reason": "pulse"}]})"_s;
        QTest::newRow("a later version")
            << form.arg(u"3", uR"("board": "a", "relays": [1])") << "cannot be read";
        QTest::newRow("no relay") << form.arg(u"2", uR"("board": "a")") << "names no relay";
        QTest::newRow("no way to its board")
            << form.arg(u"1", uR"("board": "shed", "relays": [1])") << "shed/1 may still be on";
    }
    void anOffThatCannotBeTakenUpIsAnAlarm()
    {
        QFETCH(QString, journal);
        QFETCH(QString, words);
        Site site;
        startOn(site, journal);
        VERIFY_CONTAINS(site.alarms.join(u'\n'), words);
    }

    void aPulseKeepsItsEndThroughTwoCrashes()
    {
        Site site({modbus()});
        site.begin(u"pulse 1 20s"_s);
        for (int crash = 0; crash < 2; ++crash) {
            site.clock.advance(5s);
            site.restart();
        }
        site.clock.advance(7s);
        QCOMPARE(site.relaysOf(u"A"_s), u"1");
        site.clock.advance(2s);
        QCOMPARE(site.relaysOf(u"A"_s), u"none");
    }

    void whatACommandHasTakenOverStaysOn_data()
    {
        QTest::addColumn<bool>("isBeforeTheCrash");
        QTest::newRow("before the crash") << true;
        QTest::newRow("after the crash") << false;
    }
    void whatACommandHasTakenOverStaysOn()
    {
        QFETCH(bool, isBeforeTheCrash);
        Site site({modbus()});
        site.begin(u"pulse 1, 2 10s"_s);
        site.clock.advance(1s);
        if (!isBeforeTheCrash)
            site.restart();
        VERIFY_OK(site.run(u"on 1"_s));
        site.clock.advance(1s);
        site.restart();
        site.clock.advance(10s);
        QCOMPARE(site.relaysOf(u"A"_s), u"1");
    }

    void aNewActivityNeverGetsTheIdOfAnInheritedOff()
    {
        Site site({modbus()});
        site.begin(u"pulse 1 1min"_s);
        site.clock.advance(1s);
        const ActivityId id = site.activity(u"Relay 1 off after"_s);
        site.restart();
        site.begin(u"pulse 2 1min"_s);
        site.clock.advance(3s);
        QCOMPARE(site.activity(u"Relay 1 off after"_s), id);
        QVERIFY(site.activity(u"Relay 2 off after"_s) > id);
    }

    void aBoardsTimerThatRanOutMeanwhileLeavesALaterOnAlone()
    {
        Site site;
        VERIFY_OK(site.run(u"pulse 1 5s"_s));
        site.clock.advance(1s);
        site.kill();
        site.clock.advance(10s);
        site.tell(u"A"_s, u"press 1"_s);
        site.start();
        site.clock.advance(10s);
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on off on");
        QVERIFY(!QFile::exists(journalOf(site)));
    }

    void aRuleIsStillNamedForItsOff()
    {
        Site site({{u"A"_s}, {u"B"_s}});
        VERIFY_OK(site.add({u"Water"_s, u"input B/8 on"_s, u"on A/1\nwait 1h\noff A/1"_s}));
        site.tell(u"B"_s, u"press 8"_s, 1s);
        site.kill();
        site.tell(u"A"_s, u"unplug"_s);
        site.start();
        site.clock.advance(3s);
        QVERIFY(site.activity(u"since rule \"Water\" was cut short"_s) != 0);
    }

    void anOffForABoardThatWasAwayStillKeepsNoProgramRunning()
    {
        Site site;
        site.tell(u"A"_s, u"unplug"_s, 1s);
        VERIFY_OK(site.add({u"Dry"_s, u"at 12:01"_s, u"off 1"_s}));
        site.clock.advance(1min);
        site.restart();
        site.clock.advance(3s);
        QVERIFY(site.activity(u"Relay 1 off"_s) != 0);
        QVERIFY(!site.station().dueOffs().needsSuccessor());
    }

    void anAllOffThatIsSentLateStartsNoRuleThatSwitchesOn()
    {
        Site site({{u"A"_s}, {u"B"_s}});
        VERIFY_OK(site.run(u"on A/1"_s));
        VERIFY_OK(site.add({u"Swap"_s, u"relay A/1 off"_s, u"on B/1"_s}));
        site.tell(u"A"_s, u"unplug"_s, 1s);
        QVERIFY(!site.run(u"all-off"_s));
        site.clock.advance(1s);
        site.restart();
        site.tell(u"A"_s, u"replug"_s, 10s);
        QCOMPARE(site.relaysOf(u"A"_s), u"none");
        QCOMPARE(site.edgesOf(u"B"_s, 1), u"");
    }

    void aJournalThatCannotBeWrittenIsAWarningAndIsTriedAgain()
    {
        Site site({modbus()});
        QStringList notices;
        connect(&site.station(), &Station::noticed, this,
                [&notices](const QString &text) { notices.append(text); });
        QVERIFY(QDir().mkdir(journalOf(site)));
        site.begin(u"pulse 1 10s"_s);
        site.clock.advance(1s);
        QCOMPARE(site.relaysOf(u"A"_s), u"1");
        VERIFY_CONTAINS(notices.join(u'\n'), u"before its off was in the journal");
        QVERIFY(QDir().rmdir(journalOf(site)));
        site.clock.advance(3s);
        site.restart();
        site.clock.advance(10s);
        QCOMPARE(site.relaysOf(u"A"_s), u"none");
    }

    void anotherWorkspacesOffGoesToItsOwnBoardThoughTheIdIsOneOfOurs()
    {
        Site site({{u"A"_s}, {u"B"_s}});
        VERIFY_OK(site.run(u"on A/1, B/1"_s));
        const QString other = put(site.pathOf(u"old.journal.json"_s),
                                  uR"({"version": 2, "boot": "0", "offs": [{"board": "a",
            "connection": {"type": "k8090", "port": "%1"}, "relays": [1], "reason": "script"}]})"_s
                                      .arg(site.pathOf(u"B"_s))
                                      .toUtf8());
        VERIFY_OK(site.finish(site.station().takeOverJournalOf(site.pathOf(u"old.json"_s))));
        site.clock.advance(3s);
        QCOMPARE(site.relaysOf(u"A"_s), u"1");
        QCOMPARE(site.relaysOf(u"B"_s), u"none");
        QVERIFY(!QFile::exists(other));
    }

    void aLongestTimeOnOutlivesItsWorkspace()
    {
        Site site;
        VERIFY_OK(site.edit(edit::SetLimit{{{u"a"_s, RelayMask::only(0)}}, 20s}));
        VERIFY_OK(site.run(u"on 1"_s));
        site.kill();
        put(site.pathOf(u"w.json"_s), R"({"version": 1, "boards": []})");
        site.start();
        site.clock.advance(19s);
        QCOMPARE(site.relaysOf(u"A"_s), u"1");
        site.clock.advance(2s);
        QCOMPARE(site.relaysOf(u"A"_s), u"none");
    }
};

const bool inheritedOffs = registered<InheritedOffs>();

} // namespace relaydeck::test

#include "inheritedoffs.moc"
