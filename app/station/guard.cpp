#include "app/station/guard.h"

namespace relaydeck {

Channel Guard::relayOf(const InterlockPartner &partner) const
{
    const Device *device = m_boards.find(partner.board);
    return device && device->state().allRelays().has(partner.index)
               ? device->state().relay(partner.index)
               : Channel();
}

QString Guard::nameOf(const InterlockPartner &partner) const
{
    const Device *device = m_boards.find(partner.board);
    return device ? device->name() + u'/' + relayOf(partner).name : partner.board;
}

RelayMask Guard::guardedRelays(const Device &device) const
{
    return m_store.current().guardedRelays(device.id())
           | device.state().relaysWhere([](const Channel &relay) {
                 // The workspace does not have guests, so look at the relays' own preferences too.
                 return relay.preferences.locked || relay.preferences.longestOn;
             });
}

Outcome Guard::checkInterlocks(const Plan &plan) const
{
    QHash<QString, RelayMask> wanted;
    for (const Step &step : plan) {
        // A toggle is checked just before it is sent, when its direction is known.
        if (step.relays && step.relays->kind != RelayRequest::Kind::Toggle)
            wanted[step.device->id()] |= step.relays->on;
    }
    for (const auto &[board, relays] : std::as_const(wanted).asKeyValueRange()) {
        for (const InterlockPartner &partner : partnersOf(board, relays)) {
            if (wanted.value(partner.board).has(partner.index))
                return Error::unsafe(
                    tr("Interlock \"%1\" allows only one of %2 to be on: ask for one.")
                        .arg(partner.interlock.name, partner.interlock.relays));
        }
    }
    return Done();
}

Outcome Guard::checkLocks(const Device &device, const RelayRequest &request, Unknown unknown)
{
    for (const int index : ((request.on | request.off) & device.state().lockedRelays()).indices()) {
        const Channel &relay = device.state().relay(index);
        const bool changesNothing =
            relay.isKnown() ? relay.isOn() == request.on.has(index) : unknown == Unknown::Passes;
        if (!request.isPlain() || !changesNothing)
            return Error::unsafe(
                tr("%1/%2 is locked: unlock it first.").arg(device.name(), relay.name));
    }
    return Done();
}

Outcome Guard::checkReach(const Step &step) const
{
    if (step.reach == Step::Reach::Nobody)
        return Done();
    const bool reachesLine = step.reach == Step::Reach::Line || step.reach == Step::Reach::RawFrame;
    for (const Device *device : reachesLine ? m_boards.devices() : QList{step.device}) {
        if (!device->line().isSamePortAs(step.device->line()))
            continue;
        const RelayMask locked = device->state().lockedRelays();
        if (step.reach == Step::Reach::RawFrame
            && (locked.any() || !partnersOf(device->id(), device->state().allRelays()).isEmpty()))
            return Error::unsafe(
                tr("%1 has an interlock or a lock, which a raw frame would bypass.")
                    .arg(device->name()));
        if (locked.any())
            return Error::unsafe(tr("%1 Relay %2 of %3 is locked: unlock it first.")
                                     .arg(step.warning, locked.toText(), device->name()));
        if (const RelayMask guarded = guardedRelays(*device);
            step.reach == Step::Reach::InvertsBoard && guarded.any())
            return Error::unsafe(tr("%1 That would bypass the interlock or the longest time on of "
                                    "relay %2 of %3: remove that first.")
                                     .arg(step.warning, guarded.toText(), device->name()));
    }
    return Done();
}

Outcome Guard::check(const Plan &plan) const
{
    for (const Step &step : plan) {
        if (Outcome allowed = step.relays ? checkLocks(*step.device, *step.relays, Unknown::Passes)
                                          : checkReach(step);
            !allowed)
            return allowed;
    }
    return checkInterlocks(plan);
}

bool Guard::dependsOnUnknownState(const Step &step)
{
    return step.relays && step.device->state().link() == LinkState::Connecting
           && ((step.relays->on | step.relays->off) & step.device->state().lockedRelays()).any();
}

Outcome Guard::checkStillWanted(const Activity &activity, Instant wantedAt) const
{
    if (activity.stopReason)
        return activity.refusal();
    if (activity.latestOn && m_boards.clock().now() > *activity.latestOn)
        return Error::unsafe(tr("This command has waited too long for its board, so it was not "
                                "carried out."));
    if (m_boards.clock().hasOverslept(wantedAt))
        return Error::late(
            tr("The computer slept, or Relaydeck was stopped, so it is too late to switch on."));
    return Done();
}

Outcome Guard::admit(const Device &device, Order &order) const
{
    if (!order.activity)
        return Done();
    if (Outcome wanted =
            order.on.any() ? checkStillWanted(*order.activity, order.wantedAt) : Done();
        !wanted)
        return wanted;
    if (Outcome unlocked = checkLocks(device, order, Unknown::IsRefused); !unlocked)
        return unlocked;
    order.on -= device.state().lockedRelays();
    order.off -= device.state().lockedRelays();
    if (order.after)
        return Done();
    for (const InterlockPartner &partner : partnersOf(device.id(), order.on)) {
        const Channel relay = relayOf(partner);
        const bool isWantedToo = partner.board == device.id() && order.on.has(partner.index);
        if (isWantedToo || !relay.isKnown() || relay.isOn() || relay.pending == 1.0
            || relay.since + partner.interlock.deadTime > m_boards.clock().now())
            return Error::unsafe(
                tr("Interlock \"%1\" cannot be sure that %2 is off, so nothing went on.")
                    .arg(partner.interlock.name, nameOf(partner)));
    }
    return Done();
}

Outcome Guard::admitOn(const Device &device, const Order &order, RelayMask relays) const
{
    const Outcome wanted = checkStillWanted(*order.activity, order.wantedAt);
    return wanted ? checkLocks(device, {order.kind, relays}, Unknown::IsRefused) : wanted;
}

Outcome Guard::admit(const Step &step, const Activity &activity, Instant wantedAt) const
{
    const bool mayMoveOutputs = step.operation.maySwitchOn || step.reach != Step::Reach::Nobody;
    if (Outcome wanted = mayMoveOutputs ? checkStillWanted(activity, wantedAt) : Done(); !wanted)
        return wanted;
    if (const RelayMask on = step.device->state().relaysOn(); step.needsRelaysOff && on.any())
        return Error::unsafe(tr("%1 Relay %2 is on: switch it off first, or add --yes.")
                                 .arg(step.warning, on.toText()));
    return checkReach(step);
}

} // namespace relaydeck
