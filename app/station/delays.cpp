#include "app/station/delays.h"

namespace relaydeck {

bool Delays::needsComputer(const Device &device, const RelayRequest &request) const
{
    // A controller must learn whose switch it was.
    const RelayMask controlled =
        device.state().relaysWhere([](const Channel &relay) { return relay.control.has_value(); });
    return request.endsACycle || (request.on & m_guard.guardedRelays(device)).any()
           || ((request.on | request.off) & controlled).any()
           || !device.model().timesDelay(request.on | request.off, *request.after);
}

// The delay goes through the board's queue, so that a command queued before it cannot cancel it.
void Delays::start(Device &device, const OrderPtr &order)
{
    device
        .submit({.run = [this, &device, order] { return book(&device, order); },
                 .write = {.origin = order->origin},
                 .maySwitchOn = order->on.any()})
        .then(this, [order](const Outcome &outcome) {
            if (!outcome)
                order->promise.finish(outcome);
        });
}

Task<Outcome> Delays::book(Device *device, OrderPtr order)
{
    const RelayMask relays = order->on | order->off;
    Outcome outcome =
        order->activity->stopReason ? order->activity->refusal() : m_guard.admit(*device, *order);
    if (outcome)
        outcome = device->assumptions().checkWrite(ChannelKind::Relay, relays);
    if (!outcome)
        co_return outcome;
    withdraw(order->board, relays);
    const Millis delay = *order->after;
    // A delayed on has not taken its relays over yet, unless it replaces the board's one action.
    const bool isTimedByBoard = !needsComputer(*device, *order);
    if (isTimedByBoard || order->off.any())
        m_dueOffs.withdraw({order->board}, relays, [isTimedByBoard](const DueOffs::Entry &off) {
            return off.reason == DueOff::Reason::Delay
                   || (isTimedByBoard && off.reason == DueOff::Reason::BoardTimer);
        });
    if (isTimedByBoard) {
        outcome = co_await device->model().startDelay(relays, order->on.any(), delay);
        if (outcome && order->off.any())
            m_dueOffs.add(m_dueOffs.entryFor(*order, DueOff::Reason::BoardTimer, relays, delay));
        order->promise.finish(outcome);
        co_return outcome;
    }
    if (order->off.any()) {
        m_dueOffs.add(m_dueOffs.entryFor(*order, DueOff::Reason::Delay, relays, delay))
            .then(this, [promise = order->promise](const Outcome &sent) { promise.finish(sent); });
        co_return Done();
    }

    const Instant end = m_boards.clock().now() + delay;
    auto timer = std::make_unique<Timer>(m_boards.clock(), [this, order, end] {
        order->after.reset();
        order->origin = {Cause::Timer};
        order->wantedAt = end;
        order->stamp = m_dueOffs.newStamp();
        emit due(order);
    });
    timer->startAt(end);
    m_entries.push_back({order, {end, delay, Timekeeper::Computer, true}, std::move(timer)});
    showCountdowns(order->board);
    order->promise.future().then(
        this, [this, ended = order.get(), board = order->board](const Outcome &result) {
            if (!result && ended->endsACycle && !ended->activity->stoppedBy)
                emit cycleCutShort(*ended, result.error());
            m_entries.remove_if([ended](const Entry &entry) { return entry.order.get() == ended; });
            showCountdowns(board);
        });
    co_return Done();
}

void Delays::withdraw(const QString &board, RelayMask relays, const Order *except)
{
    QList<OrderPtr> touched;
    for (const Entry &entry : m_entries) {
        Order &order = *entry.order;
        if (order.board != board || &order == except || (order.on & relays).none())
            continue;
        order.on -= relays;
        touched.append(entry.order);
    }
    for (const OrderPtr &order : std::as_const(touched)) {
        showCountdowns(board);
        if (order->on.none())
            order->promise.finish(Done{tr("A later command took over from this timer.")});
    }
}

void Delays::drop(const std::function<bool(const Order &)> &filter, const Error &reason)
{
    QList<OrderPtr> dropped;
    for (const Entry &entry : m_entries) {
        if (filter(*entry.order))
            dropped.append(entry.order);
    }
    for (const OrderPtr &order : std::as_const(dropped))
        order->promise.finish(reason);
}

void Delays::showCountdowns(const QString &board)
{
    Device *device = m_boards.find(board);
    if (!device)
        return;
    for (const int index : device->state().allRelays().indices()) {
        const auto entry = std::ranges::find_if(m_entries, [&](const Entry &known) {
            return known.order->board == board && known.order->on.has(index);
        });
        device->writableState().updateChannel(ChannelId::relay(index), [&](Channel &relay) {
            relay.delayTimer =
                entry == m_entries.end() ? std::nullopt : std::optional(entry->countdown);
        });
    }
}

} // namespace relaydeck
