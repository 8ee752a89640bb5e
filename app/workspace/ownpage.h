#pragma once

#include "app/core/jsonnode.h"
#include "app/device/channel.h"

namespace relaydeck {

/// A tile on one of the user's pages, or the heading of the tiles that follow.
struct PageItem {
    enum class Kind { Channel, Scene, Sequence, Chart, Blind, Heading };
    /// For a relay: with a pulse button; on only while it is pressed; without its controller's
    /// gauge.
    enum class Style { Plain, Pulse, Hold, Small };

    Kind kind = Kind::Channel;
    /// The id of a board, a scene or a blind, the name of a sequence or a chart, or a heading.
    QString id{};
    ChannelId channel{};
    Style style = Style::Plain;

    /// Without its style: "relays:bench/3", "scene:night", "sequence:Power-cycle".
    QString toText() const;
    static Result<PageItem> parse(const QString &text);

    bool isHeading() const { return kind == Kind::Heading; }
    bool showsTheSameAs(const PageItem &other) const
    {
        return !isHeading() && kind == other.kind && id == other.id && channel == other.channel;
    }
    bool operator==(const PageItem &) const = default;
    RELAYDECK_FIELDS(kind, id, channel, style)
};

constexpr auto keysOf(PageItem::Kind /*any*/)
{
    using enum PageItem::Kind;
    return std::to_array<Key<PageItem::Kind>>({{Channel, "channel"},
                                               {Scene, "scene"},
                                               {Sequence, "sequence"},
                                               {Chart, "chart"},
                                               {Blind, "blind"},
                                               {Heading, "heading"}});
}

constexpr auto keysOf(PageItem::Style /*any*/)
{
    using enum PageItem::Style;
    return std::to_array<Key<PageItem::Style>>(
        {{Plain, "plain"}, {Pulse, "pulse"}, {Hold, "hold"}, {Small, "small"}});
}

/// A page that the user has put together.
struct OwnPage {
    static constexpr qsizetype most = 32;
    static constexpr qsizetype mostItems = 256;

    /// Only the first page may have none.
    QString name{};
    QList<PageItem> items{};

    QString title() const { return name.isEmpty() ? Text::tr("Favourites") : name; }
    bool has(const PageItem &item) const;

    bool operator==(const OwnPage &) const = default;
    RELAYDECK_FIELDS(name, items)
};

/// The keys `favourites`, which has the first page's tiles, and `pages`.
QJsonObject pagesToJson(const QList<OwnPage> &pages);
/// At least one.
QList<OwnPage> pagesFrom(const JsonNode &root);

} // namespace relaydeck
