#pragma once

#include "app/station/plan.h"
#include "app/workspace/workspacestore.h"

namespace relaydeck {

/// The one place that decides whether a write is safe. Every write is checked here at the head of
/// its board's queue, just before it is sent, against the current workspace. Sends nothing itself.
class Guard
{
    Q_DECLARE_TR_FUNCTIONS(Guard)

public:
    Guard(const BoardSet &boards, const WorkspaceStore &store) : m_boards(boards), m_store(store) {}

    /// Fails if the plan switches on two relays of one interlock.
    Outcome checkInterlocks(const Plan &plan) const;
    /// Checks interlocks, locks, and all else that can be refused before the steps are queued.
    Outcome check(const Plan &plan) const;
    /// Whether a locked relay's state must be learned before `check()` can tell.
    static bool dependsOnUnknownState(const Step &step);

    /// The final check of an order. Also removes the locked relays that the order would not change.
    Outcome admit(const Device &device, Order &order) const;
    /// Repeats the checks that can fail while an order is being written, for the relays that are
    /// about to go on.
    Outcome admitOn(const Device &device, const Order &order, RelayMask relays) const;
    /// The final check of a step that is not a relay order.
    Outcome admit(const Step &step, const Activity &activity, Instant wantedAt) const;

    QList<InterlockPartner> partnersOf(const QString &board, RelayMask relays) const
    {
        return m_store.current().partnersOf(board, relays);
    }
    /// The relay's state; unknown if its board is not there.
    Channel relayOf(const InterlockPartner &partner) const;
    QString nameOf(const InterlockPartner &partner) const;
    /// The relays that are locked, limited or interlocked. No board may time a delayed on for them.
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
