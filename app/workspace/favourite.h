#pragma once

#include "app/device/channel.h"

namespace relaydeck {

/// Something that is pinned to the window's first page.
struct Favourite {
    enum class Kind { Channel, Scene, Sequence };

    Kind kind = Kind::Channel;
    /// The id of the board or of the scene, or the name of the sequence.
    QString id{};
    ChannelId channel{};

    /// As in the workspace: "relays:bench/3", "scene:night", "sequence:Power-cycle".
    QString toText() const;
    static Result<Favourite> parse(const QString &text);

    bool operator==(const Favourite &) const = default;
    RELAYDECK_FIELDS(kind, id, channel)
};

constexpr auto keysOf(Favourite::Kind /*any*/)
{
    using enum Favourite::Kind;
    return std::to_array<Key<Favourite::Kind>>(
        {{Channel, "channel"}, {Scene, "scene"}, {Sequence, "sequence"}});
}

} // namespace relaydeck
