#pragma once

#include "app/station/dueoffs.h"

#include <list>

namespace relaydeck {

/// Dead-man holds: a relay stays on only while we renew the board's own timer, and we do that only
/// while the hold's owner is heard from. A hold never switches a relay on a second time.
/// On a board whose timer cannot be renewed, a hold has only its owner's lease and a longest time.
class Holds : public QObject
{
    Q_OBJECT

public:
    Holds(BoardSet &boards, const DueOffs &dueOffs) : m_boards(boards), m_dueOffs(dueOffs) {}

    /// Renews the order's board timer, first started at `timerStart`, until the order finishes.
    void keep(const OrderPtr &order, Instant timerStart);
    void renewLeases(ClientId client);

private:
    struct Hold {
        OrderPtr order;
        Instant timerStart;
        Instant leaseStart;
        Instant start;
        std::unique_ptr<Timer> timer{};
        QMetaObject::Connection linkWatch{};
    };
    using HoldPtr = std::shared_ptr<Hold>;

    void schedule(Hold &hold) const;
    void renew(const HoldPtr &hold);
    RelayMask heldBy(const Order &order) const;
    Task<Outcome> restartTimer(Device *device, HoldPtr hold);

    BoardSet &m_boards;
    const DueOffs &m_dueOffs;
    std::list<HoldPtr> m_holds;
};

} // namespace relaydeck
