#pragma once

#include "app/device/channel.h"

namespace relaydeck {

/// One channel of one board, by what survives a rename.
struct ChannelKey {
    /// The board's id or, if it has none, its name.
    QString board{};
    ChannelId channel{};

    /// As in the workspace: "relays:bench/3".
    QString toText() const;
    static std::optional<ChannelKey> parse(const QString &text);

    bool isMeasured() const { return relaydeck::isMeasured(channel.kind); }
    bool operator==(const ChannelKey &) const = default;
    bool operator<(const ChannelKey &other) const
    {
        return std::tie(board, channel) < std::tie(other.board, other.channel);
    }
    RELAYDECK_FIELDS(board, channel)
};

} // namespace relaydeck
