#include "app/command/command.h"

namespace relaydeck::command {

Outcome Analog::checkCounts() const
{
    for (const BoardChannels &part : outputs) {
        if (part.channels.none() || (volts.size() != 1 && volts.size() != part.channels.count()))
            return Error::badInput(
                Text::tr("Name analog outputs, then give one voltage for all or one for each."));
    }
    return Done();
}

} // namespace relaydeck::command
