#include "app/station/control/decision.h"
#include "tests/support/manualclock.h"
#include "tests/support/suite.h"

namespace relaydeck::test {

/// What a controller decides for its relay, by tables. Each function is one situation, and each row
/// says how it differs from a heater that has been off for a day, in a room that is too cold. It is
/// 12:00.
class Decisions : public QObject
{
    Q_OBJECT

    struct Case {
        Situation situation;
        RelayMemory memory{};

        Instant now() const { return situation.clock.now(); }
        Channel &relay() { return situation.relay; }
        Voice &voice() { return situation.voices.first(); }
    };
    using Change = std::function<void(Case &)>;
    using Changes = QList<Change>;

    static Demand cold()
    {
        return {.isMet = true, .hasLevel = true, .reason = u"On until warm."_s};
    }
    static void warm(Case &it)
    {
        it.voice().demand = {.isRuledOut = true,
                             .hasLevel = true,
                             .isPastLevel = true,
                             .reason = u"Off until cold."_s};
    }
    static void blind(Case &it)
    {
        it.voice().demand = {.missing = u"Air"_s, .hasLevel = true, .reason = u"No Air."_s};
    }
    static void locked(Case &it) { it.relay().preferences.locked = true; }
    static void paused(Case &it) { it.voice().isPaused = true; }
    static void notRun(Case &it) { it.situation.runs = false; }
    static void leastTimes(Case &it)
    {
        it.voice().controller.leastOn = it.voice().controller.leastOff = 5min;
    }
    static Change offFor(Millis time)
    {
        return [time](Case &it) { it.relay().heldSince = it.now() - time; };
    }
    static Change onFor(Millis time, Cause cause = Cause::Controller)
    {
        return [time, cause](Case &it) {
            offFor(time)(it);
            it.relay().value = 1;
            it.relay().lastChange.cause = cause;
            it.situation.isOwed = cause == Cause::Controller;
        };
    }
    static Change hasRun(Millis time)
    {
        return [time](Case &it) {
            it.relay().preferences.longestOn = 30min;
            it.memory.timeOn = time;
        };
    }
    static Change switched(const Intervention &what, Millis ago = 0ms)
    {
        return [what, ago](Case &it) {
            it.relay().value = what.on ? 1 : 0;
            it.memory = overridden(it.situation, it.memory, what);
            it.memory.byHand->end -= ago;
        };
    }
    static Change byHand(bool on, Millis ago = 0ms)
    {
        return switched({.on = on, .by = u"by hand"_s}, ago);
    }
    static Change forHours(bool on, int hours, Millis ago = 0ms)
    {
        return switched({on, Override::Kind::Stated, hours * 1h, u"by hand"_s}, ago);
    }

    static void row(const char *name, const Changes &changes, const char *expected)
    {
        QTest::newRow(name) << changes << QString::fromUtf8(expected);
    }
    static void addColumns()
    {
        QTest::addColumn<Changes>("changes");
        QTest::addColumn<QString>("expected");
    }

    /// "MOVE | STATE | REASON", and " | again in N s" if time alone may change it.
    static void check()
    {
        QFETCH(Changes, changes);
        QFETCH(QString, expected);
        ManualClock clock{Instant(48h), ManualClock::Io::None};
        clock.setTimeZone("UTC");
        Case it{{.clock = clock, .voices = {{{u"Warm"_s}, cold()}}}};
        it.relay().name = u"Heater"_s;
        it.relay().certainty = Certainty::Confirmed;
        offFor(24h)(it);
        for (const Change &change : std::as_const(changes))
            change(it);

        const Decision decision = decide(it.situation, it.memory);
        const QStringList moves{u"nothing"_s, u"switch on"_s, u"keep on"_s, u"switch off"_s};
        QStringList found{moves.at(static_cast<int>(decision.move)), keyOf(decision.control.state),
                          decision.control.reason};
        if (decision.next)
            found.append(u"again in %1 s"_s.arg((*decision.next - clock.now()) / 1s));
        QCOMPARE(found.join(u" | "), expected);
        QCOMPARE(decision.trip.isEmpty(),
                 decision.control.state != ControlState::Tripped || !it.voice().trip.isEmpty());
    }

private slots:
    void aStartDecidesAtOnce_data()
    {
        addColumns();
        row("cold", {}, "switch on | on | On until warm.");
        row("warm", {warm}, "nothing | off | Off until cold.");
        row("found on, cold", {onFor(0s, Cause::Connect)}, "keep on | on | On until warm.");
        row("found on, warm", {onFor(0s, Cause::Connect), warm},
            "switch off | off | Off until cold.");
        row("nothing runs it", {notRun}, "nothing | waiting | Nothing runs the controllers now.");
    }
    void aStartDecidesAtOnce() { check(); }

    void aMissingValueMeansOff_data()
    {
        addColumns();
        row("off", {blind}, "nothing | off | No Air.");
        row("on", {onFor(1h), blind}, "switch off | off | No Air.");
    }
    void aMissingValueMeansOff() { check(); }

    void leastTimesCountFromTheLastEdge_data()
    {
        addColumns();
        row("resting", {leastTimes, offFor(2min)},
            "nothing | waiting | Off until 12:03, for its least time off. | again in 180 s");
        row("rested", {leastTimes, offFor(5min)}, "switch on | on | On until warm.");
        row("running", {leastTimes, onFor(1min), warm},
            "keep on | waiting | On until 12:04, for its least time on. | again in 240 s");
        row("has run", {leastTimes, onFor(5min), warm}, "switch off | off | Off until cold.");
        row("no value", {leastTimes, onFor(1min), blind}, "switch off | off | No Air.");
        row("All off", {leastTimes, onFor(1min), paused},
            "switch off | paused | Paused, and off until it is resumed.");
        row("a limit", {leastTimes, onFor(1min), hasRun(30min)},
            "switch off | tripped | Tripped: Heater has run "
            "for its longest time of 30 min.");
    }
    void leastTimesCountFromTheLastEdge() { check(); }

    void whatItSwitchedOnGoesOffWithIt_data()
    {
        addColumns();
        row("the station ends", {onFor(1min), notRun},
            "switch off | waiting | Nothing runs the controllers now.");
        row("paused", {onFor(1min), paused},
            "switch off | paused | Paused, and off until it is resumed.");
        row("somebody else's on", {onFor(1min, Cause::Connect), paused},
            "nothing | paused | Paused, and off until it is resumed.");
    }
    void whatItSwitchedOnGoesOffWithIt() { check(); }

    void aBoardThatWasAwayIsBroughtToTheWantedState_data()
    {
        const Change away = [](Case &it) {
            it.relay().certainty = Certainty::Stale;
            it.situation.obstacle = u"It waits for A."_s;
        };
        const Change backUnread = [](Case &it) {
            it.relay().certainty = Certainty::Assumed;
            it.memory.isDoubted = true;
        };
        const Change neverWritten = [](Case &it) {
            it.relay().certainty = Certainty::Unknown;
            it.situation.learnsByWriting = true;
        };
        addColumns();
        row("away", {away}, "nothing | waiting | It waits for A.");
        row("away, and warm", {onFor(1h), away, warm}, "switch off | off | Off until cold.");
        row("back, and cannot be read", {onFor(1h), backUnread}, "switch on | on | On until warm.");
        row("never written, and warm", {neverWritten, warm}, "switch off | off | Off until cold.");
    }
    void aBoardThatWasAwayIsBroughtToTheWantedState() { check(); }

    void aFailedWriteIsTriedAgain_data()
    {
        const auto failed = [](Millis pause) -> Change {
            return [pause](Case &it) {
                it.situation.failure = u"It failed."_s;
                it.situation.notBefore = it.now() + pause;
            };
        };
        addColumns();
        row("in its pause", {failed(4s)}, "nothing | waiting | It failed. | again in 4 s");
        row("at the end of a pulse",
            {offFor(0s), [](Case &it) { it.relay().lastChange.cause = Cause::Timer; }},
            "nothing | on | On until warm. | again in 1 s");
        row("after it", {failed(0s)}, "switch on | waiting | It failed.");
    }
    void aFailedWriteIsTriedAgain() { check(); }

    void itWaitsForALockOrAPartner_data()
    {
        addColumns();
        row("locked off", {locked}, "nothing | waiting | Heater is locked, so it stays off.");
        row("locked on", {onFor(1h), locked, warm},
            "nothing | waiting | Heater is locked, so it stays on.");
        row("partner", {[](Case &it) { it.situation.obstacle = u"It waits for Fan."_s; }},
            "nothing | waiting | It waits for Fan.");
    }
    void itWaitsForALockOrAPartner() { check(); }

    void theLongestTimeOnTrips_data()
    {
        addColumns();
        row("time left", {onFor(1h), hasRun(29min + 40s)},
            "keep on | on | On until warm. | again in 20 s");
        row("spent, with a gap before the end", {hasRun(30min)},
            "nothing | tripped | Tripped: Heater has run for "
            "its longest time of 30 min.");
        row("spent as the job is done", {hasRun(30min), warm}, "nothing | off | Off until cold.");
        row("tripped before", {[](Case &it) { it.voice().trip = u"Dry."_s; }},
            "nothing | tripped | Tripped: Dry.");
    }
    void theLongestTimeOnTrips() { check(); }

    void anybodyElsesSwitchIsAnOverrideThatEnds_data()
    {
        const Change chilly = [](Case &it) { it.voice().demand = cold(); };
        addColumns();
        row("off", {byHand(false)},
            "nothing | overridden | Off by hand until 13:00. | again in 3600 s");
        row("off, and over", {byHand(false, 1h)}, "switch on | on | On until warm.");
        row("off never ends early", {byHand(false), warm, chilly},
            "nothing | overridden | Off by hand until 13:00. | again in 3600 s");
        row("nor by a plain off", {forHours(false, 3), byHand(false)},
            "nothing | overridden | Off by hand until 15:00. | again in 10800 s");
        row("on", {byHand(true)},
            "keep on | overridden | On by hand until 13:00 at the latest. | again in 3600 s");
        row("on, until the level", {byHand(true), warm}, "switch off | off | Off until cold.");
        row("on, past the level", {warm, byHand(true)},
            "keep on | overridden | On by hand until 12:01. | again in 60 s");
        row("on for a stated time, past the level", {warm, forHours(true, 2)},
            "keep on | overridden | On by hand until 14:00. | again in 7200 s");
        row("on, and over", {warm, forHours(true, 2, 2h)}, "switch off | off | Off until cold.");
        row("a rule's off, while its trigger is true",
            {switched({.by = u"by a rule"_s, .rule = u"Leak"_s}, 2h),
             [](Case &it) { it.situation.holds = {{u"Leak"_s}, u"Off by Leak."_s, {}, true}; }},
            "nothing | overridden | Off by Leak. | again in 1 s");
        row("off goes on after a pulse",
            {forHours(false, 3), switched({true, Override::Kind::Timed, 1s}, 2s),
             [](Case &it) { it.relay().value = 0; }},
            "nothing | overridden | Off by hand until 15:00. | again in 10800 s");
    }
    void anybodyElsesSwitchIsAnOverrideThatEnds() { check(); }

    void aDropIsRestoredOnce_data()
    {
        const auto drop = [](Millis ago) -> Change {
            return [ago](Case &it) {
                it.memory = dropped(it.situation, it.memory);
                *it.memory.lastDrop -= ago;
            };
        };
        addColumns();
        row("once", {drop(0s)}, "switch on | on | On until warm.");
        row("twice", {drop(1min), drop(0s)},
            "nothing | overridden | Off at the board until 13:00. | again in 3600 s");
        row("twice, far apart", {drop(1h), drop(0s)}, "switch on | on | On until warm.");
    }
    void aDropIsRestoredOnce() { check(); }

    void severalControllersMeanOr_data()
    {
        const Change frost = [](Case &it) { it.situation.voices.append({{u"Frost"_s}, cold()}); };
        addColumns();
        row("the other one", {warm, frost}, "switch on | on | On until warm.");
        row("beside a paused one", {paused, frost}, "switch on | on | On until warm.");
        row("an on by hand lasts to the higher level", {byHand(true), warm, frost},
            "keep on | overridden | On by hand until 13:00 at the latest. | again in 3600 s");
    }
    void severalControllersMeanOr() { check(); }
};

const bool decisions = registered<Decisions>();

} // namespace relaydeck::test

#include "decisions.moc"
