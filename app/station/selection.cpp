#include "app/station/selection.h"

#include "app/boards/boardset.h"

namespace relaydeck {

const Channel &BoardChannel::channel() const
{
    return device->state().channel(id);
}

Result<Device *> defaultBoard(const BoardSet &boardSet, Device *scope)
{
    if (scope)
        return scope;
    const Result<int> only = boardSet.catalog().defaultBoard(std::nullopt);
    return only ? Result(boardSet.devices().at(*only)) : only.error();
}

Result<QList<BoardRelays>> findBoards(const ChannelList &list, const BoardSet &boardSet,
                                      ChannelKind kind)
{
    QList<BoardRelays> selection;
    for (const BoardChannels &part : list) {
        const Result<Device *> device = boardSet.named(part.board);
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
