#pragma once

#include "app/station/delays.h"
#include "app/station/holds.h"

namespace relaydeck {

/// Writes orders to their boards. At the head of the board's queue it asks the guard, decides who
/// times a pulse, books the offs that become due, and cancels the relays' earlier timers.
class RelayWriter : public QObject
{
    Q_OBJECT

public:
    RelayWriter(BoardSet &boards, const Guard &guard, DueOffs &dueOffs, Delays &delays);

    /// The order finishes when it is confirmed; a hold, or a pulse that the computer times, when it
    /// has ended.
    void enqueue(const OrderPtr &order);
    /// Switches relays off for an interlock. No lock stops that, and delays stay in place.
    Reply release(const QString &board, RelayMask relays);
    /// Switches every output off, ahead of the queue, and cancels what might switch one on.
    Reply switchAllOff(const Step &step, const Origin &origin, const Error &cancellation);

    Holds &holds() { return m_holds; }
    static bool computerTimes(const Device &device, const RelayRequest &pulse);

signals:
    /// The order is confirmed. `wasStartingState`: the board's relays were not known before it.
    void written(const relaydeck::Order &order, bool wasStartingState);

private:
    Outcome admit(const Device &device, Order &order) const;
    Outcome admitOn(const Device &device, Order &order, RelayMask relays);
    std::optional<Reply> bookOffs(const Device &device, const Order &order);
    void dropBookings(const QString &board, RelayMask relays);
    void confirmBookings(const Device &device, const Order &order);
    static Task<Outcome> send(const Device &device, const Order &order);
    Task<Outcome> write(Device *device, OrderPtr order, Reply ended);
    Task<Outcome> writeAllOff(Device *device, qint64 stamp);

    BoardSet &m_boards;
    const Guard &m_guard;
    DueOffs &m_dueOffs;
    Delays &m_delays;
    Holds m_holds;
};

} // namespace relaydeck
