#pragma once

#include "app/station/guard.h"

#include <list>

namespace relaydeck {

/// Delayed ons and offs. The board times one where it can and may; else the computer does, and the
/// order then takes the usual way through the guard. A later command beats an earlier delay.
class Delays : public QObject
{
    Q_OBJECT

public:
    Delays(BoardSet &boards, const Guard &guard) : m_boards(boards), m_guard(guard) {}

    /// The order finishes when the board has taken it if the board times it, else when it is done.
    void start(Device &device, const OrderPtr &order);
    /// Whether the computer would time it, as far as can be told before the board is reached.
    bool needsComputer(const Device &device, const RelayRequest &request) const;

    /// Takes these relays out of all delays but one. A delay that is left with none ends so.
    void withdraw(const QString &board, RelayMask relays, const Order *except = nullptr);
    void drop(const std::function<bool(const Order &)> &filter, const Error &reason);

signals:
    void due(const relaydeck::OrderPtr &order);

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
    std::list<Entry> m_entries;
};

} // namespace relaydeck
