#include "app/station/holds.h"

namespace relaydeck {
namespace {

/// A board's timer may end half a second early, and the renewal must reach it before that.
constexpr Millis timerMargin = 600ms;

Error lapsed()
{
    return Error::late(Holds::tr("The hold was not renewed in time, so it has ended."));
}

} // namespace

void Holds::keep(const OrderPtr &order, Instant timerStart)
{
    const auto hold = std::make_shared<Hold>(Hold{order, timerStart, timerStart, timerStart});
    hold->timer = std::make_unique<Timer>(
        m_boards.clock(), [this, weak = std::weak_ptr(hold)] { renew(weak.lock()); });
    schedule(*m_holds.emplace_back(hold));
    if (const Device *device = m_boards.find(order->board)) {
        hold->linkWatch =
            connect(&device->state(), &BoardState::conditionChanged, this, [device, order] {
                if (!device->state().isUsable())
                    order->promise.finish(Error::unreachable(
                        order->longestHold ? tr("The link was lost, so the hold has ended.")
                                           : tr("The link was lost, so the hold has ended; the "
                                                "board's timer drops the relay.")));
            });
    }
    order->promise.future().then(this, [this, ended = hold.get()](const Outcome &) {
        disconnect(ended->linkWatch);
        ended->timer->stop();
        m_holds.remove_if([ended](const HoldPtr &known) { return known.get() == ended; });
    });
}

void Holds::renewLeases(ClientId client)
{
    const Instant now = m_boards.clock().now();
    for (const HoldPtr &hold : m_holds) {
        if (hold->order->activity->info.client == client
            && now < hold->leaseStart + *hold->order->length)
            hold->leaseStart = now;
    }
}

void Holds::schedule(Hold &hold) const
{
    const Millis timeout = *hold.order->length;
    const Instant leaseEnd =
        hold.order->activity->isLeased ? hold.leaseStart + timeout : Instant::max();
    hold.timer->startAt(std::min(hold.timerStart + timeout / 3, leaseEnd));
}

void Holds::renew(const HoldPtr &hold)
{
    const Order &order = *hold->order;
    Device *device = m_boards.find(order.board);
    if (!device
        || (order.activity->isLeased && m_boards.clock().now() >= hold->leaseStart + *order.length))
        return order.promise.finish(lapsed());
    if (order.longestHold) {
        hold->timerStart = m_boards.clock().now();
        if (hold->timerStart < hold->start + *order.longestHold)
            return schedule(*hold);
        return order.promise.finish(
            Error::late(tr("On this board one press runs for a minute at most: press again.")));
    }
    device
        ->submit({.run = [this, device, hold] { return restartTimer(device, hold); },
                  .maySwitchOn = true})
        .then(this, [this, hold](const Outcome &outcome) {
            if (!outcome)
                hold->order->promise.finish(outcome);
            if (!hold->order->isOver())
                schedule(*hold);
        });
}

RelayMask Holds::heldBy(const Order &order) const
{
    return m_dueOffs.outputsWhere({order.board}, [&order](const DueOffs::Entry &off) {
        return off.reason == DueOff::Reason::Hold && off.activity == order.activity->info.id
               && !off.deadline;
    });
}

Task<Outcome> Holds::restartTimer(Device *device, HoldPtr hold)
{
    const Order &order = *hold->order;
    const RelayMask held = heldBy(order);
    const Instant start = m_boards.clock().now();
    if (order.isOver() || held.none()) {
        hold->timerStart = start;
        co_return Done();
    }
    if (start > hold->timerStart + *order.length - timerMargin
        || !device->state().relaysOn().hasAll(held))
        co_return lapsed();
    Outcome outcome = co_await device->model().startPulse(held, order.length);
    hold->timerStart = start;
    // The renewal has switched on again any relay that went off while it was in flight.
    const RelayMask undone = (held - heldBy(order)) & device->state().relaysOn();
    if (outcome && undone.any())
        outcome = co_await device->model().writeRelays({}, undone);
    co_return outcome;
}

} // namespace relaydeck
