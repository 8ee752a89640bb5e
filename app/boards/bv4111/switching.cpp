#include "app/boards/bv4111/model.h"

namespace relaydeck::bv4111 {

// A pending action cannot be cancelled, only replaced by one that changes nothing.
Task<Outcome> Model::overwritePendingAction(int index, bool on)
{
    if (m_idle.has(index))
        co_return Done();
    Result<QList<int>> ticks = co_await askNumbers(ReadTimer{index});
    if (ticks && ticks->first() > 0) {
        const Outcome replaced = co_await tell(SwitchRelay{index, on, 1});
        if (!replaced)
            co_return replaced;
        ticks = co_await askNumbers(ReadTimer{index});
    }
    if (!ticks)
        co_return ticks.error();
    if (ticks->first() > 1)
        co_return Error::rejected(
            tr("The board keeps a pending action on relay %1: restart it to be rid of that.")
                .arg(numberOf(index)));
    m_idle.set(index, ticks->first() == 0);
    setBoardTimer(index, std::nullopt);
    co_return Done();
}

Task<Outcome> Model::switchNow(int index, bool on)
{
    Outcome outcome = co_await overwritePendingAction(index, on);
    if (!outcome)
        co_return outcome;
    outcome = co_await tell(SwitchRelay{index, on});
    if (outcome && !m_readable)
        state().report(ChannelId::relay(index), on, Certainty::Assumed);
    co_return outcome;
}

Task<Outcome> Model::verify(RelayMask on, RelayMask off)
{
    const Outcome read = co_await readRelays();
    const RelayMask wrong = (on - state().relaysOn()) | (off & state().relaysOn());
    if (!read || wrong.none())
        co_return read;
    co_return Error::rejected(
        tr("The board acknowledged, but relay %1 does not follow: check the line for noise.")
            .arg(wrong.toText()));
}

Task<Outcome> Model::readBackAndFail(Error error)
{
    const Outcome read = co_await readRelays();
    co_return read ? error : read;
}

Task<Outcome> Model::writeRelays(RelayMask on, RelayMask off)
{
    for (const int index : off.indices() + on.indices()) {
        if (const Outcome admitted = admitOn(on & RelayMask::only(index)); !admitted)
            co_return co_await readBackAndFail(admitted.error());
        const Outcome outcome = co_await switchNow(index, on.has(index));
        if (!outcome)
            co_return outcome;
    }
    co_return co_await verify(on, off);
}

Task<Outcome> Model::toggleRelays(RelayMask relays)
{
    const Outcome fresh = co_await readRelays();
    if (!fresh)
        co_return fresh;
    co_return co_await BoardModel::toggleRelays(relays);
}

Task<Outcome> Model::switchAllOff()
{
    Outcome outcome = co_await tell(ReleaseAll());
    m_idle = {};
    std::optional<Error> stubborn;
    for (int index = 0; outcome && index < relayCount; ++index) {
        const Outcome defused = co_await overwritePendingAction(index, false);
        if (!defused && defused.error().kind == Error::Kind::Unreachable)
            co_return defused;
        if (!defused)
            stubborn = defused.error();
    }
    // An action may have fallen due before its turn to be overwritten.
    if (outcome)
        outcome = co_await tell(ReleaseAll());
    if (!outcome)
        co_return outcome;
    for (int index = 0; !m_readable && index < relayCount; ++index)
        state().report(ChannelId::relay(index), 0, Certainty::Assumed);
    outcome = co_await verify({}, allRelays);
    co_return outcome &&stubborn ? *stubborn : outcome;
}

std::optional<Millis> Model::boardPulse(Millis atLeast) const
{
    const qint64 ticks = (atLeast + m_tick - 1ms) / m_tick;
    return ticks <= mostTicks ? std::optional(m_tick * ticks) : std::nullopt;
}

Task<Outcome> Model::schedule(int index, bool on, Countdown timer)
{
    m_idle.set(index, false);
    const Outcome outcome =
        co_await tell(SwitchRelay{index, on, static_cast<int>(timer.total / m_tick)});
    if (outcome) {
        m_ownTimers.set(index);
        setBoardTimer(index, timer);
        emit pollWanted();
    }
    co_return outcome;
}

Task<Outcome> Model::startPulse(RelayMask relays, std::optional<Millis> length)
{
    for (const int index : relays.indices()) {
        if (const Outcome admitted = admitOn(RelayMask::only(index)); !admitted)
            co_return co_await readBackAndFail(admitted.error());
        Outcome outcome = co_await switchNow(index, true);
        if (outcome && m_readable) // A short pulse is over before it could be read back.
            state().report(ChannelId::relay(index), 1, Certainty::Assumed);
        const Countdown timer{clock().now() + *length, *length};
        m_pulses.set(index);
        if (outcome)
            outcome = co_await schedule(index, false, timer);
        if (!outcome)
            co_return outcome;
    }
    co_return co_await readRelays();
}

// A relay has only one pending action, and the off that ends a pulse must not be replaced.
bool Model::timesDelay(RelayMask relays, Millis delay) const
{
    return boardPulse(delay) == delay && ((relays & m_pulses) - m_idle).none();
}

Task<Outcome> Model::startDelay(RelayMask relays, bool on, Millis delay)
{
    m_pulses -= relays;
    for (const int index : relays.indices()) {
        const Countdown timer{clock().now() + delay, delay, Timekeeper::Board, on};
        const Outcome outcome = co_await schedule(index, on, timer);
        if (!outcome)
            co_return outcome;
    }
    co_return Done();
}

} // namespace relaydeck::bv4111
