#include "app/station/bridge.h"

namespace relaydeck {

QString MqttConfig::whoCanSwitch() const
{
    if (isReadOnly)
        return Text::tr(
            "Nobody can switch through the broker. Whoever may read there sees every state.");
    return Text::tr("Whoever may publish to relaydeck/%1/set/# on the broker can switch. Locks, "
                    "interlocks and longest times hold; \"Ask before switching\" cannot ask.")
               .arg(node.isEmpty() ? u"NODE"_s : node)
           + (user.isEmpty()
                  ? u' '
                        + Text::tr(
                            "If the broker wants no password, that is anyone who can reach it.")
                  : QString());
}

} // namespace relaydeck
