#pragma once

#include "app/core/clock.h"
#include "app/core/future.h"
#include "app/core/task.h"
#include "app/device/event.h"
#include "app/station/selection.h"
#include "app/workspace/automation.h"

#include <deque>

namespace relaydeck {

/// What a command asks of the relays of one board.
struct RelayOrder {
    enum class Kind { Write, Toggle, Pulse, Hold };
    Kind kind = Kind::Write;
    Device *device = nullptr;
    /// For a toggle: those to toggle.
    RelayMask on{};
    RelayMask off{};
    /// Of a pulse, or of a hold's timer.
    std::optional<Millis> length{};
    std::optional<Millis> after{};
    Cause cause = Cause::Unknown;
};

/// The relays of an interlock, of which there must be two or more.
Result<QList<BoardChannel>> membersOf(const Interlock &interlock, const BoardSet &boardSet);

/// Every order for relays passes here, and is held against locks and interlocks. Orders that
/// switch an interlocked relay on go one at a time, across all boards: partners off, confirmed,
/// dead time, on. Offs never wait.
class Guard : public QObject
{
    Q_OBJECT

public:
    Guard(BoardSet &boardSet, const Automation &automation);
    ~Guard() override;

    Outcome check(const QList<RelayOrder> &orders) const;
    Reply execute(RelayOrder order);
    /// These relays are no longer to be switched on by an order that waits.
    void withdraw(const Device *device, RelayMask relays, const Outcome &outcome);

    struct Partner {
        BoardChannel relay;
        Interlock interlock;
    };
    /// Those that must be off for these to be on.
    QList<Partner> partnersOf(const Device *device, RelayMask relays) const;
    /// Whether it has an interlock or a lock.
    bool guards(const Device &device) const;

signals:
    /// Comes before the order is given to its board.
    void switchingOn(relaydeck::Device *device, relaydeck::RelayMask relays);

private:
    struct Waiting {
        RelayOrder order;
        Promise<Outcome> promise{};
    };

    Outcome checkLocks(const RelayOrder &order) const;
    Reply give(const RelayOrder &order);
    void serveNext();
    Task<Outcome> serve();
    Task<Outcome> clearTheWay();
    void dropAll(const Error &reason);

    BoardSet &m_boardSet;
    const Automation &m_automation;
    /// The first is being served.
    std::deque<Waiting> m_waiting;
    std::optional<Task<Outcome>> m_task;
    Timer m_nextTimer;
};

} // namespace relaydeck
