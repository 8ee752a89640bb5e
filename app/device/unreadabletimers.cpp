#include "app/device/unreadabletimers.h"

namespace relaydeck {

bool UnreadableTimers::isAnyRunning(RelayMask relays) const
{
    return std::ranges::any_of(relays.indices(), [this](int index) {
        return m_timers.at(index).remaining(m_state.now()) > 0ms;
    });
}

bool UnreadableTimers::mayHaveEnded(int index) const
{
    const Millis slack = std::min(500ms, m_timers.at(index).total / 2);
    return m_timers.at(index).remaining(m_state.now()) <= slack;
}

void UnreadableTimers::report(int index, bool on, Certainty certainty)
{
    const Countdown &timer = m_timers.at(index);
    const bool isEnding = timer.end && mayHaveEnded(index) && m_state.now() <= *timer.end + 2s;
    const bool counts = on && isAnyRunning(RelayMask::only(index));
    m_state.updateChannel(ChannelId::relay(index), [&](Channel &relay) {
        relay.boardTimer = counts ? std::optional(timer) : std::nullopt;
    });
    m_state.report(ChannelId::relay(index), on, certainty,
                   !on && isEnding ? Cause::Timer : Cause::Unknown);
}

} // namespace relaydeck
