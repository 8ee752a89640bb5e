#include "app/station/guard.h"

#include "app/boards/boardset.h"
#include "app/device/assumptions.h"
#include "app/device/holds.h"
#include "app/device/relaycontrol.h"

namespace relaydeck {
namespace {

constexpr int mostRounds = 3;
constexpr std::size_t mostWaitingOrders = 1000;

bool isSurelyOff(const Channel &relay)
{
    return relay.isKnown() && !relay.isOn();
}

QString fullName(const BoardChannel &relay)
{
    return relay.device->name() + u'/' + relay.channel().name;
}

} // namespace

Result<QList<BoardChannel>> membersOf(const Interlock &interlock, const BoardSet &boardSet)
{
    const Result<ChannelList> relays = parseStoredRelays(interlock.relays, {boardSet.catalog()});
    const Result<QList<BoardRelays>> selection =
        relays ? findBoards(*relays, boardSet) : relays.error();
    const QString place = Text::tr("Interlock \"%1\"").arg(interlock.name);
    if (!selection)
        return selection.error().at(place);
    QList<BoardChannel> members;
    for (const BoardRelays &part : *selection) {
        for (const int index : part.relays.indices())
            members.append({part.device, ChannelId::relay(index)});
    }
    if (members.size() < 2)
        return Error::badInput(Text::tr("It needs two relays or more.")).at(place);
    return members;
}

Guard::Guard(BoardSet &boardSet, const Automation &automation)
    : m_boardSet(boardSet),
      m_automation(automation),
      m_nextTimer(boardSet.clock(), [this] { serveNext(); })
{
    connect(&boardSet, &BoardSet::removed, this,
            [this] { dropAll(Error::cancelled(tr("A board was removed meanwhile."))); });
}

Guard::~Guard()
{
    dropAll(Error::cancelled(tr("Relaydeck ended.")));
}

void Guard::dropAll(const Error &reason)
{
    m_task.reset();
    for (const Waiting &waiting : std::exchange(m_waiting, {}))
        waiting.promise.finish(reason);
}

QList<Guard::Partner> Guard::partnersOf(const Device *device, RelayMask relays) const
{
    QList<Partner> partners;
    for (const Interlock &interlock : m_automation.interlocks) {
        const Result<QList<BoardChannel>> members = membersOf(interlock, m_boardSet);
        for (const BoardChannel &member : members ? *members : QList<BoardChannel>()) {
            if (member.device != device || !relays.has(member.id.index))
                continue;
            for (const BoardChannel &other : *members) {
                if (&other.channel() != &member.channel())
                    partners.append({other, interlock});
            }
        }
    }
    return partners;
}

bool Guard::guards(const Device &device) const
{
    return !partnersOf(&device, device.state().allRelays()).isEmpty()
           || device.state()
                  .relaysWhere([](const Channel &relay) { return relay.preferences.locked; })
                  .any();
}

Outcome Guard::checkLocks(const RelayOrder &order) const
{
    for (const int index : (order.on | order.off).indices()) {
        const Channel &relay = order.device->state().relay(index);
        const bool changesNothing = order.kind == RelayOrder::Kind::Write && !order.after
                                    && relay.isKnown() && relay.isOn() == order.on.has(index);
        if (relay.preferences.locked && !changesNothing)
            return Error::unsafe(tr("%1 is locked: unlock it in its tile's menu.")
                                     .arg(fullName({order.device, ChannelId::relay(index)})));
    }
    return Done();
}

Outcome Guard::check(const QList<RelayOrder> &orders) const
{
    for (const RelayOrder &order : orders) {
        if (Outcome unlocked = checkLocks(order); !unlocked)
            return unlocked;
        // A toggle is checked in its turn, when it is known which way it goes.
        if (order.kind == RelayOrder::Kind::Toggle)
            continue;
        for (const Partner &partner : partnersOf(order.device, order.on)) {
            const auto wanted = [&](const RelayOrder &other) {
                return other.device == partner.relay.device && other.on.has(partner.relay.id.index);
            };
            if (std::any_of(orders.begin(), orders.end(), wanted))
                return Error::unsafe(
                    tr("Interlock \"%1\" allows only one of %2 to be on: ask for one.")
                        .arg(partner.interlock.name, partner.interlock.relays));
        }
    }
    return Done();
}

Reply Guard::execute(RelayOrder order)
{
    if (!order.after)
        withdraw(order.device, order.off, Done{tr("A later command took over.")});
    if (partnersOf(order.device, order.on).isEmpty())
        return give(order);
    // No board may time it, since the partners must be checked when it is due.
    if (const std::optional<Millis> delay = std::exchange(order.after, std::nullopt)) {
        return order.device->relays().callAfter(
            order.on, *delay, [this, order](RelayMask relays) mutable {
                order.on = relays;
                order.cause = Cause::Timer;
                const Outcome allowed = check({order});
                return allowed ? execute(order) : Reply::ready(allowed);
            });
    }
    if (m_waiting.size() >= mostWaitingOrders)
        return Reply::ready(Error::rejected(
            tr("Too many commands are waiting for an interlock: send them more slowly.")));
    m_nextTimer.start(0ms);
    return m_waiting.emplace_back(Waiting{order}).promise.future();
}

void Guard::withdraw(const Device *device, RelayMask relays, const Outcome &outcome)
{
    QList<Promise<Outcome>> emptied;
    for (Waiting &waiting : m_waiting) {
        if (waiting.order.device != device || waiting.order.on.none())
            continue;
        waiting.order.on -= relays;
        if (waiting.order.on.none() && (waiting.order.off.none() || !outcome))
            emptied.append(waiting.promise);
    }
    for (const Promise<Outcome> &promise : std::as_const(emptied))
        promise.finish(outcome);
}

Reply Guard::give(const RelayOrder &order)
{
    emit switchingOn(order.device, order.on);
    RelayControl &relays = order.device->relays();
    switch (order.kind) {
    case RelayOrder::Kind::Toggle:
        return relays.toggle(order.on, order.cause);
    case RelayOrder::Kind::Pulse:
        return relays.pulse(order.on, order.length, order.cause);
    case RelayOrder::Kind::Hold:
        return order.device->holds().start(order.on, *order.length, order.cause);
    case RelayOrder::Kind::Write:
        break;
    }
    if (order.after)
        return relays.writeAfter(order.on | order.off, order.on.any(), *order.after, order.cause);
    return relays.write(order.on, order.off, order.cause);
}

void Guard::serveNext()
{
    if (m_task || m_waiting.empty())
        return;
    m_task = serve();
    m_task->then([this](const Outcome &outcome) {
        const Promise<Outcome> promise = m_waiting.front().promise;
        m_task.reset();
        m_waiting.pop_front();
        m_nextTimer.start(0ms);
        if (!outcome)
            promise.finish(outcome);
    });
}

Task<Outcome> Guard::serve()
{
    RelayOrder &order = m_waiting.front().order;
    const Promise<Outcome> promise = m_waiting.front().promise;
    const Reply reached = order.device->drain();
    Outcome outcome = co_await reached;
    if (outcome && order.kind == RelayOrder::Kind::Toggle) {
        outcome = order.device->assumptions().checkToggle(order.on);
        order.kind = RelayOrder::Kind::Write;
        order.off = order.on & order.device->state().relaysOn();
        order.on -= order.off;
    }
    if (outcome)
        outcome = check({order});
    if (outcome && !promise.future().isFinished())
        outcome = co_await clearTheWay();
    if (!outcome || promise.future().isFinished())
        co_return outcome;

    give(order).then(this, [promise](const Outcome &result) { promise.finish(result); });
    // The next order must find this one on, or failed.
    const Reply written = order.device->drain();
    [[maybe_unused]] const Outcome alreadyTold = co_await written;
    co_return Done();
}

Task<Outcome> Guard::clearTheWay()
{
    const RelayOrder &order = m_waiting.front().order;
    const Reply own = m_waiting.front().promise.future();
    // A board that is written whole must first be given a state, with our own relays off.
    if (order.device->assumptions().needsStartingState(ChannelKind::Relay)
        && (order.on | order.off) == order.device->state().allRelays()) {
        const Reply cleared =
            order.device->relays().write({}, order.device->state().allRelays(), order.cause);
        const Outcome outcome = co_await cleared;
        if (!outcome)
            co_return outcome;
    }
    for (int round = 0; round < mostRounds; ++round) {
        const QList<Partner> partners = partnersOf(order.device, order.on);
        Instant clear = Instant::min();
        for (const Partner &partner : partners) {
            Device &board = *partner.relay.device;
            board.start();
            const Reply reached = board.drain();
            [[maybe_unused]] const Outcome toldByTheOffBelow = co_await reached;
            if (own.isFinished())
                co_return Done();
            const bool wasOff = partner.relay.channel().certainty == Certainty::Confirmed
                                && !partner.relay.channel().isOn();
            if (partner.relay.channel().preferences.locked && !isSurelyOff(partner.relay.channel()))
                co_return Error::unsafe(tr("Interlock \"%1\" needs %2 off, but that is locked.")
                                            .arg(partner.interlock.name, fullName(partner.relay)));
            // Even one that is off is told so, which defeats an action pending on its board.
            const Reply released =
                board.relays().release(RelayMask::only(partner.relay.id.index), Cause::Interlock);
            const Outcome off = co_await released;
            if (!off)
                co_return Error{
                    off.error().kind,
                    tr("Interlock \"%1\" could not switch %2 off, so nothing went on. %3")
                        .arg(partner.interlock.name, fullName(partner.relay), off.error().message)};
            // For a program that has just started, `since` is when it connected.
            clear =
                std::max(clear, (wasOff ? partner.relay.channel().since : m_boardSet.clock().now())
                                    + partner.interlock.deadTime);
        }
        const Instant waitedFrom = m_boardSet.clock().now();
        if (clear > waitedFrom)
            co_await Sleep(m_boardSet.clock(), clear - waitedFrom + 1ms);
        bool undisturbed = true;
        for (const Partner &partner : partners)
            undisturbed = undisturbed && isSurelyOff(partner.relay.channel())
                          && partner.relay.channel().since <= waitedFrom;
        if (undisturbed)
            co_return Done();
    }
    co_return Error::unsafe(
        tr("An interlocked partner keeps coming on, so nothing was switched: check its button."));
}

} // namespace relaydeck
