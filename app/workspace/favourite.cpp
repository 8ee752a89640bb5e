#include "app/workspace/favourite.h"

#include "app/device/channelkey.h"

namespace relaydeck {

QString Favourite::toText() const
{
    if (kind == Kind::Channel)
        return ChannelKey{id, channel}.toText();
    return (kind == Kind::Scene ? u"scene:"_s : u"sequence:"_s) + id;
}

Result<Favourite> Favourite::parse(const QString &text)
{
    const QString prefix = text.section(u':', 0, 0).trimmed().toLower();
    const QString rest = text.section(u':', 1).trimmed();
    if ((prefix == u"scene" || prefix == u"sequence") && !rest.isEmpty())
        return Favourite{prefix == u"scene" ? Kind::Scene : Kind::Sequence, rest};
    if (const std::optional<ChannelKey> key = ChannelKey::parse(text))
        return Favourite{Kind::Channel, key->board, key->channel};
    return Error::badInput(
        Text::tr("Write a favourite like relays:bench/3, scene:night or sequence:Test."));
}

} // namespace relaydeck
