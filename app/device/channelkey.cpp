#include "app/device/channelkey.h"

namespace relaydeck {

QString ChannelKey::toText() const
{
    return u"%1:%2/%3"_s.arg(listKeyOf(channel.kind), board,
                             QString::number(numberOf(channel.index)));
}

std::optional<ChannelKey> ChannelKey::parse(const QString &text)
{
    const QString list = text.section(u':', 0, 0).trimmed();
    const QString rest = text.section(u':', 1);
    const int number = rest.section(u'/', 1).toInt();
    for (const auto &row : keysOf(ChannelKind())) {
        if (list.compare(listKeyOf(row.value), Qt::CaseInsensitive) == 0 && number > 0)
            return ChannelKey{rest.section(u'/', 0, 0).trimmed().toLower(),
                              {row.value, indexOf(number)}};
    }
    return std::nullopt;
}

} // namespace relaydeck
