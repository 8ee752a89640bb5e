#include "app/device/channel.h"

namespace relaydeck {

QString titleOf(int number, const QString &name)
{
    const QString digits = QString::number(number);
    return name.endsWith(u' ' + digits) ? name : digits + u' ' + name;
}

QString keyOf(ChannelKind kind)
{
    return kind == ChannelKind::Relay ? u"relays"_s : u"inputs"_s;
}

QString keyOf(Certainty certainty)
{
    switch (certainty) {
    case Certainty::Confirmed:
        return u"confirmed"_s;
    case Certainty::Assumed:
        return u"assumed"_s;
    case Certainty::Stale:
        return u"stale"_s;
    case Certainty::Unknown:
        break;
    }
    return u"unknown"_s;
}

QString stateKeyOf(const Channel &channel)
{
    if (channel.certainty == Certainty::Unknown)
        return u"unknown"_s;
    return channel.isOn() ? u"on"_s : u"off"_s;
}

} // namespace relaydeck
