#include "app/station/relaywriter.h"

#include "app/core/duration.h"

#include <QScopeGuard>

namespace relaydeck {
namespace {

using OrderKind = RelayRequest::Kind;

// A board's timer may end early, and as a backstop it must not end before the computer's.
constexpr Millis backstopMargin = 1s;

Done remarkOnBoardTimers(const BoardState &state, RelayMask relays)
{
    QStringList remarks;
    for (const int index : relays.indices()) {
        const std::optional<Countdown> &timer = state.relay(index).boardTimer;
        if (!timer || timer->switchesOn)
            continue;
        const auto left = std::chrono::ceil<std::chrono::seconds>(timer->remaining(state.now()));
        remarks.append(
            timer->end ? RelayWriter::tr("relay %1 goes off in %2")
                             .arg(numberOf(index))
                             .arg(formatDuration(left))
                       : RelayWriter::tr("relay %1 goes off when it ends").arg(numberOf(index)));
    }
    if (remarks.isEmpty())
        return {};
    return {RelayWriter::tr("The board's timer still runs: %1.").arg(remarks.join(u", "))};
}

PendingWrite pendingWriteOf(const BoardState &state, const Order &order)
{
    const RelayMask willBeOn = state.relaysWhere(
        [](const Channel &relay) { return relay.pending.value_or(relay.value) != 0; });
    if (order.kind == OrderKind::Toggle)
        return PendingWrite::forRelays(order.on - willBeOn, order.on & willBeOn, order.origin);
    return PendingWrite::forRelays(order.on, order.off, order.origin);
}

} // namespace

RelayWriter::RelayWriter(BoardSet &boards, const Guard &guard, DueOffs &dueOffs, Delays &delays)
    : m_boards(boards),
      m_guard(guard),
      m_dueOffs(dueOffs),
      m_delays(delays),
      m_holds(boards, dueOffs)
{
}

bool RelayWriter::computerTimes(const Device &device, const RelayRequest &pulse)
{
    const BoardModel &model = device.model();
    return pulse.kind == OrderKind::Pulse && pulse.length
           && !(model.takesPulse(pulse.on) && model.boardPulse(*pulse.length) == pulse.length);
}

void RelayWriter::submit(const OrderPtr &order)
{
    Device *device = m_boards.find(order->board);
    if (!device)
        return order->promise.finish(
            Error::unreachable(tr("The board \"%1\" is gone.").arg(order->board)));
    order->isQueued = true;
    const Promise<Outcome> written;
    if (order->activity && order->on.none())
        order->activity->waitFor(written.future());
    const Reply queued = device->submit(
        {.run = [=, this] { return write(device, order, written.future()); },
         .write = pendingWriteOf(device->state(), *order),
         .maySwitchOn = order->on.any(),
         .admitOn = [=, this](RelayMask relays) { return admitOn(*device, *order, relays); }});
    queued.then(this, [order, written](const Outcome &outcome) {
        written.finish(outcome);
        if (!outcome || !order->lastsUntilItsOff)
            order->promise.finish(outcome);
    });
}

Reply RelayWriter::release(const QString &board, RelayMask relays)
{
    const auto order =
        std::make_shared<Order>(Order{{.off = relays}, board, nullptr, {Cause::Interlock}});
    submit(order);
    return order->promise.future();
}

Outcome RelayWriter::admit(const Device &device, Order &order) const
{
    if (Outcome admitted = m_guard.admit(device, order); !admitted || (order.on | order.off).none())
        return admitted;
    return order.kind == OrderKind::Toggle
               ? device.assumptions().checkToggle(order.on)
               : device.assumptions().checkWrite(ChannelKind::Relay, order.on | order.off);
}

Outcome RelayWriter::admitOn(const Device &device, Order &order, RelayMask relays)
{
    const Outcome admitted = m_guard.admitOn(device, order, relays);
    if (admitted) {
        order.admitted |= relays;
        return admitted;
    }
    m_dueOffs.dropBookings(order.board, order.on - order.admitted);
    if ((order.admitted | order.off).none())
        return admitted;
    return Error{admitted.error().kind,
                 tr("%1 The command had begun, so check the board's outputs.")
                     .arg(admitted.error().message)};
}

// For a hold or a computer-timed pulse, returns the reply of the off that ends the order.
std::optional<Reply> RelayWriter::bookOffs(const Device &device, const Order &order)
{
    using enum DueOff::Reason;
    m_dueOffs.bookLimits(device, order.on);
    if (order.kind == OrderKind::Hold)
        return m_dueOffs.book(order, Hold, order.on, std::nullopt);
    if (computerTimes(device, order))
        return m_dueOffs.book(order, Pulse, order.on, order.length);
    if (const RelayMask offIfCutShort = order.on & order.offIfCutShort; offIfCutShort.any())
        m_dueOffs.book(order, Script, offIfCutShort, std::nullopt);
    // The computer times the pulse until the board's own timer has been started.
    if (order.kind == OrderKind::Pulse && !device.model().startsPulseInOneStep())
        m_dueOffs.book(order, Pulse, order.on, order.length);
    return std::nullopt;
}

Task<Outcome> RelayWriter::send(const Device &device, const Order &order)
{
    BoardModel &model = device.model();
    if (order.kind == OrderKind::Toggle)
        return model.toggleRelays(order.on);
    if (order.kind == OrderKind::Write)
        return model.writeRelays(order.on, order.off);
    if (!computerTimes(device, order))
        return model.startPulse(order.on, order.length);
    const std::optional<Millis> backstop = model.takesPulse(order.on)
                                               ? model.boardPulse(*order.length + backstopMargin)
                                               : std::nullopt;
    return backstop ? model.startPulse(order.on, backstop) : model.writeRelays(order.on, {});
}

Task<Outcome> RelayWriter::write(Device *device, OrderPtr order, Reply written)
{
    Outcome outcome = admit(*device, *order);
    if (!outcome || (order->on | order->off).none())
        co_return outcome;

    // Book the offs first: if the link fails now, the relay may be on without a confirmation.
    const std::optional<Reply> ending = order->on.any() ? bookOffs(*device, *order) : std::nullopt;
    DueOffs::OnWrite edge = DueOffs::OnWrite::NotSent;
    const auto settling =
        qScopeGuard([this, &edge, board = order->board] { m_dueOffs.settleBookings(board, edge); });
    if (m_dueOffs.hasBookings(order->board)) {
        const Reply recording = m_dueOffs.recordBookings();
        outcome = co_await recording;
        outcome = admit(*device, *order);
        if (!outcome || (order->on | order->off).none())
            co_return outcome;
    }

    edge = DueOffs::OnWrite::Unknown;
    if (order->on.any())
        order->activity->waitFor(written);
    const Instant start = m_boards.clock().now();
    outcome = co_await send(*device, *order);
    if (!outcome)
        co_return outcome;
    edge = DueOffs::OnWrite::Confirmed;
    if (!ending)
        m_dueOffs.dropBookedPulse(order->board);
    if (order->activity)
        m_delays.withdraw(order->board, order->on | order->off, order.get());
    m_dueOffs.noteWritten(*device, order->on | order->off);
    if (!ending)
        co_return order->kind == OrderKind::Write && outcome->note.isEmpty()
            ? remarkOnBoardTimers(device->state(), order->on)
            : outcome;

    order->lastsUntilItsOff = true;
    if (order->kind == OrderKind::Hold)
        m_holds.keep(order, start);
    ending->then(this, [promise = order->promise](const Outcome &ended) { promise.finish(ended); });
    co_return outcome;
}

Reply RelayWriter::switchAllOff(Device &device, const Origin &origin, const Error &cancellation)
{
    PendingWrite zeros{.origin = origin};
    for (const ChannelId id : device.state().outputs())
        zeros.values[id] = 0;
    const Reply reply = device.submit({.run = [this, &device] { return writeAllOff(&device); },
                                       .priority = Priority::AllOff,
                                       .write = zeros});
    device.cancelOns(cancellation);
    return reply;
}

Task<Outcome> RelayWriter::writeAllOff(Device *device)
{
    const Outcome outcome = co_await device->model().switchAllOff();
    if (outcome) {
        m_delays.withdraw(device->id(), device->state().allRelays());
        m_dueOffs.noteWritten(*device, device->state().allRelays());
    }
    co_return outcome;
}

} // namespace relaydeck
