#pragma once

#include "app/station/relaywriter.h"

#include <list>

namespace relaydeck {

/// Sequences the orders that switch an interlocked relay on: partners off, confirmation, dead time,
/// then on. Orders that share an interlock go one at a time, across all boards; other orders never
/// wait for them.
class InterlockQueue : public QObject
{
    Q_OBJECT

public:
    static constexpr std::size_t limit = 1000;

    InterlockQueue(BoardSet &boards, const Guard &guard, RelayWriter &writer);

    void enqueue(const OrderPtr &order);
    /// For the end of the program.
    void clear() { m_entries.clear(); }

private:
    struct Entry {
        OrderPtr order;
        QSet<QString> interlocks;
        std::optional<Task<Outcome>> task{};
        bool isDone = false;
    };

    void serve();
    Task<Outcome> runOrder(OrderPtr order);
    Task<Outcome> switchPartnersOff(OrderPtr order);
    Task<Outcome> switchOff(InterlockPartner partner, OrderPtr order);
    Reply drain(const QString &board) const;

    BoardSet &m_boards;
    const Guard &m_guard;
    RelayWriter &m_writer;
    std::list<Entry> m_entries;
    Timer m_serveTimer;
};

} // namespace relaydeck
