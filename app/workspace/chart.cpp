#include "app/workspace/chart.h"

#include <QJsonArray>

namespace relaydeck {
namespace {

QJsonArray textsOfKeys(const QList<ChannelKey> &keys)
{
    QJsonArray texts;
    for (const ChannelKey &key : keys)
        texts.append(key.toText());
    return texts;
}

QList<ChannelKey> channelKeysIn(const JsonNode &list)
{
    QList<ChannelKey> keys;
    for (const JsonNode &item : list.items()) {
        if (const std::optional<ChannelKey> key = ChannelKey::parse(item.text()))
            keys.append(*key);
        else
            item.addError(Text::tr("Write a channel like relays:bench/3 or analogInputs:shed/1."));
    }
    return keys;
}

} // namespace

QJsonObject Chart::toJson() const
{
    return withoutEmpty({{u"name"_s, name},
                         {u"channels"_s, textsOfKeys(channels)},
                         {u"shading"_s, textsOfKeys(shading)}});
}

Chart Chart::from(const JsonNode &node)
{
    return {node[u"name"_s].text().simplified(), channelKeysIn(node[u"channels"_s]),
            channelKeysIn(node[u"shading"_s])};
}

} // namespace relaydeck
