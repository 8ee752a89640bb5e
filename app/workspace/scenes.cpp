#include "app/workspace/scenes.h"

#include "app/core/volts.h"

namespace relaydeck {

Result<Scene> sceneOf(const QString &name, const QList<Board *> &boards)
{
    Scene scene{name};
    for (const Board *board : boards) {
        const BoardState &state = board->state();
        const auto allKnown = [&state](ChannelKind kind) {
            return state.channelsWhere(kind, &Channel::isKnown).count() == state.count(kind);
        };
        QStringList volts;
        for (int index = 0; index < state.count(ChannelKind::AnalogOutput); ++index)
            volts.append(QString::number(state.channel({ChannelKind::AnalogOutput, index}).value));
        const Scene::Part part{board->name(),
                               allKnown(ChannelKind::Relay) ? state.relaysOn().toText() : QString(),
                               allKnown(ChannelKind::AnalogOutput) ? volts.join(u' ') : QString()};
        if (!board->isGuest() && state.readOnly().isEmpty() && !(part.on + part.volts).isEmpty())
            scene.parts.append(part);
    }
    if (scene.parts.isEmpty())
        return Error::unsafe(
            Text::tr("No board's outputs are known, so there is nothing to save."));
    return scene;
}

Result<QList<Command>> commandsOf(const Scene &scene, const Workspace &workspace)
{
    QList<Command> commands;
    for (const Scene::Part &part : scene.parts) {
        const Result<int> place = workspace.catalog().boardNamed(part.board);
        if (!place)
            return place.error();
        const Catalog::Board &board = workspace.catalog().boards().at(*place);
        if (!part.on.isEmpty()) {
            const Result<ChannelList> on =
                parseStoredRelays(part.on, workspace.vocabulary(board.id));
            if (!on)
                return on.error();
            commands.append(command::Set{*on});
        }
        if (!part.volts.isEmpty()) {
            const Result<QList<double>> volts = parseVoltages(part.volts.simplified().split(u' '));
            if (!volts)
                return volts.error();
            commands.append(command::Analog{
                {{board.id, RelayMask::first(board.count(ChannelKind::AnalogOutput))}}, *volts});
        }
    }
    return commands;
}

} // namespace relaydeck
