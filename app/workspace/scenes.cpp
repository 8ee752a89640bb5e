#include "app/workspace/scenes.h"

#include "app/core/levels.h"

namespace relaydeck {
namespace {

/// Parses a list of channel numbers on one board. Empty text means all channels of the kind.
Result<RelayMask> scopeOf(const QString &text, ChannelKind kind, const Catalog::BoardNames &board)
{
    if (text.isEmpty())
        return RelayMask::first(board.count(kind));
    const Catalog numbered(
        {{board.name, {{ChannelKind::Relay, QList<Catalog::Channel>(board.count(kind))}}}});
    const Result<ChannelList> list = parseStoredRelays(text, {numbered});
    return list ? Result(list->first().channels) : list.error();
}

Outcome readRelays(const Scene::Part &part, const Catalog::BoardNames &board,
                   const Workspace &workspace, QList<BoardOutputs> &all)
{
    const Result<ChannelList> on = parseStoredRelays(part.on, workspace.vocabulary(board.id));
    if (!on)
        return on.error();
    // The list may name other boards too.
    for (const BoardChannels &listed : *on) {
        const Catalog &catalog = workspace.catalog();
        const Result<RelayMask> scope =
            scopeOf(listed.board == board.id ? part.only : QString(), ChannelKind::Relay,
                    catalog.boards().at(*catalog.findId(listed.board)));
        if (!scope)
            return scope.error();
        if (!scope->hasAll(listed.channels))
            return Error::badInput(
                Text::tr("Relay %1 of %2 is to be on, but is not among \"only\".")
                    .arg((listed.channels - *scope).toText(), board.name));
        if (scope->any())
            all.append({listed.board, listed.channels, *scope - listed.channels});
    }
    return Done();
}

Outcome readLevels(const Scene::Part &part, const Catalog::BoardNames &board,
                   QList<BoardOutputs> &all)
{
    const Result<QStringList> texts = splitLevels(part.levels.simplified().split(u' '));
    const Result<RelayMask> scope =
        texts ? scopeOf(part.onlyAnalog, ChannelKind::AnalogOutput, board) : texts.error();
    const Result<Range> range =
        scope ? command::Analog{{{board.id, *scope}}}.rangeIn(Catalog({board})) : scope.error();
    const Result<QList<double>> levels = range ? parseLevels(*texts, *range) : range.error();
    if (Outcome matching =
            levels ? command::Analog{{{board.id, *scope}}, *levels}.checkCounts() : levels.error();
        !matching)
        return matching;
    if (all.isEmpty() || all.last().board != board.id)
        all.append({board.id});
    for (qsizetype place = 0; const int index : scope->indices())
        all.last().levels.insert(index, levels->value(place++, levels->first()));
    return Done();
}

} // namespace

RelayMask BoardOutputs::analogOutputs() const
{
    RelayMask outputs;
    for (const int index : levels.keys())
        outputs.set(index);
    return outputs;
}

QList<BoardOutputs> presentOutputsOf(const QList<Board *> &boards)
{
    QList<BoardOutputs> all;
    for (const Board *board : boards) {
        const BoardState &state = board->state();
        if (board->isGuest() || !state.readOnly().isEmpty())
            continue;
        const RelayMask known = state.relaysWhere(&Channel::isKnown);
        BoardOutputs &outputs = all.emplace_back(
            BoardOutputs{board->id(), known & state.relaysOn(), known - state.relaysOn()});
        for (const int index :
             state.channelsWhere(ChannelKind::AnalogOutput, &Channel::isKnown).indices())
            outputs.levels.insert(index, state.channel({ChannelKind::AnalogOutput, index}).value);
    }
    return all;
}

Result<QList<BoardOutputs>> onlyRelaysOf(const QList<BoardOutputs> &outputs,
                                         const ChannelList &relays)
{
    QList<BoardOutputs> chosen;
    for (const BoardChannels &part : relays) {
        const auto own = std::ranges::find(outputs, part.board, &BoardOutputs::board);
        if (own == outputs.end() || !(own->on | own->off).hasAll(part.channels))
            return Error::unsafe(
                Text::tr("The state of one of these relays is not known, so it cannot be saved."));
        chosen.append({part.board, own->on & part.channels, own->off & part.channels});
    }
    return chosen;
}

Result<Scene> sceneOf(const QString &name, const QList<BoardOutputs> &outputs,
                      const Catalog &catalog)
{
    Scene scene{name};
    for (const BoardOutputs &own : outputs) {
        const Catalog::BoardNames &board = catalog.boards().at(*catalog.findId(own.board));
        const auto unlessAll = [&board](RelayMask mask, ChannelKind kind) {
            return mask.none() || mask.count() == board.count(kind) ? QString() : mask.toText();
        };
        QStringList levels;
        for (const auto &[index, level] : own.levels.asKeyValueRange()) {
            const Range range = board.rangeOf({ChannelKind::AnalogOutput, index});
            levels.append(QString::number(level) + (range.isVolts() ? QString() : range.unit));
        }
        const RelayMask relays = own.on | own.off;
        if (relays.any() || !levels.isEmpty())
            scene.parts.append({board.name, relays.any() ? own.on.toText() : QString(),
                                levels.join(u' '), unlessAll(relays, ChannelKind::Relay),
                                unlessAll(own.analogOutputs(), ChannelKind::AnalogOutput)});
    }
    if (scene.parts.isEmpty())
        return Error::unsafe(
            Text::tr("No board's outputs are known, so there is nothing to save."));
    return scene;
}

Result<QList<BoardOutputs>> outputsOf(const Scene &scene, const Workspace &workspace)
{
    QList<BoardOutputs> all;
    for (const Scene::Part &part : scene.parts) {
        const Result<int> place = workspace.catalog().boardNamed(part.board);
        if (!place)
            return place.error();
        const Catalog::BoardNames &board = workspace.catalog().boards().at(*place);
        Outcome read = part.on.isEmpty() ? Done() : readRelays(part, board, workspace, all);
        if (read && !part.levels.isEmpty())
            read = readLevels(part, board, all);
        if (!read)
            return read.error();
    }
    return all;
}

} // namespace relaydeck
