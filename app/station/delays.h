#pragma once

#include "app/station/dueoffs.h"
#include "app/station/guard.h"

#include <list>

namespace relaydeck {

/// Delayed ons and offs. The board times a delay where it can and may. Else an off is a due off,
/// and an on waits here, and passes the guard again when it is due. A later command cancels a
/// delay.
class Delays : public QObject
{
    Q_OBJECT

public:
    Delays(BoardSet &boards, const Guard &guard, DueOffs &dueOffs)
        : m_boards(boards), m_guard(guard), m_dueOffs(dueOffs)
    {
    }

    /// If the board times the delay, the order finishes once the board has accepted it; else once
    /// the relays have switched.
    void start(Device &device, const OrderPtr &order);
    /// Whether the computer would time the delay, as far as is known before the board is reached.
    bool needsComputer(const Device &device, const RelayRequest &request) const;

    /// Takes these relays out of all delays but `except`. A delay with no relays left finishes.
    void withdraw(const QString &board, RelayMask relays, const Order *except = nullptr);
    void drop(const std::function<bool(const Order &)> &filter, const Error &reason);

signals:
    void due(const relaydeck::OrderPtr &order);
    /// The on that ends a cycle has failed or was dropped, and not at somebody's wish.
    void cycleCutShort(const relaydeck::Order &order, const relaydeck::Error &reason);

private:
    struct Entry {
        OrderPtr order;
        Countdown countdown;
        std::unique_ptr<Timer> timer;
    };

    Task<Outcome> book(Device *device, OrderPtr order);
    void showCountdowns(const QString &board);

    BoardSet &m_boards;
    const Guard &m_guard;
    DueOffs &m_dueOffs;
    std::list<Entry> m_entries;
};

} // namespace relaydeck
