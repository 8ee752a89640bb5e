#pragma once

#include "app/core/task.h"
#include "app/device/timedswitches.h"

namespace relaydeck {

class Assumptions;
class BoardModel;
class Connection;

/// Switches the relays of one board, whatever its type: decides who times a pulse, lets a later
/// command beat an earlier timer, and sees that a pulse ends even if the link fails meanwhile.
class RelayControl : public QObject
{
    Q_OBJECT

public:
    RelayControl(Clock &clock, BoardState &state, BoardModel &model, Connection &connection,
                 const Assumptions &assumptions);

    Reply write(RelayMask on, RelayMask off, Cause cause);
    Reply toggle(RelayMask relays, Cause cause);
    /// Finishes when the pulse has started if the board times it, else when it has ended.
    Reply pulse(RelayMask relays, std::optional<Millis> length, Cause cause);
    /// Finishes when the board has taken it if the board times it, else when it has happened.
    Reply writeAfter(RelayMask relays, bool on, Millis delay, Cause cause);
    Reply allOff(Cause cause);
    /// An off that leaves a delayed on in place.
    Reply release(RelayMask relays, Cause cause);
    /// A delayed on that the computer times, and that somebody else then carries out.
    Reply callAfter(RelayMask relays, Millis delay, std::function<Reply(RelayMask)> action);
    /// Makes relays that are on into pulses.
    void endAfter(RelayMask relays, Millis delay);
    bool endsBy(int index, Instant time) const;
    /// Ends the computer's pulses on these relays now, and drops its other timers for them.
    void abandon(RelayMask relays);
    bool isTiming() const { return !m_timed.ids().isEmpty(); }

    /// Ends the pulses that the computer is timing, now, and drops its other timers.
    void endTimers();
    /// Pulses that should have ended, but whose board could not be reached.
    RelayMask overdue() const;

private:
    Task<Outcome> runWrite(RelayMask on, RelayMask off, bool keepsDelays = false);
    Task<Outcome> runToggle(RelayMask relays);
    Task<Outcome> runPulse(RelayMask relays, std::optional<Millis> length, Promise<Outcome> whole);
    Task<Outcome> runBoardPulse(RelayMask relays, std::optional<Millis> length);
    Task<Outcome> runDelay(RelayMask relays, bool on, Millis delay, Promise<Outcome> whole);
    Task<Outcome> runAllOff();
    Task<Outcome> runTimed(TimedSwitches::Id id);
    void handleDue(TimedSwitches::Id id);
    void handleChange(ChannelId id);
    Done remarkOnBoardTimers(RelayMask relays) const;

    BoardState &m_state;
    BoardModel &m_model;
    Connection &m_connection;
    const Assumptions &m_assumptions;
    TimedSwitches m_timed;
    QList<TimedSwitches::Id> m_overdue;
    RelayMask m_wasOn;
    bool m_ending = false;
};

} // namespace relaydeck
