#include "app/workspace/furnishing.h"

#include "app/boards/deck.h"
#include "app/command/guard.h"

namespace relaydeck {

BoardSetup setupOf(const Device &device)
{
    BoardSetup setup{device.config()};
    for (const ChannelKind kind : terminalKinds) {
        for (int index = 0; index < device.state().count(kind); ++index) {
            const Channel &channel = device.state().channel({kind, index});
            const ChannelSetup chosen{channel.name == channel.usualName ? QString() : channel.name,
                                      channel.preferences};
            if (chosen != ChannelSetup())
                setup.channels[{kind, index}] = chosen;
        }
    }
    return setup;
}

Outcome furnish(Device &device, const BoardSetup &setup)
{
    // Old names go first, so that two channels can swap theirs.
    for (const auto &[id, held] : setupOf(device).channels) {
        if (!setup.channels.contains(id) || setup.channels.at(id).name != held.name)
            device.forgetName(id);
        if (!setup.channels.contains(id))
            device.setPreferences(id, {});
    }
    for (const auto &[id, channel] : setup.channels) {
        const QString place = u"%1.%2"_s.arg(keyOf(id.kind)).arg(numberOf(id.index));
        if (id.index >= device.state().count(id.kind))
            return Error::badInput(
                       Text::tr("This board has only %1.").arg(device.state().count(id.kind)))
                .at(place);
        device.setPreferences(id, channel.preferences);
        if (const Outcome renamed =
                channel.name.isEmpty() ? Done() : device.restoreName(id, channel.name);
            !renamed)
            return renamed.error().at(place);
    }
    return Done();
}

Outcome furnish(Deck &deck, const Setup &setup)
{
    QSet<const Device *> seen;
    for (const BoardSetup &board : setup.boards) {
        const QString place = u"boards[%1]"_s.arg(seen.size());
        Device *known = deck.find(board.config.name);
        const bool isThere = known && !seen.contains(known)
                             && known->name().compare(board.config.name, Qt::CaseInsensitive) == 0;
        const Result<Device *> device = isThere ? known : deck.restore(board.config);
        if (const Outcome done = device ? furnish(**device, board) : device.error(); !done)
            return done.error().at(place);
        seen.insert(*device);
    }
    // An interlock that cannot be kept must not be dropped in silence.
    for (const Interlock &interlock : setup.automation.interlocks) {
        if (const auto members = membersOf(interlock, deck); !members)
            return members.error();
    }
    return Done();
}

QStringList unknownSettings(const Setup &setup, const Deck &deck)
{
    QStringList warnings;
    for (qsizetype place = 0; place < setup.boards.size(); ++place) {
        const BoardConfig &config = setup.boards[place].config;
        const Device *device = deck.find(config.name);
        for (const QString &key : device ? config.settings.keys() : QStringList()) {
            if (!device->state().findSetting(key))
                warnings.append(unknownKeyWarning(u"boards[%1].settings"_s.arg(place), key,
                                                  device->state().settings().keys()));
        }
    }
    return warnings;
}

} // namespace relaydeck
