#include "app/workspace/favourite.h"

namespace relaydeck {

QString Favourite::toText() const
{
    if (kind == Kind::Channel)
        return u"%1:%2/%3"_s.arg(listKeyOf(channel.kind), id,
                                 QString::number(numberOf(channel.index)));
    return (kind == Kind::Scene ? u"scene:"_s : u"sequence:"_s) + id;
}

Result<Favourite> Favourite::parse(const QString &text)
{
    const QString prefix = text.section(u':', 0, 0).trimmed().toLower();
    const QString rest = text.section(u':', 1).trimmed();
    if ((prefix == u"scene" || prefix == u"sequence") && !rest.isEmpty())
        return Favourite{prefix == u"scene" ? Kind::Scene : Kind::Sequence, rest};
    for (const ChannelKind kind : terminalKinds) {
        if (const int number = rest.section(u'/', 1).toInt();
            prefix == listKeyOf(kind).toLower() && number > 0)
            return Favourite{Kind::Channel,
                             rest.section(u'/', 0, 0).trimmed().toLower(),
                             {kind, indexOf(number)}};
    }
    return Error::badInput(
        Text::tr("Write a favourite like relays:bench/3, scene:night or sequence:Test."));
}

} // namespace relaydeck
