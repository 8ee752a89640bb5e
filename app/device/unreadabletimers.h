#pragma once

#include "app/device/boardstate.h"

namespace relaydeck {

/// The computer's account of timers that a board runs but does not tell of. Nobody knows what stops
/// such a timer, so it counts as running until its time is up.
class UnreadableTimers
{
public:
    explicit UnreadableTimers(BoardState &state) : m_state(state) {}

    void noteStarted(int index, Millis length)
    {
        m_timers.at(index) = {m_state.now() + length, length};
    }
    void noteNotStarted(int index) { m_timers.at(index) = {}; }
    bool isAnyRunning(RelayMask relays) const;
    /// Whether the pulse may be over already, so that a relay which is off proves nothing.
    bool mayHaveEnded(int index) const;

    /// Reports a relay with its countdown, and puts a timely off down to the timer.
    void report(int index, bool on, Certainty certainty);

private:
    BoardState &m_state;
    std::array<Countdown, RelayMask::capacity> m_timers{};
};

} // namespace relaydeck
