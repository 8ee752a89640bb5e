#pragma once

#include "app/device/boardstate.h"

namespace relaydeck {

/// Tracks timers that a board runs but cannot report. What cancels such a timer is not known, so it
/// counts as running until its time is up.
class UnreadableTimers
{
public:
    explicit UnreadableTimers(BoardState &state) : m_state(state) {}

    void noteStarted(int index, Millis length)
    {
        m_timers.at(index) = {m_state.now() + length, length};
    }
    void recall(int index, const Countdown &timer) { m_timers.at(index) = timer; }
    void noteNotStarted(int index) { m_timers.at(index) = {}; }
    bool isAnyRunning(RelayMask relays) const;
    /// Whether the pulse may be over already, so that a relay which is off proves nothing.
    bool mayHaveEnded(int index) const;

    /// Reports a relay with its countdown. An off near the timer's end is attributed to the timer.
    void report(int index, bool on, Certainty certainty);

private:
    BoardState &m_state;
    std::array<Countdown, RelayMask::capacity> m_timers{};
};

} // namespace relaydeck
