#pragma once

#include "app/station/plan.h"
#include "app/workspace/workspacestore.h"

namespace relaydeck {

/// The one place that decides whether a write is safe. Every write is admitted here in its board's
/// turn, just before it goes to the link, against the workspace of that moment. It sends nothing.
class Guard
{
    Q_DECLARE_TR_FUNCTIONS(Guard)

public:
    Guard(const BoardSet &boards, const WorkspaceStore &store) : m_boards(boards), m_store(store) {}

    /// That it asks for no two relays of an interlock.
    Outcome checkInterlocks(const Plan &plan) const;
    /// That too, and all else that can be refused before a board's turn has come.
    Outcome check(const Plan &plan) const;
    /// Whether a locked relay's state must be learned before `check()` can tell.
    static bool dependsOnUnknownState(const Step &step);

    /// Takes the locked relays that it would not change out of the order.
    Outcome admit(const Device &device, Order &order) const;
    /// For any other operation.
    Outcome admit(const Step &step, const Activity &activity, Instant wantedAt) const;

    QList<InterlockPartner> partnersOf(const QString &board, RelayMask relays) const
    {
        return m_store.current().partnersOf(board, relays);
    }
    /// The relay's state; unknown if its board is not there.
    Channel relayOf(const InterlockPartner &partner) const;
    QString nameOf(const InterlockPartner &partner) const;
    /// Those that are locked, limited or interlocked. No board may time a delayed on for them.
    RelayMask guardedRelays(const Device &device) const;

private:
    enum class Unknown { Passes, IsRefused };

    static Outcome checkLocks(const Device &device, const RelayRequest &request, Unknown unknown);
    Outcome checkReach(const Step &step) const;
    Outcome checkStillWanted(const Activity &activity, Instant wantedAt) const;

    const BoardSet &m_boards;
    const WorkspaceStore &m_store;
};

} // namespace relaydeck
