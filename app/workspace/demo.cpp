#include "app/workspace/demo.h"

#include "app/boards/boardset.h"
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

Automation demoAutomation()
{
    const QString bench = Text::tr("Bench");
    const QString garden = Text::tr("Garden");
    return {.interlocks = {{Text::tr("Blind"), bench + u"/3, 4"_s}},
            .scenes = {{Text::tr("Night"), {{bench, u"4"_s}, {garden, u"none"_s}}},
                       {Text::tr("Watering"), {{bench, u"1"_s}, {garden, u"1, 2"_s}}}},
            .sequences = {{Text::tr("Power-cycle"),
                           u"repeat 1000\n  on %1/5\n  wait 3s\n  off %1/5\n  wait 1s\nend"_s.arg(
                               bench)}},
            .rules = {{Text::tr("Overflow"), u"input %1/2 on"_s.arg(Text::tr("Plant room")),
                       u"pulse %1/4 20s"_s.arg(garden)},
                      {Text::tr("Both fans"), u"relay %1/7 on"_s.arg(bench),
                       u"pulse %1/4 10s"_s.arg(Text::tr("Rack"))}}};
}

Outcome addDemoBoards(BoardSet &boardSet)
{
    for (const BoardType &type : boardTypes()) {
        const Result<Device *> added = boardSet.add({.name = boardSet.freeName(type.demo.name),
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
