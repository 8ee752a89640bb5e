#include "app/station/offwrite.h"

namespace relaydeck {

RelayMask mayBeOn(const Device &device, ChannelKind kind)
{
    if (!device.model().readsOutputs())
        return device.assumptions().mayBeOn(kind);
    return device.state().channelsWhere(kind, [](const Channel &output) {
        return !output.isAbsent && (output.isOn() || !output.isKnown());
    });
}

QString outputsInWords(const QString &board, ChannelKind kind, RelayMask outputs)
{
    return (kind == ChannelKind::Relay ? u"%1/%2"_s : Text::tr("analog output %1/%2"))
        .arg(board, outputs.toText());
}

QString outputsInWords(const Device &device, ChannelKind kind, RelayMask outputs)
{
    const RelayMask named = outputs & device.state().channelsWhere(kind, [](const Channel &output) {
        return output.name != output.defaultName;
    });
    QStringList parts;
    for (const int index : named.indices())
        parts.append(device.name() + u'/' + device.state().channel({kind, index}).name);
    if (outputs != named)
        parts.append(outputsInWords(device.name(), kind, outputs - named));
    return parts.join(u", ");
}

bool hasOthersToKeepOn(const Device &device, const DueOff &off)
{
    const RelayMask on = device.state().channelsWhere(
        off.bank.kind, [](const Channel &output) { return output.isKnown() && output.isOn(); });
    return device.model().writesWhole() && (on - off.outputs).any();
}

Task<Outcome> writeOffs(Device *device, OffWrite due)
{
    const BoardState &state = device->state();
    if (!state.readOnly().isEmpty())
        co_return Error::unsafe(state.readOnly());
    RelayMask off = due.outputs & state.presentChannels(due.kind);
    RelayMask restored;
    RelayMask lost;
    if (device->model().writesWhole()) {
        if (due.onlyIfOn && (off & mayBeOn(*device, due.kind)).none())
            co_return Done();
        const Assumptions &assumptions = device->assumptions();
        const RelayMask unknown =
            state.channelsWhere(due.kind, std::not_fn(&Channel::isKnown)) - off;
        const RelayMask wereOn = unknown & assumptions.meantOn(due.kind);
        restored = due.kind == ChannelKind::Relay ? wereOn & due.spared : RelayMask();
        lost = (assumptions.remembersAWrite() ? wereOn : unknown) - restored;
        off |= unknown - restored;
    }
    if (off.none())
        co_return Done();

    AnalogValues zeros;
    for (const int index : off.indices())
        zeros.insert(index, 0);
    Task<Outcome> writing = due.kind == ChannelKind::Relay
                                ? device->model().writeRelays(restored, off)
                                : device->model().writeAnalog(zeros);
    const Outcome written = co_await std::move(writing);
    if (!written || lost.none())
        co_return written ? Done() : written;
    co_return Done{Text::tr("%1 went off along with an off that was due: this board sets all its "
                            "outputs at once, and may have lost power. Switch on what you need.")
                       .arg(outputsInWords(*device, due.kind, lost))};
}

} // namespace relaydeck
