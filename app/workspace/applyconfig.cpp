#include "app/workspace/applyconfig.h"

#include "app/boards/boardset.h"
#include "app/station/guard.h"

namespace relaydeck {

BoardEntry entryOf(const Device &device)
{
    BoardEntry setup{device.config()};
    for (const ChannelKind kind : terminalKinds) {
        for (int index = 0; index < device.state().count(kind); ++index) {
            const Channel &channel = device.state().channel({kind, index});
            const ChannelEntry chosen{channel.name == channel.defaultName ? QString()
                                                                          : channel.name,
                                      channel.preferences};
            if (chosen != ChannelEntry())
                setup.channels[{kind, index}] = chosen;
        }
    }
    return setup;
}

Outcome applyConfig(Device &device, const BoardEntry &setup)
{
    // Old names go first, so that two channels can swap theirs.
    for (const auto &[id, held] : entryOf(device).channels) {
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

Outcome applyConfig(BoardSet &boardSet, const WorkspaceConfig &setup)
{
    QSet<const Device *> seen;
    for (const BoardEntry &board : setup.boards) {
        const QString place = u"boards[%1]"_s.arg(seen.size());
        Device *known = boardSet.find(board.config.name);
        const bool isThere = known && !seen.contains(known)
                             && known->name().compare(board.config.name, Qt::CaseInsensitive) == 0;
        const Result<Device *> device = isThere ? known : boardSet.restore(board.config);
        if (const Outcome done = device ? applyConfig(**device, board) : device.error(); !done)
            return done.error().at(place);
        seen.insert(*device);
    }
    // An interlock that cannot be kept must not be dropped in silence.
    for (const Interlock &interlock : setup.automation.interlocks) {
        if (const auto members = membersOf(interlock, boardSet); !members)
            return members.error();
    }
    return Done();
}

QStringList unknownSettings(const WorkspaceConfig &setup, const BoardSet &boardSet)
{
    QStringList warnings;
    for (qsizetype place = 0; place < setup.boards.size(); ++place) {
        const BoardConfig &config = setup.boards[place].config;
        const Device *device = boardSet.find(config.name);
        for (const QString &key : device ? config.settings.keys() : QStringList()) {
            if (!device->state().findSetting(key))
                warnings.append(unknownKeyWarning(u"boards[%1].settings"_s.arg(place), key,
                                                  device->state().settings().keys()));
        }
    }
    return warnings;
}

} // namespace relaydeck
