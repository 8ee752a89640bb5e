#pragma once

#include "app/core/future.h"
#include "app/device/boardstate.h"

#include <list>

namespace relaydeck {

class BoardModel;
class Connection;
class RelayControl;

/// Dead-man holds: a relay stays on only while we renew the board's own timer. A hold ends for
/// good on any off, and when the link is lost.
class Holds : public QObject
{
    Q_OBJECT

public:
    static constexpr Millis defaultTimeout = 5s;
    static constexpr Millis shortestTimeout = 2s;

    Holds(Clock &clock, BoardState &state, BoardModel &model, Connection &connection,
          RelayControl &relays);
    ~Holds() override;

    bool areOffered() const;
    bool canTime(Millis timeout) const;
    /// Finishes when the hold has ended.
    Reply start(RelayMask relays, Millis timeout, Cause cause);
    /// Switches off those of these that are held.
    void release(RelayMask relays);

private:
    struct Hold {
        RelayMask relays;
        Millis timeout;
        Cause cause;
        Promise<Outcome> promise;
    };

    RelayMask held() const;
    void renew();
    void end(RelayMask relays, const Outcome &outcome);

    BoardState &m_state;
    BoardModel &m_model;
    Connection &m_connection;
    RelayControl &m_relays;
    std::list<Hold> m_holds;
    /// Those whose first pulse is on its way.
    RelayMask m_starting;
    Timer m_renewal;
};

} // namespace relaydeck
