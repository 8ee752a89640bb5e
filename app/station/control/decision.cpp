#include "app/station/control/decision.h"

#include "app/core/duration.h"

namespace relaydeck {
namespace {

/// For a plain on, when the reading is past its level already.
constexpr Millis longestOnPastLevel = 1min;
/// A second drop within this time is somebody's doing.
constexpr Millis dropWindow = 10min;
/// The limit's own due off counts from just before the on, so it comes a little before our count.
constexpr Millis limitSlack = 1s;
/// How often the time on is counted up, so that a crash loses little of it.
constexpr Millis countInterval = 1min;
constexpr Millis ruleCheckInterval = 1s;
/// So that the end of a pulse is no flicker of the contacts.
constexpr Millis restAfterPulse = 1s;

/// What the relay should be, before asking whether it can be.
struct Wish {
    /// Empty to leave it as it is.
    std::optional<bool> on{};
    /// Whether a relay that is not ours is switched off too.
    bool insists = true;
    bool waitsForLeastOn = false;
};

bool isOn(const Channel &relay)
{
    return relay.isKnown() && relay.isOn();
}

bool isAtRestAndOff(const Situation &situation)
{
    const Channel &relay = situation.relay;
    return relay.isKnown() && !relay.isOn() && !relay.pending && !situation.isWriting;
}

template <typename Test>
bool anyActive(const Situation &situation, Test test)
{
    return std::ranges::any_of(situation.voices, [&test](const Voice &voice) {
        return voice.isActive() && test(voice.demand);
    });
}

bool hasMissingValue(const Situation &situation)
{
    return std::ranges::any_of(situation.voices,
                               [](const Voice &voice) { return !voice.demand.missing.isEmpty(); });
}

/// With frost protection beside comfort, only the higher of the two levels ends an on.
bool isPastLevel(const Situation &situation)
{
    const auto count = [&situation](bool Demand::*flag) {
        return std::ranges::count_if(situation.voices,
                                     [flag](const Voice &voice) { return voice.demand.*flag; });
    };
    return count(&Demand::hasLevel) > 0 && count(&Demand::isPastLevel) == count(&Demand::hasLevel);
}

Millis longestOf(const Situation &situation, Millis Controller::*time)
{
    Millis longest = 0ms;
    for (const Voice &voice : situation.voices)
        longest = std::max(longest, voice.controller.*time);
    return longest;
}

Millis overrideTimeOf(const Situation &situation)
{
    return std::ranges::min(situation.voices, {},
                            [](const Voice &voice) { return voice.controller.overrideTime; })
        .controller.overrideTime;
}

/// The one that keeps the relay on, or else the one whose reason matters most.
const Voice &leaderOf(const Situation &situation)
{
    return *std::ranges::min_element(situation.voices, {}, [](const Voice &voice) {
        return std::tuple(!(voice.isActive() && voice.demand.isMet), voice.trip.isEmpty(),
                          voice.isPaused, voice.demand.missing.isEmpty());
    });
}

QString timeOf(Instant time, const Clock &clock)
{
    return clockTimeOf(clock.wallTime().addMSecs((time - clock.now()).count()), clock);
}

void decideAgainAt(Decision &decision, Instant time)
{
    decision.next = std::min(time, decision.next.value_or(Instant::max()));
}

void wait(Decision &decision, const QString &reason)
{
    if (decision.control.state == ControlState::Overridden) {
        decision.control.reason += u' ' + reason;
        return;
    }
    decision.control.state = ControlState::Waiting;
    decision.control.reason = reason;
}

// The time for which a board was away counts only if the relay is then found on.
void countTimeOn(const Situation &situation, RelayMemory &memory)
{
    const Channel &relay = situation.relay;
    const Instant now = situation.clock.now();
    const bool isConfirmed = relay.certainty == Certainty::Confirmed;
    if (memory.countedUntil && (!memory.isDoubted || (isConfirmed && relay.isOn())))
        memory.timeOn += now - *std::exchange(memory.countedUntil, now);
    memory.isDoubted = !isConfirmed && (memory.isDoubted || (!relay.isKnown() && !relay.pending));
    if (relay.isKnown()) {
        const bool isRunning = (relay.isOn() && !memory.isDoubted) || situation.isWriting;
        memory.countedUntil = isRunning ? std::optional(now) : std::nullopt;
    }

    const bool isNeeded =
        memory.byHand
            ? memory.byHand->on
            : anyActive(situation, [](const Demand &demand) { return !demand.isRuledOut; });
    if (!relay.preferences.longestOn || (situation.runs && !isNeeded && isAtRestAndOff(situation)))
        memory.timeOn = 0ms;
}

bool hasSpentItsTime(const Situation &situation, const RelayMemory &memory)
{
    const std::optional<Millis> &limit = situation.relay.preferences.longestOn;
    if (!limit)
        return false;
    const bool isGoingOn = isOn(situation.relay) && !situation.relay.pending;
    return memory.timeOn >= *limit - (isGoingOn ? 0ms : std::min(limitSlack, *limit / 10));
}

void endOverride(const Situation &situation, RelayMemory &memory)
{
    if (situation.runs)
        memory.holdingRules = situation.holds.rules;
    if (!memory.byHand)
        return;
    Override &byHand = *memory.byHand;
    const bool isPast = isPastLevel(situation);
    if (!isPast && !hasMissingValue(situation))
        byHand.wasPastLevel = false;
    const bool hasDoneItsWork =
        byHand.on && ((isPast && !byHand.wasPastLevel) || hasSpentItsTime(situation, memory));
    const bool isOver = byHand.kind == Override::Kind::Timed ? isAtRestAndOff(situation)
                                                             : situation.clock.now() >= byHand.end;
    if (!hasDoneItsWork && !isOver)
        return;
    memory.endOverride();
    if (memory.byHand && situation.clock.now() >= memory.byHand->end)
        memory.endOverride();
}

Wish wishOfOverride(const Situation &situation, Decision &decision)
{
    const RelayMemory &memory = decision.memory;
    const std::optional<Override> &byHand = memory.byHand;
    const bool on = byHand && byHand->on;
    RelayControl &control = decision.control;
    control.state = ControlState::Overridden;
    control.byHand = on;
    if (byHand && byHand->end > situation.clock.now())
        decideAgainAt(decision, byHand->end);

    if (!on && !situation.holds.reason.isEmpty()) {
        control.reason = situation.holds.reason;
    } else if (byHand->end <= situation.clock.now()) {
        control.reason = Text::tr("On %1, until its timer ends.").arg(byHand->by);
    } else {
        control.overrideEnd = byHand->end;
        const bool endsAtLevel =
            !byHand->wasPastLevel && std::ranges::any_of(situation.voices, [](const Voice &voice) {
                return voice.demand.hasLevel;
            });
        control.reason = (!on           ? Text::tr("Off %1 until %2.")
                          : endsAtLevel ? Text::tr("On %1 until %2 at the latest.")
                                        : Text::tr("On %1 until %2."))
                             .arg(byHand->by, timeOf(byHand->end, situation.clock));
    }
    if (on && byHand->kind == Override::Kind::Timed)
        return {};
    return {on, situation.runs};
}

Wish wishOfControllers(const Situation &situation, Decision &decision)
{
    const Voice &leader = leaderOf(situation);
    RelayControl &control = decision.control;
    std::tie(control.state, control.reason) = leader.ownState();
    if (!leader.isActive())
        return {false, anyActive(situation, [](const Demand &) { return true; }) && situation.runs};
    if (!situation.runs) {
        wait(decision, Text::tr("Nothing runs the controllers now."));
        return {false, false};
    }
    if (leader.demand.isMet && hasSpentItsTime(situation, decision.memory)) {
        decision.trip =
            Text::tr("%1 has run for its longest time of %2.")
                .arg(situation.relay.name, formatDuration(*situation.relay.preferences.longestOn));
        std::tie(control.state, control.reason) = Voice{.trip = decision.trip}.ownState();
        return {false};
    }
    const Cause cause = situation.relay.lastChange.cause;
    const bool isOwnRun = cause == Cause::Controller || cause == Cause::Connect;
    return {leader.demand.isMet, true, isOwnRun && !hasMissingValue(situation)};
}

void switchOff(const Situation &situation, const Wish &wish, Decision &decision)
{
    const Channel &relay = situation.relay;
    const bool mayBeOn = isOn(relay) || (!relay.isKnown() && situation.learnsByWriting);
    if (!situation.isOwed && !situation.isWriting && !(wish.insists && mayBeOn))
        return;
    if (relay.preferences.locked)
        return wait(decision, Text::tr("%1 is locked, so it stays on.").arg(relay.name));

    const Instant earliest = relay.heldSince + longestOf(situation, &Controller::leastOn);
    if (wish.waitsForLeastOn && isOn(relay) && situation.clock.now() < earliest) {
        wait(
            decision,
            Text::tr("On until %1, for its least time on.").arg(timeOf(earliest, situation.clock)));
        decision.move = Move::KeepOn;
        return decideAgainAt(decision, earliest);
    }
    if (relay.offIsOverdue)
        wait(decision,
             Text::tr("%1 should be off, and that is sent as soon as it can be.").arg(relay.name));
    decision.move = Move::SwitchOff;
}

void switchOn(const Situation &situation, Decision &decision)
{
    const Channel &relay = situation.relay;
    const Instant now = situation.clock.now();
    if (isOn(relay) && !decision.memory.isDoubted) {
        decision.move = relay.preferences.locked ? Move::None : Move::KeepOn;
        return;
    }
    if (!situation.runs)
        return wait(decision, Text::tr("Nothing runs the controllers now."));
    if (relay.preferences.locked)
        return wait(decision, Text::tr("%1 is locked, so it stays off.").arg(relay.name));
    if (!situation.obstacle.isEmpty())
        return wait(decision, situation.obstacle);
    if (!situation.holds.awaited.isEmpty())
        return wait(decision, situation.holds.awaited);
    if (!situation.failure.isEmpty())
        wait(decision, situation.failure);

    const Instant rested = relay.heldSince + longestOf(situation, &Controller::leastOff);
    if (relay.isKnown() && !relay.isOn() && now < rested) {
        wait(
            decision,
            Text::tr("Off until %1, for its least time off.").arg(timeOf(rested, situation.clock)));
        return decideAgainAt(decision, rested);
    }
    const bool followsAPulse = relay.lastChange.cause == Cause::Timer;
    if (const Instant earliest = std::max(
            situation.notBefore, followsAPulse ? relay.heldSince + restAfterPulse : Instant::min());
        now < earliest)
        return decideAgainAt(decision, earliest);
    if (situation.isWriting)
        return;
    decision.move = Move::SwitchOn;
    decision.memory.countedUntil = now;
}

} // namespace

std::pair<ControlState, QString> Voice::ownState() const
{
    if (!trip.isEmpty())
        return {ControlState::Tripped, Text::tr("Tripped: %1").arg(trip)};
    if (isPaused)
        return {ControlState::Paused, Text::tr("Paused, and off until it is resumed.")};
    return {demand.isMet ? ControlState::On : ControlState::Off, demand.reason};
}

Decision decide(const Situation &situation, RelayMemory memory)
{
    countTimeOn(situation, memory);
    endOverride(situation, memory);
    Decision decision{.control = {.controller = leaderOf(situation).controller.name,
                                  .overrideTime = overrideTimeOf(situation),
                                  .lacksValue = hasMissingValue(situation)},
                      .memory = memory};
    const bool isOverridden = memory.byHand || !situation.holds.reason.isEmpty();
    const Wish wish =
        isOverridden ? wishOfOverride(situation, decision) : wishOfControllers(situation, decision);
    if (wish.on == true)
        switchOn(situation, decision);
    else if (wish.on == false)
        switchOff(situation, wish, decision);

    if (situation.holds.mayChange)
        decideAgainAt(decision, situation.clock.now() + ruleCheckInterval);

    // Somebody else's write may be an override, which is known only when it is through.
    if (situation.relay.pending && !situation.isWriting) {
        decision.move = Move::None;
        decision.memory.countedUntil = memory.countedUntil;
    }
    if (const std::optional<Millis> &limit = situation.relay.preferences.longestOn;
        limit && decision.memory.countedUntil && !memory.isDoubted && memory.timeOn < *limit)
        decideAgainAt(decision,
                      situation.clock.now() + std::min(*limit - memory.timeOn, countInterval));
    return decision;
}

RelayMemory overridden(const Situation &situation, RelayMemory memory, const Intervention &what)
{
    const bool isPlain = what.kind == Override::Kind::Plain;
    const bool isPast = what.on && isPastLevel(situation);
    Millis length = isPlain ? overrideTimeOf(situation) : what.length.value_or(0ms);
    if (isPlain && isPast)
        length = std::min(length, longestOnPastLevel);
    Override byHand{what.on, what.kind, situation.clock.now() + length, what.by, isPast};

    // Only a stated time makes an off shorter.
    const std::optional<Override> off =
        memory.byHand && !memory.byHand->on ? memory.byHand : memory.offBeneath;
    if (isPlain && !what.on && off && off->end > byHand.end)
        byHand = *off;
    memory.offBeneath = what.kind == Override::Kind::Timed ? off : std::nullopt;
    memory.byHand = byHand;
    if (!what.on && !what.rule.isEmpty() && !memory.holdingRules.contains(what.rule))
        memory.holdingRules.append(what.rule);
    memory.isDoubted = false;
    return memory;
}

RelayMemory dropped(const Situation &situation, RelayMemory memory)
{
    const Instant now = situation.clock.now();
    const std::optional<Instant> before = std::exchange(memory.lastDrop, now);
    if (!before || now - *before > dropWindow)
        return memory;
    return overridden(situation, memory, {.by = Text::tr("at the board")});
}

} // namespace relaydeck
