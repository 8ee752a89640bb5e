#include "app/workspace/demo.h"

#include "app/boards/registry.h"

namespace relaydeck {
namespace {

BoardEntry demoBoard(const BoardType &type)
{
    const DemoBoard &demo = type.demo;
    BoardEntry board{{.name = demo.name,
                      .type = type.id,
                      .port = simulatedPort,
                      .options = demo.options,
                      .settings = demo.settings}};
    for (int index = 0; const QString &name : demo.relayNames)
        board.channels[ChannelId::relay(index++)].name = name;
    for (const auto &[id, name] : demo.otherNames)
        board.channels[id].name = name;
    for (int index = 0; const Range &scale : demo.scales)
        board.channels[{ChannelKind::AnalogInput, index++}].preferences.scale = scale;
    if (!demo.scales.isEmpty())
        board.channels[{ChannelKind::AnalogInput, 0}].preferences.bands = {
            .warningAbove = demo.scales.first().at(0.8),
            .alarmAbove = demo.scales.first().at(0.95)};
    return board;
}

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

} // namespace

WorkspaceConfig demoConfig()
{
    WorkspaceConfig config{.automation = demoAutomation()};
    for (const BoardType &type : wiredBoardTypes())
        config.boards.append(demoBoard(type));
    return config;
}

} // namespace relaydeck
