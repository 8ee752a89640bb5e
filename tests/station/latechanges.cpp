#include "tests/station/heatedroom.h"
#include "tests/support/suite.h"

namespace relaydeck::test {

/// Inputs, presses and links fire for what was seen, and send only offs for what was missed.
class LateChanges : public QObject
{
    Q_OBJECT

    struct Room : HeatedRoom {
        explicit Room(const QList<Rule> &rules) : HeatedRoom(10)
        {
            if (!edit(edit::ReplaceRules{{}, rules}))
                qFatal("A rule was refused.");
            clock.advance(1s);
        }

        /// The input goes on or off during a "restart", an "outage" or a "pause".
        void missChange(const QString &gap, const QString &state = u"on"_s)
        {
            if (gap == u"restart")
                kill();
            else if (gap == u"outage")
                tell(u"S"_s, u"unplug"_s, 1s);
            else
                std::ignore = edit(edit::PauseRules{true});
            tell(u"S"_s, u"input 1 "_s + state, 1s);
            if (gap == u"restart")
                start();
            else if (gap == u"pause")
                std::ignore = edit(edit::PauseRules{false});
            tell(u"S"_s, u"replug"_s, 5s);
        }
        /// Milliseconds down, up, down and so on. Then there is a long rest.
        void tap(const QList<int> &times)
        {
            for (bool isDown = true; const int time : times) {
                tell(u"S"_s, isDown ? u"input 1 on"_s : u"input 1 off"_s, Millis(time));
                isDown = !isDown;
            }
            tell(u"S"_s, u"input 1 off"_s, 2s);
        }
        QString on() const { return relaysOf(u"A"_s); }
    };

    static void addGaps()
    {
        QTest::addColumn<QString>("gap");
        for (const char *gap : {"restart", "outage", "pause"})
            QTest::newRow(gap) << gap;
    }
    static Rule onPress(const QString &kind, int relay)
    {
        return {kind, u"input Window "_s + kind, u"toggle A/%1"_s.arg(relay)};
    }

private slots:
    void aLateChangeSendsOffsOnlyAsItsRuleWouldHave_data() { addGaps(); }
    void aLateChangeSendsOffsOnlyAsItsRuleWouldHave()
    {
        QFETCH(QString, gap);
        const QString opens = u"input Window on"_s;
        Room room({{u"Plain"_s, opens, u"off A/1"_s},
                   {u"Mixed"_s, opens, u"off A/2, 3, 4\non A/8"_s},
                   {.name = u"Unless"_s,
                    .when = opens,
                    .script = u"off A/5\non A/8"_s,
                    .conditions = {u"relay A/3 off"_s}},
                   {u"Closes"_s, u"input Window off"_s, u"off A/6\non A/8"_s},
                   {u"Either"_s, u"input Window changes"_s, u"off A/7\non A/8"_s}});
        VERIFY_OK(room.run(u"on A/1-7"_s));
        VERIFY_OK(room.edit(edit::SetLocked{{{u"a"_s, RelayMask::only(2)}}}));
        VERIFY_OK(
            room.edit(edit::SetPreferences{u"a"_s, ChannelId::relay(3), {.normallyClosed = true}}));
        room.missChange(gap);
        QCOMPARE(room.on(), u"3, 4, 5, 6");
        VERIFY_CONTAINS(room.lastRunOf(u"Mixed"_s), u"found late");

        VERIFY_OK(room.command(u"on A/1, 7"_s));
        room.missChange(gap, u"off"_s);
        QCOMPARE(room.on(), u"1, 3, 4, 5");
    }

    void aChangeThatWasActedOnIsNotFoundAgain_data() { addGaps(); }
    void aChangeThatWasActedOnIsNotFoundAgain()
    {
        QFETCH(QString, gap);
        Room room({{u"Float"_s, u"input Window on"_s, u"off A/1"_s}});
        room.tell(u"S"_s, u"input 1 on"_s, 1s);
        VERIFY_OK(room.command(u"on A/1"_s));
        room.missChange(gap);
        QCOMPARE(room.on(), u"1");
    }

    void aNewRuleDoesNotFireForTheStateThatItFinds()
    {
        Room room({{u"Edited"_s, u"relay A/8 on"_s, u"off A/2"_s}});
        room.tell(u"S"_s, u"input 1 on"_s, 2s);
        VERIFY_OK(room.run(u"on A/1, 2"_s));
        VERIFY_OK(room.add({u"Float"_s, u"input Window on"_s, u"off A/1"_s}));
        room.clock.advance(2s);
        room.comeBack();
        QCOMPARE(room.on(), u"1, 2");
    }

    void anEditedRuleDoesNotTakeItsOldChannelsStateForTheNewOnes()
    {
        Room room({{u"Float"_s, u"relay A/8 on"_s, u"off A/1"_s}});
        room.tell(u"S"_s, u"input 1 on"_s, 2s);
        VERIFY_OK(room.run(u"on A/1"_s));
        VERIFY_OK(room.edit(
            edit::Put<Rule>{u"Float"_s, {u"Float"_s, u"input Window on"_s, u"off A/1"_s}}));
        room.clock.advance(2s);
        QCOMPARE(room.on(), u"1");
    }

    void aPressThatAGapBreaksIntoFiresNothing_data()
    {
        QTest::addColumn<bool>("isHeldBefore");
        QTest::addColumn<bool>("isHeldAfter");
        QTest::newRow("pressed in it") << false << true;
        QTest::newRow("released in it") << true << false;
        QTest::newRow("held through it") << true << true;
    }
    void aPressThatAGapBreaksIntoFiresNothing()
    {
        QFETCH(bool, isHeldBefore);
        QFETCH(bool, isHeldAfter);
        Room room({onPress(u"pressed"_s, 1), onPress(u"long-pressed"_s, 2)});
        room.tell(u"S"_s, isHeldBefore ? u"input 1 on"_s : u"input 1 off"_s, 200ms);
        room.missChange(u"outage"_s, isHeldAfter ? u"on"_s : u"off"_s);
        room.tell(u"S"_s, u"input 1 off"_s, 2s);
        QCOMPARE(room.on(), u"none");
        room.tap({100});
        QCOMPARE(room.on(), u"1");
    }

    void aRuleThatIsDisabledOrMovedLeavesItsOldButtonAlone()
    {
        Room room({onPress(u"pressed"_s, 1), onPress(u"long-pressed"_s, 2)});
        VERIFY_OK(room.edit(edit::EnableRule{u"long-pressed"_s, false}));
        VERIFY_OK(room.edit(
            edit::Put<Rule>{u"pressed"_s, {u"pressed"_s, u"relay A/8 on"_s, u"toggle A/1"_s}}));
        room.tap({100, 600, 1200});
        QCOMPARE(room.on(), u"none");
        VERIFY_OK(room.edit(edit::EnableRule{u"long-pressed"_s}));
        room.clock.advance(1s);
        room.tap({1200});
        QCOMPARE(room.on(), u"2");
    }

    void allOffCancelsALinksForOnlyThatOnce()
    {
        Room room({{u"Gone"_s, u"offline S for 10s"_s, u"on A/1"_s}});
        room.tell(u"S"_s, u"unplug"_s, 3s);
        std::ignore = room.run(u"all-off"_s);
        room.clock.advance(15s);
        QCOMPARE(room.on(), u"none");
        room.tell(u"S"_s, u"replug"_s, 5s);
        room.tell(u"S"_s, u"unplug"_s, 15s);
        QCOMPARE(room.on(), u"1");
    }

    void allOffStillFiresARuleThatOnlySwitchesOff()
    {
        Room room({{u"Follow"_s, u"relay A/1 off"_s, u"off A/2"_s},
                   {u"Later"_s, u"relay A/1 off for 5s"_s, u"off A/3"_s}});
        VERIFY_OK(room.command(u"on A/1"_s));
        VERIFY_OK(room.command(u"all-off"_s));
        QCOMPARE(room.lastRunOf(u"Follow"_s), u"done");
        VERIFY_OK(room.run(u"on A/3"_s));
        room.clock.advance(6s);
        QCOMPARE(room.on(), u"none");
    }

    void aRelayOfABoardThatCannotBeReadFiresAtEachChangeOnly()
    {
        Site site({{u"A"_s, u"lcus"_s, {{u"kind"_s, u"mute"_s}}}, {u"B"_s}});
        VERIFY_OK(site.add({u"Follow"_s, u"relay A/1 on"_s, u"toggle B/1"_s}));
        for (const QString &line : {u"on A/1"_s, u"on A/1"_s, u"off A/1"_s, u"on A/1"_s}) {
            site.clock.advance(1s);
            VERIFY_OK(site.run(line));
        }
        site.clock.advance(1s);
        QCOMPARE(site.edgesOf(u"B"_s, 1), u"on off");
    }

    void aPressFiresOneKindOfRuleAtMost_data()
    {
        QTest::addColumn<QList<int>>("times");
        QTest::addColumn<bool>("hasDouble");
        QTest::addColumn<QString>("shortLongDouble");
        QTest::newRow("just short") << QList{985} << false << "on||";
        QTest::newRow("just long") << QList{1015} << false << "|on|";
        QTest::newRow("long") << QList{2000} << true << "|on|";
        QTest::newRow("long, then short") << QList{1200, 200, 100} << true << "on|on|";
        QTest::newRow("just a bounce") << QList{100, 30, 100} << true << "on||";
        QTest::newRow("just no bounce") << QList{100, 50, 100} << true << "||on";
        QTest::newRow("just double") << QList{100, 385, 100} << true << "||on";
        QTest::newRow("just not double") << QList{100, 415, 100} << true << "on off||";
        QTest::newRow("three") << QList{100, 200, 100, 200, 100} << true << "on||on";
        QTest::newRow("two, with no rule for that") << QList{100, 200, 100} << false << "on off||";
    }
    void aPressFiresOneKindOfRuleAtMost()
    {
        QFETCH(QList<int>, times);
        QFETCH(bool, hasDouble);
        Site site({{u"A"_s}, {u"B"_s}});
        VERIFY_OK(site.add({u"Short"_s, u"input B/1 pressed"_s, u"toggle A/1"_s}));
        VERIFY_OK(site.add({u"Long"_s, u"input B/1 long-pressed"_s, u"toggle A/2"_s}));
        VERIFY_OK(
            site.add({u"Double"_s, u"input B/1 double-pressed"_s, u"toggle A/3"_s, hasDouble}));
        VERIFY_OK(site.add({u"Elsewhere"_s, u"input B/2 double-pressed"_s, u"toggle A/4"_s}));
        for (bool isDown = true; const int time : times) {
            site.tell(u"B"_s, isDown ? u"press 1"_s : u"release 1"_s, Millis(time));
            isDown = !isDown;
        }
        site.tell(u"B"_s, u"release 1"_s, 2s);
        const QStringList edges{site.edgesOf(u"A"_s, 1), site.edgesOf(u"A"_s, 2),
                                site.edgesOf(u"A"_s, 3)};
        QTEST(edges.join(u'|'), "shortLongDouble");
    }

    void aReadingThatIsLostAlreadyAtTheStartFires()
    {
        Room room({{u"Lost"_s, u"analog Air lost"_s, u"on A/1"_s}});
        room.kill();
        room.tell(u"S"_s, u"fault sensor-failure"_s);
        room.comeBack();
        QCOMPARE(room.on(), u"1");
    }

    void aRestartIsNoLostReadingAndNoBoardGoingOffline()
    {
        Room room({{u"Lost"_s, u"analog Air lost"_s, u"on A/1"_s},
                   {u"Gone"_s, u"offline S"_s, u"on A/2"_s},
                   {u"Back"_s, u"online S"_s, u"on A/3"_s}});
        QCOMPARE(room.on(), u"none");
        room.comeBack();
        QCOMPARE(room.on(), u"3");
    }

    void aRuleGoesOnWhenItsBoardHasBeenConnectedAnew()
    {
        Room room({{u"Light"_s, u"input Window on"_s, u"on A/1"_s}});
        for (const BoardEntry &board : QList(room.serve().workspace().config().boards)) {
            BoardConfig moved = board.config;
            moved.port = room.pathOf(u"other/"_s + moved.name);
            VERIFY_OK(room.edit(edit::ChangeBoard{moved.id, moved}));
        }
        room.clock.advance(5s);
        room.tap({100});
        QCOMPARE(room.on(), u"1");
        QCOMPARE(room.alarms, QStringList());
    }

    void theLastOfManyQuickChangesIsSavedWithinHalfAMinute()
    {
        Room room({{u"Float"_s, u"input Window on"_s, u"off A/1"_s}});
        room.tap(QList<int>(50, 100));
        room.tell(u"S"_s, u"input 1 on"_s, 31s);
        VERIFY_OK(room.run(u"on A/1"_s));
        room.comeBack();
        QCOMPARE(room.on(), u"1");
    }

    void allOffForOneBoardLeavesTheRulesOfOthersCounting()
    {
        Site site({{u"A"_s}, {u"B"_s}});
        VERIFY_OK(site.add({u"Here"_s, u"input B/8 on for 5s"_s, u"on A/1"_s}));
        VERIFY_OK(site.add({u"There"_s, u"input B/8 on for 5s"_s, u"on B/1"_s}));
        site.tell(u"B"_s, u"press 8"_s, 1s);
        VERIFY_OK(site.ask(request::Execute{command::AllOff{u"a"_s}}));
        site.clock.advance(10s);
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"");
        QCOMPARE(site.edgesOf(u"B"_s, 1), u"on");
    }
};

const bool lateChanges = registered<LateChanges>();

} // namespace relaydeck::test

#include "latechanges.moc"
