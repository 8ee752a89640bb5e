#include "app/station/interlockqueue.h"

namespace relaydeck {
namespace {

constexpr int mostRounds = 3;

bool isSurelyOff(const Channel &relay)
{
    return relay.isKnown() && !relay.isOn();
}

} // namespace

InterlockQueue::InterlockQueue(BoardSet &boards, const Guard &guard, RelayWriter &writer)
    : m_boards(boards),
      m_guard(guard),
      m_writer(writer),
      m_serveTimer(boards.clock(), [this] { serve(); })
{
}

void InterlockQueue::enqueue(const OrderPtr &order)
{
    if (m_entries.size() >= limit)
        return order->promise.finish(Error::rejected(
            tr("Too many commands are waiting for an interlock: send them more slowly.")));
    Entry &entry = m_entries.emplace_back(Entry{order, {}});
    for (const InterlockPartner &partner : m_guard.partnersOf(order->board, order->on))
        entry.interlocks.insert(partner.interlock.name);
    order->promise.future().then(this, [this](const Outcome &) { m_serveTimer.start(0ms); });
    m_serveTimer.start(0ms);
}

void InterlockQueue::serve()
{
    m_entries.remove_if([](const Entry &entry) {
        return entry.isDone || (entry.order->isOver() && !entry.order->isQueued);
    });
    QSet<QString> busy;
    for (Entry &entry : m_entries) {
        if (!entry.task && !busy.intersects(entry.interlocks)) {
            entry.task = runOrder(entry.order);
            entry.task->then([this, &entry](const Outcome &outcome) {
                entry.isDone = true;
                m_serveTimer.start(0ms);
                if (!outcome)
                    entry.order->promise.finish(outcome);
            });
        }
        busy += entry.interlocks;
    }
}

Reply InterlockQueue::drain(const QString &board) const
{
    Device *device = m_boards.find(board);
    return device ? device->drain()
                  : Reply::ready(Error::unreachable(tr("The board \"%1\" is gone.").arg(board)));
}

Task<Outcome> InterlockQueue::runOrder(OrderPtr order)
{
    const Reply reached = drain(order->board);
    Outcome outcome = co_await reached;
    // An order is over as soon as its board is removed.
    if (!outcome || order->isOver())
        co_return outcome;
    Device *device = m_boards.find(order->board);
    if (order->kind == RelayRequest::Kind::Toggle) {
        outcome = device->assumptions().checkToggle(order->on);
        order->kind = RelayRequest::Kind::Write;
        order->off = order->on & device->state().relaysOn();
        order->on -= order->off;
    }
    if (outcome)
        outcome = m_guard.check({{device, *order}});
    // A board whose state is unknown takes only a write of all relays: switch them all off first.
    if (outcome && device->traits().needsRelayState
        && (order->on | order->off) == device->state().allRelays()) {
        const Reply cleared = m_writer.release(order->board, device->state().allRelays());
        outcome = co_await cleared;
    }
    if (outcome)
        outcome = co_await switchPartnersOff(order);
    if (!outcome || order->isOver())
        co_return outcome;
    m_writer.enqueue(order);
    // Wait for the write, so that the next order finds these relays on, or the write failed.
    const Reply written = drain(order->board);
    outcome = co_await written;
    co_return Done();
}

Task<Outcome> InterlockQueue::switchOff(InterlockPartner partner, OrderPtr order)
{
    const Reply reached = drain(partner.board);
    Outcome outcome = co_await reached; // If this fails, the off below fails too, and says why.
    if (order->isOver())
        co_return Done();
    if (const Channel relay = m_guard.relayOf(partner);
        relay.preferences.locked && !isSurelyOff(relay))
        co_return Error::unsafe(tr("Interlock \"%1\" needs %2 off, but that is locked.")
                                    .arg(partner.interlock.name, m_guard.nameOf(partner)));
    // Send the off even to a relay that is off: that cancels an action pending on its board.
    const Reply released = m_writer.release(partner.board, RelayMask::only(partner.index));
    outcome = co_await released;
    if (outcome)
        co_return outcome;
    co_return Error{
        outcome.error().kind,
        tr("Interlock \"%1\" could not switch %2 off, so nothing went on. %3")
            .arg(partner.interlock.name, m_guard.nameOf(partner), outcome.error().message)};
}

Task<Outcome> InterlockQueue::switchPartnersOff(OrderPtr order)
{
    Clock &clock = m_boards.clock();
    for (int round = 0; round < mostRounds; ++round) {
        const QList<InterlockPartner> partners = m_guard.partnersOf(order->board, order->on);
        Instant clear = Instant::min();
        for (const InterlockPartner &partner : partners) {
            const Outcome off = co_await switchOff(partner, order);
            if (!off || order->isOver())
                co_return off;
            // In a program that has just started, `since` is the time when the board connected.
            const Channel after = m_guard.relayOf(partner);
            clear = std::max(clear,
                             (after.certainty == Certainty::Confirmed ? after.since : clock.now())
                                 + partner.interlock.deadTime);
        }
        const Instant waitedFrom = clock.now();
        if (clear > waitedFrom) {
            // The dead time is a wait that the user has asked for, so it does not age the command.
            if (order->activity->latestOn)
                *order->activity->latestOn += clear - waitedFrom;
            co_await Sleep(clock, clear - waitedFrom + 1ms);
        }
        bool undisturbed = true;
        for (const InterlockPartner &partner : partners)
            undisturbed = undisturbed && isSurelyOff(m_guard.relayOf(partner))
                          && m_guard.relayOf(partner).since <= waitedFrom;
        if (undisturbed || order->isOver())
            co_return Done();
    }
    co_return Error::unsafe(
        tr("An interlocked partner keeps coming on, so nothing was switched: check its button."));
}

} // namespace relaydeck
