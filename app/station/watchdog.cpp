#include "app/station/watchdog.h"

#include "app/core/replies.h"

namespace relaydeck {

Watchdog::Watchdog(BoardSet &boards, Executor &executor, DueOffs &dueOffs)
    : m_boards(boards), m_executor(executor), m_dueOffs(dueOffs)
{
    connect(&boards, &BoardSet::happened, this, &Watchdog::handle);
    connect(&boards, &BoardSet::added, this, [this](Device *device) {
        connect(device, &Device::established, this, [this, device] {
            if (m_uncancelled.contains(device->id()))
                cancelBoardDelays(device);
        });
    });
}

void Watchdog::setLimitsEveryRelay(bool limitsAll)
{
    m_limitsAll = limitsAll;
    for (const Device *device : m_boards.devices())
        m_dueOffs.updateLimits(*device, limitsAll ? device->state().allRelays() : RelayMask());
}

Reply Watchdog::applyWorkspace()
{
    setLimitsEveryRelay(m_limitsAll);
    QList<Reply> cancellations;
    const QHash<QString, RelayMask> before = std::exchange(m_guarded, {});
    for (Device *device : m_boards.devices()) {
        const RelayMask guarded = m_guarded[device->id()] =
            m_executor.guard().guardedRelays(*device);
        if ((guarded - before.value(device->id(), guarded)).any()
            && device->model().timesDelay({}, 1s)
            && (device->isStarted() || !device->isSimulated()))
            cancellations.append(cancelBoardDelays(device));
    }
    return allOf(this, cancellations);
}

Reply Watchdog::cancelBoardDelays(Device *device)
{
    m_uncancelled.insert(device->id());
    return transformed(
        this, device->submit({.run = [this, device] { return cancelDelayedOns(device); }}),
        [this, id = device->id(), name = device->name()](const Outcome &outcome) {
            if (outcome)
                m_uncancelled.remove(id);
            return Done{outcome
                            ? QString()
                            : tr("If %1 is timing a delayed on, that could not be cancelled. %2")
                                  .arg(name, outcome.error().message)};
        });
}

// Cancels the board's delayed ons for guarded relays. An off for a relay that is already off
// changes no output, but replaces the action that the board has pending.
Task<Outcome> Watchdog::cancelDelayedOns(Device *device)
{
    Outcome outcome = co_await device->model().readEverything();
    const RelayMask delayed =
        m_executor.guard().guardedRelays(*device)
        & device->state().relaysWhere([](const Channel &relay) {
              return relay.boardTimer && relay.boardTimer->switchesOn && !relay.isOn();
          });
    if (outcome && delayed.any())
        outcome = co_await device->model().writeRelays({}, delayed);
    co_return outcome;
}

void Watchdog::handle(const Event &event)
{
    Device *device = m_boards.find(event.boardId);
    if (!device)
        return;
    if (event.kind == EventKind::Link && m_limitsAll)
        m_dueOffs.updateLimits(*device, device->state().allRelays());
    if (event.kind != EventKind::Relay || event.value != u"on")
        return;
    const bool isOurs = event.cause == Cause::User || event.cause == Cause::CommandLine
                        || event.cause == Cause::Sequence || event.cause == Cause::Mqtt;
    if (m_limitsAll || isOurs)
        m_dueOffs.updateLimits(*device, RelayMask::only(indexOf(event.number)));
    checkInterlocks(*device, event);
}

void Watchdog::checkInterlocks(Device &device, const Event &event)
{
    const RelayMask newcomer = RelayMask::only(indexOf(event.number));
    for (const InterlockPartner &partner : m_executor.guard().partnersOf(device.id(), newcomer)) {
        const Channel other = m_executor.guard().relayOf(partner);
        if (!other.isKnown() || !other.isOn())
            continue;
        // If both were found on at connect, neither came on last; and connecting switches nothing.
        const bool found = event.cause == Cause::Connect || event.cause == Cause::Declared;
        const QString text =
            (found ? tr("Interlock \"%1\" is broken: %2 and %3 are both on. Switch one off.")
                   : tr("Interlock \"%1\" was broken: %2 came on while %3 was on, and is being "
                        "switched off."))
                .arg(partner.interlock.name, event.name, other.name);
        if (!found)
            m_executor.writer().release(device.id(), newcomer);
        // Queued, so that the record has the relay's event before the alarm about it.
        QMetaObject::invokeMethod(
            &device,
            [&device, text] {
                device.writableState().reportFailure(Error::unsafe(text), Cause::Interlock);
            },
            Qt::QueuedConnection);
        emit alarm({text});
        return;
    }
}

} // namespace relaydeck
