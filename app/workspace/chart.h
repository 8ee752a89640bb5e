#pragma once

#include "app/core/jsonnode.h"
#include "app/device/channelkey.h"

namespace relaydeck {

/// A choice of channels, which the workspace keeps by its name.
struct Chart {
    static constexpr qsizetype most = 100;
    static constexpr qsizetype mostChannels = 16;

    QString name{};
    QList<ChannelKey> channels{};
    /// The relays and inputs among them that shade the curves while they are on.
    QList<ChannelKey> shading{};

    QJsonObject toJson() const;
    static Chart from(const JsonNode &node);

    bool operator==(const Chart &) const = default;
    RELAYDECK_FIELDS(name, channels, shading)
};

} // namespace relaydeck
