#include "app/station/loads.h"

namespace relaydeck {

ChannelList noteworthyRelaysIn(const Plan &plan)
{
    ChannelList noteworthy;
    for (const Step &step : plan) {
        const RelayMask relays = (step.ons(ChannelKind::Relay) | step.offs(ChannelKind::Relay))
                                 & step.device->state().relaysWhere([](const Channel &relay) {
                                       return relay.preferences.normallyClosed || relay.control;
                                   });
        if (relays.any() && !(step.relays && step.relays->after))
            noteworthy.append({step.device->id(), relays});
    }
    return noteworthy;
}

QString remarkOnLoads(const ChannelList &noteworthy, const BoardSet &boards)
{
    QStringList remarks;
    for (const BoardChannels &part : noteworthy) {
        const Device *device = boards.find(part.board);
        if (!device)
            continue;
        const BoardState &state = device->state();
        for (const int index : (part.channels & state.relaysWhere(&Channel::isKnown)).indices()) {
            const Channel &relay = state.relay(index);
            if (relay.control && relay.control->byHand)
                remarks.append(u"%1: %2"_s.arg(relay.name, relay.control->reason));
            if (!relay.preferences.normallyClosed)
                continue;
            remarks.append((relay.isOn()
                                ? Text::tr("%1/%2 is wired normally closed, so its load is off.")
                                : Text::tr("%1/%2 is wired normally closed, so its load is on."))
                               .arg(device->name(), relay.name));
        }
    }
    return remarks.join(u'\n');
}

} // namespace relaydeck
