#include "tests/support/site.h"
#include "tests/support/suite.h"

namespace relaydeck::test {

/// A longest time on counts from when its relay went on, whatever happens meanwhile.
class LongestTimesOn : public QObject
{
    Q_OBJECT

    struct Pumped : Site {
        explicit Pumped(std::optional<Millis> longest, const Board &board = {u"A"_s})
            : Site({board})
        {
            std::ignore = limit(longest);
        }
        Outcome limit(std::optional<Millis> longest, int relay = 1)
        {
            return edit(edit::SetLimit{{{u"a"_s, RelayMask::only(indexOf(relay))}}, longest});
        }
        /// In whole seconds, how much longer the pump stays on; 60 if it does not go off.
        qint64 secondsToOff()
        {
            const Instant from = clock.now();
            clock.advanceUntil([this] { return edgesOf(u"A"_s, 1).endsWith(u"off"); }, 1min);
            return std::chrono::round<std::chrono::seconds>(clock.now() - from).count();
        }
    };

    static std::optional<Millis> limitOf(int seconds)
    {
        return seconds > 0 ? std::optional<Millis>(1s * seconds) : std::nullopt;
    }

private slots:
    void anEditCountsFromTheOn_data()
    {
        QTest::addColumn<int>("before");
        QTest::addColumn<int>("after");
        QTest::addColumn<int>("left");
        QTest::newRow("raised") << 20 << 40 << 30;
        QTest::newRow("lowered") << 40 << 20 << 10;
        QTest::newRow("lowered to less than has passed") << 40 << 5 << 0;
        QTest::newRow("added") << 0 << 25 << 15;
        QTest::newRow("removed") << 20 << 0 << 60;
    }
    void anEditCountsFromTheOn()
    {
        QFETCH(int, before);
        QFETCH(int, after);
        QFETCH(int, left);
        for (const bool isInherited : {false, true}) {
            Pumped site(limitOf(before));
            VERIFY_OK(site.run(u"on 1"_s));
            site.clock.advance(1s);
            if (isInherited && before > 0)
                site.restart(0s);
            site.clock.advance(9s);
            VERIFY_OK(site.limit(limitOf(after)));
            QCOMPARE(site.secondsToOff(), left);
        }
    }

    void eachOnGetsTheWholeTime_data()
    {
        QTest::addColumn<QString>("ending");
        QTest::newRow("after a command's off") << "command";
        QTest::newRow("after a button's off") << "button";
        QTest::newRow("after a power cut") << "power";
        QTest::newRow("after the limit's own off") << "limit";
    }
    void eachOnGetsTheWholeTime()
    {
        QFETCH(QString, ending);
        Pumped site(30s);
        VERIFY_OK(site.run(u"on 1"_s));
        site.clock.advance(2s);
        if (ending == u"command")
            VERIFY_OK(site.run(u"off 1"_s));
        else if (ending != u"limit")
            site.tell(u"A"_s, ending == u"button" ? u"press 1"_s : u"power-cycle"_s);
        site.clock.advance(ending == u"limit" ? 30s : 15s);
        VERIFY_OK(site.run(u"on 1"_s));
        QCOMPARE(site.secondsToOff(), 30);
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on off on off");
    }

    void onABoardThatCannotBeReadAnOffEndsTheTimeToo()
    {
        Pumped site(20s, {u"A"_s, u"lcus"_s, {{u"kind"_s, u"mute"_s}}});
        for (const QString &line : {u"on 1"_s, u"off 1"_s, u"on 1"_s}) {
            VERIFY_OK(site.run(line));
            site.clock.advance(3s);
        }
        QCOMPARE(site.secondsToOff(), 17);
    }

    void noCommandMakesItLonger_data()
    {
        QTest::addColumn<QString>("line");
        for (const char *line : {"on 1", "set 1", "pulse 1 40s", "pulse 1 40500ms", "hold 1"})
            QTest::newRow(line) << line;
    }
    void noCommandMakesItLonger()
    {
        QFETCH(QString, line);
        Pumped site(20s);
        VERIFY_OK(site.run(u"on 1"_s));
        site.clock.advance(5s);
        site.begin(line);
        QCOMPARE(site.secondsToOff(), 15);
        site.clock.advance(10s);
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on off");
    }

    void eachRelayHasItsOwn()
    {
        Pumped site(10s);
        VERIFY_OK(site.limit(20s, 2));
        VERIFY_OK(site.run(u"on 1-3"_s));
        site.clock.advance(11s);
        QCOMPARE(site.relaysOf(u"A"_s), u"2, 3");
        site.clock.advance(10s);
        QCOMPARE(site.relaysOf(u"A"_s), u"3");
    }

    void itIsShownAsACountdownAndNamedInTheHistory()
    {
        Pumped site(10s);
        VERIFY_OK(site.run(u"on 1"_s));
        VERIFY_OK(site.limit(20s));
        const Channel &pump = site.serve().findBoard(u"a"_s)->state().relay(0);
        QCOMPARE(pump.computerTimer.value_or(Countdown()).total, 20s);
        site.clock.advance(21s);
        QVERIFY(!pump.computerTimer);
        site.events.removeIf([](const Event &event) { return event.kind != EventKind::Relay; });
        QCOMPARE(keyOf(site.events.last().cause), "timer"_L1);
        VERIFY_CONTAINS(site.events.last().explanation(), u"its longest time on");
    }

    void anOutageDoesNotStartItAfresh()
    {
        Pumped site(30s);
        VERIFY_OK(site.run(u"on 1"_s));
        site.tell(u"A"_s, u"unplug"_s, 10s);
        site.tell(u"A"_s, u"replug"_s, 10s);
        QCOMPARE(site.secondsToOff(), 10);
    }

    void afterARebootItHasPassed()
    {
        Pumped site(1h);
        VERIFY_OK(site.run(u"on 1"_s));
        site.clock.reboot();
        site.restart();
        site.clock.advance(3s);
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on off");
    }

    void anOffThatIsOverdueIsNotPutOffByALongerLimit()
    {
        Pumped site(5s);
        VERIFY_OK(site.run(u"on 1"_s));
        site.tell(u"A"_s, u"unplug"_s, 10s);
        VERIFY_OK(site.limit(1h));
        site.tell(u"A"_s, u"replug"_s, 5s);
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on off");
    }

    void aRelayThatIsFoundOnAtTheStartGetsIt()
    {
        Pumped site(20s);
        site.kill();
        site.tell(u"A"_s, u"press 1"_s, 1min);
        site.start();
        QCOMPARE(site.secondsToOff(), 20);
    }
};

const bool longestTimesOn = registered<LongestTimesOn>();

} // namespace relaydeck::test

#include "longesttimeson.moc"
