#include "app/workspace/ownpage.h"

#include "app/device/channelkey.h"

#include <QJsonArray>

namespace relaydeck {
namespace {

QList<PageItem> pageItemsIn(const JsonNode &list)
{
    QList<PageItem> items;
    for (const JsonNode &node : list.items()) {
        if (const Result<PageItem> item = PageItem::parse(node.text()); node.accept(item))
            items.append(*item);
    }
    return items;
}

OwnPage pageFrom(const JsonNode &node, const JsonNode &tiles)
{
    OwnPage page{node[u"name"_s].text().simplified(), pageItemsIn(tiles)};
    for (const PageItem::Style style :
         {PageItem::Style::Pulse, PageItem::Style::Hold, PageItem::Style::Small}) {
        const OwnPage styled{{}, pageItemsIn(node[keyOf(style)])};
        for (PageItem &item : page.items)
            item.style = styled.has(item) ? style : item.style;
    }
    for (const JsonNode &heading : node[u"headings"_s].items()) {
        const double place = std::clamp(heading[u"at"_s].number(0), 0.0, double(page.items.size()));
        page.items.insert(qsizetype(place),
                          {PageItem::Kind::Heading, heading[u"text"_s].text().simplified()});
    }
    return page;
}

} // namespace

QString PageItem::toText() const
{
    return kind == Kind::Channel ? ChannelKey{id, channel}.toText() : keyOf(kind) + u':' + id;
}

Result<PageItem> PageItem::parse(const QString &text)
{
    const std::optional<Kind> kind = fromKey<Kind>(text.section(u':', 0, 0).trimmed().toLower());
    const QString rest = text.section(u':', 1).trimmed();
    if (kind && kind != Kind::Channel && kind != Kind::Heading && !rest.isEmpty())
        return PageItem{*kind, rest};
    if (const std::optional<ChannelKey> key = ChannelKey::parse(text))
        return PageItem{Kind::Channel, key->board, key->channel};
    return Error::badInput(Text::tr("Write a tile like relays:bench/3, scene:night, sequence:Test, "
                                    "chart:Climate or blind:shade."));
}

bool OwnPage::has(const PageItem &item) const
{
    return std::ranges::any_of(items, std::bind_front(&PageItem::showsTheSameAs, &item));
}

QJsonObject pagesToJson(const QList<OwnPage> &pages)
{
    QJsonObject root;
    QJsonArray all;
    for (const OwnPage &page : pages) {
        QMap<QString, QJsonArray> lists;
        for (qsizetype place = 0; place < page.items.size(); ++place) {
            const PageItem &item = page.items[place];
            if (item.isHeading())
                lists[u"headings"_s].append(QJsonObject{{u"text"_s, item.id}, {u"at"_s, place}});
            else
                lists[u"tiles"_s].append(item.toText());
            if (item.style != PageItem::Style::Plain)
                lists[keyOf(item.style)].append(item.toText());
        }
        if (all.isEmpty())
            root[u"favourites"] = lists.take(u"tiles"_s);
        QJsonObject json{{u"name"_s, page.name}};
        for (const auto &[key, list] : lists.asKeyValueRange())
            json[key] = list;
        all.append(withoutEmpty(json));
    }
    if (all.size() > 1 || !all.at(0).toObject().isEmpty())
        root[u"pages"] = all;
    return withoutEmpty(root);
}

QList<OwnPage> pagesFrom(const JsonNode &root)
{
    QList<OwnPage> pages;
    for (const JsonNode &node : root[u"pages"_s].items())
        pages.append(pageFrom(node, pages.isEmpty() ? root[u"favourites"_s] : node[u"tiles"_s]));
    if (!pages.isEmpty())
        return pages;
    // Before version 3, each relay among the favourites had its Pulse button.
    const bool hadPulseButtons = root[u"version"_s].number(0) < 3;
    OwnPage favourites{{}, pageItemsIn(root[u"favourites"_s])};
    for (PageItem &item : favourites.items) {
        if (hadPulseButtons && item.kind == PageItem::Kind::Channel
            && item.channel.kind == ChannelKind::Relay)
            item.style = PageItem::Style::Pulse;
    }
    return {favourites};
}

} // namespace relaydeck
