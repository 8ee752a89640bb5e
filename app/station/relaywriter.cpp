#include "app/station/relaywriter.h"

#include "app/core/duration.h"
#include "app/station/limits.h"

#include <QScopeGuard>

namespace relaydeck {
namespace {

using OrderKind = RelayRequest::Kind;
using OffStage = DueOffs::Stage;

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

bool awaitsOn(const DueOffs::Entry &off)
{
    return off.stage == OffStage::AwaitsOn;
}

PendingWrite pendingWriteOf(const BoardState &state, const Order &order)
{
    const RelayMask willBeOn = state.relaysWhere(
        [](const Channel &relay) { return relay.pending.value_or(relay.value) != 0; });
    if (order.kind == OrderKind::Toggle)
        return PendingWrite::forRelays(order.on - willBeOn, order.on & willBeOn, order.origin);
    return PendingWrite::forRelays(order.on, order.off, order.origin);
}

/// An off that nobody is there to repeat goes ahead, unless it would pass a write to its own
/// relays.
Priority priorityOf(const BoardState &state, const Order &order)
{
    const bool isUnattended =
        order.activity && (order.activity->hasLaterSteps || order.origin.cause == Cause::Mqtt);
    const RelayMask awaited =
        state.relaysWhere([](const Channel &relay) { return relay.pending.has_value(); });
    return isUnattended && order.on.none() && (order.off & awaited).none() ? Priority::DueOff
                                                                           : Priority::Write;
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

void RelayWriter::enqueue(const OrderPtr &order)
{
    Device *device = m_boards.find(order->board);
    if (!device)
        return order->promise.finish(
            Error::unreachable(tr("The board \"%1\" is gone.").arg(order->board)));
    order->isQueued = true;
    const Promise<Outcome> ended;
    if (order->activity && order->on.none())
        order->activity->waitFor(ended.future());
    const Reply queued = device->submit(
        {.run = [=, this] { return write(device, order, ended.future()); },
         .priority = priorityOf(device->state(), *order),
         .write = pendingWriteOf(device->state(), *order),
         .maySwitchOn = order->on.any(),
         .admitOn = [=, this](RelayMask relays) { return admitOn(*device, *order, relays); },
         .tag = order.get()});
    queued.then(this, [order, ended](const Outcome &outcome) {
        ended.finish(outcome);
        if (!outcome || !order->lastsUntilItsOff)
            order->promise.finish(outcome);
    });
}

Reply RelayWriter::release(const QString &board, RelayMask relays)
{
    const auto order = std::make_shared<Order>(
        Order{{.off = relays}, board, nullptr, {Cause::Interlock}, {}, m_dueOffs.newStamp()});
    enqueue(order);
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
    dropBookings(order.board, order.on - order.admitted);
    if ((order.admitted | order.off).none())
        return admitted;
    return Error{admitted.error().kind,
                 tr("%1 The command had begun, so check the board's outputs.")
                     .arg(admitted.error().message)};
}

// For a hold or a computer-timed pulse, returns the reply of the off that ends the order.
std::optional<Reply> RelayWriter::bookOffs(const Device &device, const Order &order)
{
    const auto book = [this, &order](DueOffs::Entry off) {
        off.isUntimedHold = order.longestHold && off.reason == DueOff::Reason::Hold;
        off.stage = OffStage::AwaitsOn;
        return m_dueOffs.add(off);
    };
    for (const DueOffs::Entry &limit : missingLimits(m_dueOffs, device, order.on))
        book(limit);
    // What a quit action switches on is to stay on.
    if (order.activity->info.kind != ActivityKind::Action) {
        for (const DueOffs::Entry &off : missingControllerOffs(m_dueOffs, device, order.on))
            book(off);
    }
    if (order.kind == OrderKind::Hold)
        return book(m_dueOffs.entryFor(order, DueOff::Reason::Hold, order.on, std::nullopt));
    if (computerTimes(device, order))
        return book(m_dueOffs.entryFor(order, DueOff::Reason::Pulse, order.on, order.length));
    // The computer times the pulse until the board's own timer has been started.
    if (order.kind == OrderKind::Pulse && !device.model().startsPulseInOneStep())
        book(m_dueOffs.entryFor(order, DueOff::Reason::Pulse, order.on, order.length));
    return std::nullopt;
}

// No on has been sent to these relays, and none will be.
void RelayWriter::dropBookings(const QString &board, RelayMask relays)
{
    m_dueOffs.change(board, [relays](DueOffs::Entry &off) {
        if (off.stage == OffStage::AwaitsOn)
            off.outputs -= relays;
    });
}

void RelayWriter::confirmBookings(const Device &device, const Order &order)
{
    const Instant now = m_boards.clock().now();
    const bool isTimedByBoard = order.kind == OrderKind::Pulse && !order.lastsUntilItsOff;
    m_dueOffs.change(order.board, [&](DueOffs::Entry &off) {
        if (off.stage != OffStage::AwaitsOn || off.reason != DueOff::Reason::Pulse)
            return;
        // A pulse is timed from the on's confirmation. One stopped meanwhile has length zero.
        off.deadline = now + off.length;
        if (isTimedByBoard && off.length > 0ms)
            off.outputs = {};
    });
    if (!isTimedByBoard)
        return;
    // Relays with the same time are one entry.
    std::map<Millis, RelayMask> timers;
    for (const int index : (order.on & device.state().relaysOn()).indices()) {
        if (const auto length =
                order.length ? order.length : device.state().relay(index).storedPulse)
            timers[*length].set(index);
    }
    const bool isStopped = order.activity->stopReason && !order.activity->leavesOn;
    for (const auto &[length, relays] : timers)
        m_dueOffs.add(isStopped
                          ? m_dueOffs.entryFor(order, DueOff::Reason::Pulse, relays, 0ms)
                          : m_dueOffs.entryFor(order, DueOff::Reason::BoardTimer, relays, length));
}

Task<Outcome> RelayWriter::send(const Device &device, const Order &order)
{
    BoardModel &model = device.model();
    if (order.kind == OrderKind::Toggle)
        return model.toggleRelays(order.on);
    if (order.kind == OrderKind::Write)
        return model.writeRelays(order.on, order.off);
    if (!computerTimes(device, order) && !order.longestHold)
        return model.startPulse(order.on, order.length);
    const Millis length = order.longestHold.value_or(*order.length);
    const std::optional<Millis> backstop =
        model.takesPulse(order.on) ? model.boardPulse(length + backstopMargin) : std::nullopt;
    return backstop ? model.startPulse(order.on, backstop) : model.writeRelays(order.on, {});
}

Task<Outcome> RelayWriter::write(Device *device, OrderPtr order, Reply ended)
{
    order->hasBegun = true;
    Outcome outcome = admit(*device, *order);
    if (!outcome || (order->on | order->off).none())
        co_return outcome;

    // Book the offs first: if the link fails now, the relay may be on without a confirmation.
    const Bank bank{order->board};
    const std::optional<Reply> ending = order->on.any() ? bookOffs(*device, *order) : std::nullopt;
    bool isSent = false;
    bool isAnswered = false;
    const auto settling = qScopeGuard([this, &isSent, &isAnswered, device, order] {
        if (isSent && !isAnswered)
            device->assumptions().forget(ChannelKind::Relay, order->off);
        if (!isSent)
            dropBookings(order->board, RelayMask::first(RelayMask::capacity));
        m_dueOffs.change(order->board, [](DueOffs::Entry &off) {
            if (off.stage == OffStage::AwaitsOn)
                off.stage = OffStage::Standing;
        });
    });
    if (m_dueOffs.outputsWhere(bank, awaitsOn).any()) {
        const Reply recording = m_dueOffs.record();
        outcome = co_await recording;
        outcome = admit(*device, *order);
        if (!outcome || (order->on | order->off).none())
            co_return outcome;
    }

    isSent = true;
    const bool isStartingState = device->assumptions().needsStartingState(ChannelKind::Relay);
    if (order->on.any()) {
        order->activity->waitFor(ended);
        device->assumptions().noteOnSent(ChannelKind::Relay, order->on);
        if (order->kind == OrderKind::Write || order->kind == OrderKind::Toggle)
            order->activity->switchedOn[bank] |= order->on;
    }
    const Instant start = m_boards.clock().now();
    outcome = co_await send(*device, *order);
    isAnswered = outcome || outcome.error().kind != Error::Kind::Unreachable;
    if (!outcome)
        co_return outcome;

    const RelayMask relays = order->on | order->off;
    order->lastsUntilItsOff = ending.has_value();
    confirmBookings(*device, *order);
    if (order->activity) {
        m_delays.withdraw(order->board, relays, order.get());
        order->activity->switchedOn[bank] -= relays - device->state().relaysOn();
    }
    m_dueOffs.noteWritten(bank, relays, order->activity ? order->activity->info.id : 0,
                          order->stamp);
    emit written(*order, isStartingState);
    if (!ending)
        co_return order->kind == OrderKind::Write && outcome->note.isEmpty()
            ? remarkOnBoardTimers(device->state(), order->on)
            : outcome;

    if (order->kind == OrderKind::Hold)
        m_holds.keep(order, start);
    ending->then(this, [promise = order->promise](const Outcome &sent) { promise.finish(sent); });
    co_return outcome;
}

Reply RelayWriter::switchAllOff(const Step &step, const Origin &origin, const Error &cancellation)
{
    Device &device = *step.device;
    const Reply reply = device.submit(
        {.run = [this, &device,
                 stamp = m_dueOffs.newStamp()] { return writeAllOff(&device, stamp); },
         .priority = Priority::AllOff,
         .write = {step.operation.write.values, origin}});
    device.cancelOns(cancellation);
    return reply;
}

Task<Outcome> RelayWriter::writeAllOff(Device *device, qint64 stamp)
{
    const Outcome outcome = co_await device->model().switchAllOff();
    if (outcome) {
        m_delays.withdraw(device->id(), device->state().allRelays());
        for (const ChannelKind kind : outputKinds)
            m_dueOffs.noteWritten({device->id(), kind}, device->state().presentChannels(kind), 0,
                                  stamp);
    }
    co_return outcome;
}

} // namespace relaydeck
