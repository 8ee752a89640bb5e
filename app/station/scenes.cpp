#include "app/station/scenes.h"

#include "app/boards/boardset.h"
#include "app/core/volts.h"
#include "app/device/assumptions.h"
#include "app/device/names.h"

namespace relaydeck {
namespace {

/// What a scene asks of one board.
struct PartTargets {
    Device *board = nullptr;
    std::optional<command::Set> relays{};
    std::optional<command::Analog> outputs{};
};

Result<PartTargets> targetsOf(const Scene::Part &part, const BoardSet &boardSet)
{
    const Result<Device *> board = boardSet.named(part.board);
    if (!board)
        return board.error();
    PartTargets targets{*board};
    const QString &name = (*board)->name();
    if (!part.on.isEmpty()) {
        const Result<ChannelList> on = parseStoredRelays(part.on, {boardSet.catalog(), name});
        if (!on)
            return on.error();
        targets.relays = {*on};
    }
    if (!part.volts.isEmpty()) {
        const Result<QList<double>> volts = parseVoltages(part.volts.simplified().split(u' '));
        if (!volts)
            return volts.error();
        const RelayMask all = RelayMask::first((*board)->state().count(ChannelKind::AnalogOutput));
        targets.outputs = {{{name, all}}, *volts};
    }
    return targets;
}

} // namespace

Result<Scene> sceneOf(const QString &name, const QList<Device *> &boards)
{
    Scene scene{name.simplified()};
    if (const Outcome named = checkNewName(name); !named)
        return named.error();
    for (const Device *board : boards) {
        const BoardState &state = board->state();
        const auto allKnown = [&state](ChannelKind kind) {
            return state.channelsWhere(kind, &Channel::isKnown).count() == state.count(kind);
        };
        Scene::Part part{board->name(),
                         allKnown(ChannelKind::Relay) ? state.relaysOn().toText() : QString()};
        for (int index = 0;
             allKnown(ChannelKind::AnalogOutput) && index < state.count(ChannelKind::AnalogOutput);
             ++index)
            part.volts =
                (part.volts + u' '
                 + QString::number(state.channel({ChannelKind::AnalogOutput, index}).value))
                    .trimmed();
        if (state.readOnly().isEmpty() && !(part.on + part.volts).isEmpty())
            scene.parts.append(part);
    }
    if (scene.parts.isEmpty())
        return Error::unsafe(
            Text::tr("No board's outputs are known, so there is nothing to save."));
    return scene;
}

Result<QList<std::pair<Device *, Command>>> commandsOf(const Scene &scene, const BoardSet &boardSet)
{
    QList<std::pair<Device *, Command>> commands;
    for (const Scene::Part &part : scene.parts) {
        const Result<PartTargets> targets = targetsOf(part, boardSet);
        if (!targets)
            return targets.error();
        if (targets->relays)
            commands.append({targets->board, *targets->relays});
        if (targets->outputs)
            commands.append({targets->board, *targets->outputs});
    }
    return commands;
}

Task<Outcome> applyScene(Executor *executor, Scene scene, Cause cause)
{
    // With one board, its own "set" has the offs go first. A board whose state is unknown can only
    // be set whole, so it goes between the offs and the ons of the others.
    enum Phase { Offs, UnknownBoards, Ons };
    QStringList done;
    for (int phase = scene.parts.size() > 1 ? Offs : Ons; phase <= Ons; ++phase) {
        for (const Scene::Part &part : std::as_const(scene.parts)) {
            const Result<PartTargets> targets = targetsOf(part, executor->boardSet());
            if (!targets)
                co_return targets.error();
            Device *board = targets->board;
            board->start();
            const Reply reached = board->drain();
            Outcome outcome = co_await reached;
            if (!outcome)
                co_return outcome.error().at(part.board);
            const bool unknown = board->assumptions().needsStartingState(ChannelKind::Relay);
            const RelayMask mayBeOn = board->state().relaysWhere(
                [](const Channel &relay) { return relay.isOn() || !relay.isKnown(); });
            const RelayMask offs =
                targets->relays ? mayBeOn - targets->relays->relays.first().channels : RelayMask();

            QList<Command> commands;
            if (phase == Offs && !unknown && offs.any())
                commands.append(command::Switch{{{board->name(), offs}}, false});
            if (targets->relays && !done.contains(part.board)
                && (phase == Ons || (phase == UnknownBoards && unknown))) {
                commands.append(*targets->relays);
                done.append(part.board);
            }
            if (phase == Ons && targets->outputs)
                commands.append(*targets->outputs);
            const Origin origin{cause, board};
            for (const Command &command : std::as_const(commands)) {
                const Reply reply = executor->execute(command, origin);
                outcome = co_await reply;
                if (!outcome)
                    co_return outcome.error().at(part.board);
            }
        }
    }
    co_return Done();
}

} // namespace relaydeck
