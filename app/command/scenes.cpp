#include "app/command/scenes.h"

#include "app/boards/deck.h"
#include "app/device/assumptions.h"
#include "app/device/names.h"

namespace relaydeck {

Result<Scene> sceneOf(const QString &name, const QList<Device *> &boards)
{
    Scene scene{name.simplified()};
    if (const Outcome named = checkNameText(scene.name); !named)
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

Result<QList<std::pair<Device *, Command>>> commandsOf(const Scene &scene, const Deck &deck)
{
    QList<std::pair<Device *, Command>> commands;
    for (const Scene::Part &part : scene.parts) {
        const Result<Device *> board = deck.named(part.board);
        if (!board)
            return board.error();
        if (!part.on.isEmpty())
            commands.append({*board, command::Set{part.on}});
        if (!part.volts.isEmpty())
            commands.append(
                {*board, command::Analog{u"all"_s, part.volts.simplified().split(u' ')}});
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
            const Result<Device *> board = executor->deck().named(part.board);
            if (!board)
                co_return board.error();
            (*board)->start();
            const Reply reached = (*board)->drain();
            Outcome outcome = co_await reached;
            if (!outcome)
                co_return outcome.error().at(part.board);
            const bool unknown = (*board)->assumptions().needsStartingState(ChannelKind::Relay);
            const Result<QList<BoardRelays>> on = selectRelays(part.on, executor->deck(), *board);
            const RelayMask offs = on ? (*board)->state().relaysWhere([](const Channel &relay) {
                return relay.isOn() || !relay.isKnown();
            }) - on->first().relays
                                      : RelayMask();

            QList<Command> commands;
            if (phase == Offs && !unknown && offs.any())
                commands.append(command::Switch{offs.toText(), false});
            if (on && !done.contains(part.board)
                && (phase == Ons || (phase == UnknownBoards && unknown))) {
                commands.append(command::Set{part.on});
                done.append(part.board);
            }
            if (phase == Ons && !part.volts.isEmpty())
                commands.append(command::Analog{u"all"_s, part.volts.simplified().split(u' ')});
            const Origin origin{cause, *board};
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
