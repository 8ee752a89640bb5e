#include "app/station/watchdog.h"

#include "app/boards/boardset.h"
#include "app/device/relaycontrol.h"

namespace relaydeck {

Watchdog::Watchdog(Executor &executor) : m_executor(executor)
{
    BoardSet *boardSet = &executor.boardSet();
    connect(boardSet, &BoardSet::happened, this, &Watchdog::checkInterlocks);
    connect(boardSet, &BoardSet::removed, this, [this](const Device *device) {
        device->state().disconnect(this);
        m_records.erase(device);
    });
    connect(boardSet, &BoardSet::added, this, [this](Device *device) {
        connect(&device->state(), &BoardState::channelChanged, this, [this, device](ChannelId id) {
            if (id.kind == ChannelKind::Relay)
                limit(*device, id.index);
        });
    });
    connect(&executor.guard(), &Guard::switchingOn, this,
            [this](const Device *device, RelayMask relays) { m_records[device].ours |= relays; });
}

void Watchdog::checkInterlocks(const Event &event)
{
    if (event.kind != EventKind::Relay || event.value != u"on")
        return;
    Device *device = m_executor.boardSet().find(event.board);
    const RelayMask newcomer = RelayMask::only(indexOf(event.number));
    for (const Guard::Partner &partner : m_executor.guard().partnersOf(device, newcomer)) {
        if (!partner.relay.channel().isKnown() || !partner.relay.channel().isOn())
            continue;
        // Of two that were found on, neither is the newcomer, and connecting switches nothing.
        const bool found = event.cause == Cause::Connect || event.cause == Cause::Declared;
        const QString text =
            (found ? tr("Interlock \"%1\" is broken: %2 and %3 are both on. Switch one off.")
                   : tr("Interlock \"%1\" was broken: %2 came on while %3 was on, and is being "
                        "switched off."))
                .arg(partner.interlock.name, event.name, partner.relay.channel().name);
        if (!found)
            device->relays().write({}, newcomer, Cause::Interlock);
        // Queued, so that the record has the relay's event before the alarm about it.
        QMetaObject::invokeMethod(
            device,
            [device, text] { device->reportFailure(Error::unsafe(text), Cause::Interlock); },
            Qt::QueuedConnection);
        emit alarm(text);
        return;
    }
}

void Watchdog::limit(Device &device, int index)
{
    const Channel &relay = device.state().relay(index);
    Record &record = m_records[&device];
    if (!relay.isOn()) {
        record.onSince.erase(index);
        return;
    }
    const Instant since = record.onSince.try_emplace(index, device.state().now()).first->second;
    if (!relay.preferences.longestOn || relay.pending || !relay.isKnown()
        || !device.state().readOnly().isEmpty() || (!m_limitsAll && !record.ours.has(index)))
        return;
    const Instant latest = since + *relay.preferences.longestOn;
    const auto endsInTime = [latest](const std::optional<Countdown> &timer) {
        return timer && !timer->switchesOn && timer->end && *timer->end <= latest + 5ms;
    };
    if (!endsInTime(relay.boardTimer)
        && !device.relays().endsBy(index, std::max(latest, device.state().now()) + 5ms))
        device.relays().endAfter(RelayMask::only(index),
                                 std::max(latest - device.state().now(), 0ms));
}

} // namespace relaydeck
