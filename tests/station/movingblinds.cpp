#include "tests/support/site.h"
#include "tests/support/suite.h"

namespace relaydeck::test {

class MovingBlinds : public QObject
{
    Q_OBJECT

    /// A blind of 20 s on the relays 1 and 2 of board A.
    struct Shaded : Site {
        explicit Shaded(const QString &type = u"k8090"_s) : Site({{u"A"_s, type}})
        {
            std::ignore = edit(edit::Put<Blind>{{}, {u"Shade"_s, u"A/1"_s, u"A/2"_s, 20s}});
        }
        QString position() const
        {
            return serve().status().blinds.value(u"shade"_s).inWords(clock.now(), 20s);
        }
        /// Lets time pass, and gives the shortest time for which both were off between two runs.
        /// Zero if both were ever on.
        Millis shortestPauseIn(Millis time)
        {
            Millis shortest = Millis::max();
            QString last = relaysOf(u"A"_s);
            Instant seen = clock.now();
            for (const Instant end = clock.now() + time; clock.now() < end; clock.advance(5ms)) {
                const QString on = relaysOf(u"A"_s);
                if (on == u"none")
                    continue;
                if (last != u"none" && on != last)
                    shortest = std::min(shortest, on.size() > 1 ? 0ms : clock.now() - seen);
                last = on;
                seen = clock.now();
            }
            return shortest;
        }
    };

private slots:
    void thePositionFollowsFromTheEdges_data()
    {
        QTest::addColumn<std::optional<double>>("from");
        QTest::addColumn<bool>("isOurs");
        QTest::addColumn<int>("secondsDown");
        QTest::addColumn<std::optional<double>>("to");
        using At = std::optional<double>;
        QTest::newRow("a part of the way") << At(10) << true << 6 << At(40);
        QTest::newRow("into the end") << At(90) << true << 6 << At(100);
        QTest::newRow("from nowhere") << At() << true << 19 << At();
        QTest::newRow("from nowhere to the end") << At() << true << 20 << At(100);
        QTest::newRow("by somebody else") << At(10) << false << 6 << At();
        QTest::newRow("by somebody else to the end") << At(10) << false << 20 << At(100);
    }
    void thePositionFollowsFromTheEdges()
    {
        QFETCH(std::optional<double>, from);
        QFETCH(bool, isOurs);
        QFETCH(int, secondsDown);
        QFETCH(std::optional<double>, to);
        const BlindState state{from, {{true, Instant(), isOurs}}};
        QCOMPARE(state.positionAt(Instant(secondsDown * 1s), 20s), to);
    }

    void itFindsAnEndFirstAndThenGoesStraight_data()
    {
        QTest::addColumn<QString>("type");
        QTest::addColumn<int>("overshoot");
        for (const char *type : {"k8090", "relay55", "bv4111", "modbus"})
            QTest::newRow(type) << type << 0;
        QTest::newRow("lcus, which pauses between writes") << "lcus" << 1;
    }
    void itFindsAnEndFirstAndThenGoesStraight()
    {
        QFETCH(QString, type);
        QFETCH(int, overshoot);
        const auto about = [overshoot](int target) {
            return u"about %1 % closed"_s.arg(target + overshoot);
        };
        Shaded site(type);
        QCOMPARE(site.position(), u"position not known");
        const Reply moving = site.begin(u"move Shade 40%"_s);
        QCOMPARE_GE(site.shortestPauseIn(35s), 500ms);
        QVERIFY(moving.isFinished());
        VERIFY_OK(moving.result());
        QCOMPARE(site.position(), about(40));
        VERIFY_OK(site.run(u"move shade 65%"_s));
        VERIFY_OK(site.run(u"move shade 65%"_s));
        QCOMPARE(site.position(), about(65));
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on off");
        QCOMPARE(site.edgesOf(u"A"_s, 2), u"on off on off");
        site.clock.advance(1s);
        site.restart();
        site.clock.advance(1s);
        QCOMPARE(site.position(), about(65));
    }

    void aReversalKeepsTheDeadTimeAndAStopEndsTheMove()
    {
        Shaded site;
        VERIFY_OK(site.run(u"move Shade up"_s));
        const Reply down = site.begin(u"move Shade down"_s);
        site.clock.advance(10500ms);
        const Reply up = site.begin(u"move Shade up"_s);
        QCOMPARE_GE(site.shortestPauseIn(4500ms), 500ms);
        QCOMPARE(site.relaysOf(u"A"_s), u"1");
        VERIFY_OK(site.run(u"move Shade stop"_s));
        site.clock.advance(1min);
        for (const Reply &overtaken : {down, up})
            QVERIFY(overtaken.isFinished() && !overtaken.result()
                    && overtaken.result().error().kind == Error::Kind::Cancelled);
        QCOMPARE(site.position(), u"about 30 % closed");
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on off on off");
        QCOMPARE(site.edgesOf(u"A"_s, 2), u"on off");
    }

    void whatCutsTheFirstRunShortStartsNoSecond_data()
    {
        using Cut = std::function<void(Shaded &)>;
        QTest::addColumn<Cut>("cut");
        QTest::newRow("All off") << Cut([](Shaded &site) { std::ignore = site.run(u"all-off"_s); });
        QTest::newRow("an off") << Cut([](Shaded &site) { std::ignore = site.run(u"off 1"_s); });
        QTest::newRow("a button") << Cut([](Shaded &site) { site.tell(u"A"_s, u"press 1"_s); });
        QTest::newRow("a kill") << Cut([](Shaded &site) { site.restart(); });
        QTest::newRow("the cable") << Cut([](Shaded &site) {
            site.tell(u"A"_s, u"unplug"_s, 3s);
            site.tell(u"A"_s, u"replug"_s);
        });
    }
    void whatCutsTheFirstRunShortStartsNoSecond()
    {
        using Cut = std::function<void(Shaded &)>;
        QFETCH(Cut, cut);
        Shaded site;
        site.begin(u"move Shade 40%"_s);
        site.clock.advance(5s);
        cut(site);
        site.clock.advance(1min);
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on off");
        QCOMPARE(site.edgesOf(u"A"_s, 2), u"");
        QCOMPARE(site.position(), u"position not known");
    }

    void anOffAfterTheEndWasReachedStartsNoSecondRun()
    {
        for (const Millis time : {20500ms, Millis(1h)}) {
            Shaded site(u"lcus"_s);
            site.begin(u"move Shade 40%"_s);
            site.clock.advance(1s);
            VERIFY_OK(site.run(u"on 1"_s));
            site.clock.advance(time - 1s);
            VERIFY_OK(site.run(u"off 1"_s));
            site.clock.advance(1min);
            QCOMPARE(site.edgesOf(u"A"_s, 2), u"");
        }
    }

    void aStopEndsTheRuleThatMovesIt()
    {
        Shaded site;
        VERIFY_OK(site.add({u"Air"_s, u"input A/8 on"_s, u"move Shade down\nmove Shade 20%"_s}));
        site.tell(u"A"_s, u"press 8"_s, 5s);
        VERIFY_OK(site.run(u"move Shade stop"_s));
        site.clock.advance(2min);
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"");
        QCOMPARE(site.edgesOf(u"A"_s, 2), u"on off");
    }

    void aKillInMidRunAndAButtonLoseThePosition()
    {
        Shaded site(u"lcus"_s);
        VERIFY_OK(site.run(u"move Shade up"_s));
        site.begin(u"move Shade 50%"_s);
        site.clock.advance(3s);
        site.restart();
        site.clock.advance(15s);
        QCOMPARE(site.relaysOf(u"A"_s), u"none");
        QCOMPARE(site.position(), u"position not known");
        VERIFY_OK(site.run(u"move Shade up"_s));
        VERIFY_OK(site.run(u"pulse 2 3s"_s));
        QCOMPARE(site.position(), u"position not known");
    }

    void anOnWhoseAnswerIsLostLosesThePosition()
    {
        Shaded site(u"relay55"_s);
        VERIFY_OK(site.run(u"move Shade up"_s));
        site.clock.advance(1s);
        site.begin(u"move Shade 50%"_s);
        QVERIFY(site.clock.advanceUntil([&site] { return site.relaysOf(u"A"_s) == u"2"; }, 2s));
        site.tell(u"A"_s, u"unplug"_s, 30s);
        QCOMPARE(site.position(), u"position not known");
        site.tell(u"A"_s, u"replug"_s, 10s);
        QCOMPARE(site.relaysOf(u"A"_s), u"none");
        QCOMPARE(site.position(), u"position not known");
    }

    void aRefusedMoveKeepsThePosition()
    {
        Shaded site;
        VERIFY_OK(site.run(u"move Shade down"_s));
        VERIFY_OK(site.edit(edit::SetLocked{{{u"a"_s, RelayMask::only(0)}}}));
        VERIFY_FAILS(site.run(u"move Shade 50%"_s), 4, u"locked");
        QCOMPARE(site.position(), u"closed");
    }

    void aRuleMovesItAndFollowsItsName()
    {
        Shaded site;
        VERIFY_OK(site.add({u"Dusk"_s, u"input A/8 on"_s, u"move Shade down\non 5"_s}));
        VERIFY_OK(
            site.edit(edit::Put<Blind>{u"Shade"_s, {u"Roof shade"_s, u"A/1"_s, u"A/2"_s, 20s}}));
        VERIFY_OK(site.edit(edit::ChangeBoard{
            u"a"_s, {u"B"_s, {}, site.serve().workspace().config().boards[0].config.port}}));
        VERIFY_CONTAINS(site.serve().workspace().automation().rules.first().script,
                        u"move \"Roof shade\" down");
        site.tell(u"A"_s, u"press 8"_s, 10s);
        QCOMPARE(site.relaysOf(u"A"_s), u"2, 8");
        site.clock.advance(15s);
        QCOMPARE(site.relaysOf(u"A"_s), u"5, 8");
        VERIFY_FAILS(site.edit(edit::RemoveBoard{u"a"_s}), 2, u"remove the blind first");
        VERIFY_FAILS(
            site.edit(edit::SetPreferences{u"a"_s, ChannelId::relay(1), {.normallyClosed = true}}),
            4, u"normally closed");
        VERIFY_CONTAINS(site.edit(edit::RemoveBlind{u"Roof shade"_s})->note,
                        u"This breaks rule \"Dusk\"");
    }
};

const bool movingBlinds = registered<MovingBlinds>();

} // namespace relaydeck::test

#include "movingblinds.moc"
