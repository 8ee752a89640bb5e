#include "app/boards/demo.h"

#include "app/boards/deck.h"
#include "app/boards/registry.h"
#include "app/sim/simulator.h"

namespace relaydeck {
namespace {

Outcome dress(Device &board, const DemoBoard &demo)
{
    QList<std::pair<ChannelId, QString>> names = demo.otherNames;
    for (int index = 0; const QString &name : demo.relayNames)
        names.append({ChannelId::relay(index++), name});
    for (const auto &[id, name] : names) {
        if (Outcome renamed = board.rename(id, name); !renamed)
            return renamed;
    }
    for (int index = 0; const Scale &scale : demo.scales)
        board.setPreferences({ChannelKind::AnalogInput, index++}, {.scale = scale});
    for (const QString &line : demo.simulatorLines) {
        if (Outcome done = board.simulator()->control(line); !done)
            return done;
    }
    return Done();
}

} // namespace

Outcome addDemoBoards(Deck &deck)
{
    for (const BoardType &type : boardTypes()) {
        const Result<Device *> added = deck.add({.name = deck.freeName(type.demo.name),
                                                 .type = type.id,
                                                 .port = simulatedPort,
                                                 .options = type.demo.options,
                                                 .settings = type.demo.settings});
        if (Outcome dressed = added ? dress(**added, type.demo) : added.error(); !dressed)
            return dressed;
    }
    return Done();
}

} // namespace relaydeck
