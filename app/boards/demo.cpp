#include "app/boards/demo.h"

#include "app/boards/deck.h"
#include "app/boards/registry.h"

namespace relaydeck {

Outcome addDemoBoards(Deck &deck)
{
    for (const BoardType &type : boardTypes()) {
        const Result<Device *> added = deck.add({.name = deck.freeName(type.demo.name),
                                                 .type = type.id,
                                                 .port = simulatedPort,
                                                 .options = type.demo.options});
        if (!added)
            return added.error();
        for (int index = 0; index < type.demo.relayNames.size(); ++index) {
            if (Outcome renamed =
                    (*added)->rename(ChannelId::relay(index), type.demo.relayNames[index]);
                !renamed)
                return renamed;
        }
    }
    return Done();
}

} // namespace relaydeck
