#include "app/command/selection.h"

#include "app/boards/deck.h"

namespace relaydeck {

const Channel &BoardChannel::channel() const
{
    return device->state().channel(id);
}

Result<Device *> defaultBoard(const Deck &deck, Device *scope)
{
    if (scope)
        return scope;
    const Result<int> only = deck.catalog().defaultBoard(std::nullopt);
    return only ? Result(deck.devices().at(*only)) : only.error();
}

Result<QList<BoardRelays>> findBoards(const ChannelList &list, const Deck &deck, ChannelKind kind)
{
    QList<BoardRelays> selection;
    for (const BoardChannels &part : list) {
        const Result<Device *> device = deck.named(part.board);
        if (!device)
            return device.error();
        const RelayMask missing = part.channels - RelayMask::first((*device)->state().count(kind));
        if (missing.any())
            return Error::badInput(
                Text::tr("%1 has no channel %2.").arg(part.board, missing.toText()));
        selection.append({*device, part.channels});
    }
    return selection;
}

} // namespace relaydeck
