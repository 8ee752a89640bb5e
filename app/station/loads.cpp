#include "app/station/loads.h"

namespace relaydeck {

ChannelList normallyClosedIn(const Plan &plan)
{
    ChannelList closed;
    for (const Step &step : plan) {
        const RelayMask relays = (step.ons(ChannelKind::Relay) | step.offs(ChannelKind::Relay))
                                 & step.device->state().normallyClosedRelays();
        if (relays.any() && !(step.relays && step.relays->after))
            closed.append({step.device->id(), relays});
    }
    return closed;
}

QString remarkOnLoads(const ChannelList &normallyClosed, const BoardSet &boards)
{
    QStringList remarks;
    for (const BoardChannels &part : normallyClosed) {
        const Device *device = boards.find(part.board);
        if (!device)
            continue;
        const BoardState &state = device->state();
        for (const int index : (part.channels & state.relaysWhere(&Channel::isKnown)).indices()) {
            const Channel &relay = state.relay(index);
            remarks.append((relay.isOn()
                                ? Text::tr("%1/%2 is wired normally closed, so its load is off.")
                                : Text::tr("%1/%2 is wired normally closed, so its load is on."))
                               .arg(device->name(), relay.name));
        }
    }
    return remarks.join(u'\n');
}

} // namespace relaydeck
