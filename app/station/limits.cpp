#include "app/station/limits.h"

#include "app/station/offwrite.h"

namespace relaydeck {
namespace {

bool isLimit(const DueOffs::Entry &off)
{
    return off.reason == DueOff::Reason::Limit;
}

} // namespace

QList<DueOffs::Entry> missingLimits(const DueOffs &dueOffs, const Device &device, RelayMask relays)
{
    const Bank bank{device.id()};
    const Instant now = device.state().now();
    QList<DueOffs::Entry> offs;
    for (const int index : (relays - dueOffs.outputsWhere(bank, isLimit)).indices()) {
        const ChannelPreferences &chosen = device.state().relay(index).preferences;
        if (!chosen.longestOn)
            continue;
        DueOffs::Entry &off = offs.emplace_back(DueOffs::Entry{
            {bank, RelayMask::only(index), DueOff::Reason::Limit, now + *chosen.longestOn, now}});
        off.length = *chosen.longestOn;
        off.origin.author = Text::tr("its longest time on");
    }
    return offs;
}

QList<DueOffs::Entry> missingControllerOffs(const DueOffs &dueOffs, const Device &device,
                                            RelayMask relays)
{
    const Bank bank{device.id()};
    const RelayMask booked = dueOffs.outputsWhere(bank, [](const DueOffs::Entry &off) {
        return off.reason == DueOff::Reason::Controller && !off.deadline;
    });
    QList<DueOffs::Entry> offs;
    for (const int index : (relays - booked).indices()) {
        if (device.state().relay(index).control)
            offs.append(DueOffs::Entry{{bank, RelayMask::only(index), DueOff::Reason::Controller,
                                        std::nullopt, device.state().now()}});
    }
    return offs;
}

void updateLimits(DueOffs &dueOffs, const Device &device)
{
    const BoardState &state = device.state();
    if (state.isUsable() && state.readOnly().isEmpty()) {
        for (DueOffs::Entry off :
             missingLimits(dueOffs, device, mayBeOn(device, ChannelKind::Relay))) {
            if (const Channel &relay = state.relay(off.outputs.indices().constFirst());
                relay.isKnown())
                off.onSince = relay.since;
            off.deadline = off.onSince + off.length;
            dueOffs.add(off);
        }
    }

    dueOffs.change(device.id(), [&device, &state](DueOffs::Entry &off) {
        // A guest has no limits of its own, but may stand in for a board that had.
        if (!isLimit(off) || (device.isGuest() && off.isInherited))
            return;
        const int index = off.outputs.indices().constFirst();
        if (!state.allRelays().has(index) || !state.relay(index).preferences.longestOn) {
            off.outputs = {};
        } else if (off.deadline > state.now()) {
            off.length = *state.relay(index).preferences.longestOn;
            off.deadline = off.onSince + off.length;
        }
    });
}

} // namespace relaydeck
