#include "app/boards/virtual/type.h"

#include "app/boards/virtual/model.h"

namespace relaydeck::virtualswitches {

BoardType boardType()
{
    return {
        .id = u"virtual"_s,
        .name = Text::tr("Virtual switches"),
        .shortName = Text::tr("Switches"),
        .looks = Text::tr("No hardware: switches for rules and controllers to go by"),
        .summary =
            Text::tr("A board of switches, which you then name Holiday or Skip watering. They "
                     "keep their state over a restart, and All off leaves them alone."),
        .medium = Medium::None,
        .options = {{.key = relaysKey,
                     .label = Text::tr("Switches"),
                     .minimum = 1,
                     .maximum = RelayMask::capacity,
                     .defaultValue = 4}},
        .makeFramer = [] { return nullptr; },
        .makeModel = [](const ModelContext &context) { return std::make_unique<Model>(context); },
        .describe = [](const Chunk &, auto) { return Description(); },
        .completeRequest =
            [](const QByteArray &) {
                return Error::badInput(Text::tr("Virtual switches have no line to send on."));
            },
    };
}

} // namespace relaydeck::virtualswitches
