#include "app/station/watchdog.h"

#include "app/core/replies.h"
#include "app/station/limits.h"

namespace relaydeck {

Watchdog::Watchdog(Executor &executor, Activities &activities, const AutomationRunner &automation)
    : m_boards(executor.boards()),
      m_executor(executor),
      m_activities(activities),
      m_automation(automation),
      m_dueOffs(executor.dueOffs())
{
    connect(&m_boards, &BoardSet::happened, this, &Watchdog::handle);
    connect(&m_boards, &BoardSet::added, this, [this](Device *device) {
        connect(device, &Device::established, this, [this, device] {
            if (m_uncancelled.contains(device->id()))
                cancelBoardDelays(device);
            updateLimits(m_dueOffs, *device);
        });
        connect(&device->state(), &BoardState::certaintyChanged, this,
                [this, device](ChannelId id) { noteRelay(*device, id); });
    });
}

Outcome Watchdog::checkEdit(const Edit &edit) const
{
    if (!std::holds_alternative<edit::Put<Interlock>>(edit)
        && !std::holds_alternative<edit::Put<Blind>>(edit)
        && !std::holds_alternative<edit::Restore>(edit))
        return Done();
    const Result<Edited> edited = applyEdit(m_executor.workspace(), edit);
    if (!edited || edited->workspace.interlocks() == m_executor.workspace().interlocks())
        return Done();
    for (const Device *device : m_boards.devices()) {
        const BoardState &state = device->state();
        for (const int index :
             (state.relaysOn() & state.relaysWhere(&Channel::isKnown)).indices()) {
            for (const InterlockPartner &partner :
                 edited->workspace.partnersOf(device->id(), RelayMask::only(index))) {
                if (const Channel other = m_executor.guard().relayOf(partner);
                    other.isKnown() && other.isOn())
                    return Error::unsafe(tr("%1 and %2 are both on: switch one off first.")
                                             .arg(state.relay(index).name, other.name));
            }
        }
    }
    return Done();
}

Reply Watchdog::applyWorkspace()
{
    QList<Reply> replies;
    const QHash<QString, RelayMask> wereGuarded = std::exchange(m_guarded, {});
    const QHash<QString, RelayMask> wereLimited = std::exchange(m_limited, {});
    for (Device *device : m_boards.devices()) {
        const QString &id = device->id();
        const RelayMask guarded = m_guarded[id] = m_executor.guard().guardedRelays(*device);
        const RelayMask limited = m_limited[id] = device->state().relaysWhere(
            [](const Channel &relay) { return relay.preferences.longestOn.has_value(); });
        updateLimits(m_dueOffs, *device);
        if (device->isSimulated() && !device->isStarted())
            continue;
        if ((guarded - wereGuarded.value(id, guarded)).any() && device->model().timesDelay({}, 1s))
            replies.append(cancelBoardDelays(device));
        if ((limited - wereLimited.value(id, limited)).any() && !device->isStarted())
            replies.append(lookForRelaysOn(device));
    }
    return allOf(this, replies);
}

// Reaching the board starts the time of each relay that is on.
Reply Watchdog::lookForRelaysOn(Device *device)
{
    const Reply reaching =
        m_activities.start(std::make_shared<Activity>(Activity{.boards = {device->id()}}),
                           [device] { return device->drain(); });
    return transformed(this, reaching, [name = device->name()](const Outcome &reached) {
        if (reached)
            return Done();
        return Done{tr("If a relay of %1 is on, its time starts when the board is next reached. %2")
                        .arg(name, reached.error().message)};
    });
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

// A relay that Relaydeck is writing has its limit booked by that write.
void Watchdog::noteRelay(const Device &device, ChannelId id)
{
    const Channel &channel = device.state().channel(id);
    if (id.kind == ChannelKind::Relay && channel.preferences.longestOn
        && (channel.isKnown() || !channel.pending))
        updateLimits(m_dueOffs, device);
}

void Watchdog::handle(const Event &event)
{
    Device *device = m_boards.find(event.boardId);
    if (!device)
        return;
    if (event.kind != EventKind::Relay || event.value != u"on")
        return;
    noteRelay(*device, *event.channel());
    checkInterlocks(*device, event);
}

void Watchdog::checkInterlocks(Device &device, const Event &event)
{
    const RelayMask newcomer = RelayMask::only(indexOf(event.number));
    for (const InterlockPartner &partner : m_executor.guard().partnersOf(device.id(), newcomer)) {
        const Channel other = m_executor.guard().relayOf(partner);
        if (!other.isKnown() || !other.isOn())
            continue;
        // Of two that are found on, neither came on last. A command that only reads switches
        // nothing, and its user sees the alarm.
        const bool found = event.cause == Cause::Connect || event.cause == Cause::Declared;
        QString text = tr("Interlock \"%1\" is broken: %2 and %3 are both on. Switch one off.");
        if (!found) {
            text = tr("Interlock \"%1\" was broken: %2 came on while %3 was on, and is being "
                      "switched off.");
            m_executor.writer().release(device.id(), newcomer);
        } else if (m_automation.isRunning()) {
            text = tr("Interlock \"%1\" was broken: %2 and %3 were both found on, and are being "
                      "switched off.");
            m_executor.writer().release(device.id(), newcomer);
            m_executor.writer().release(partner.board, RelayMask::only(partner.index));
        }
        text = text.arg(partner.interlock.name, event.name, other.name);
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
