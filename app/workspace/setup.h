#pragma once

// All that a user has set up, as plain values, and its JSON. docs/files.md has the format.

#include "app/command/automation.h"
#include "app/device/boardconfig.h"

#include <map>

namespace relaydeck {

struct ChannelSetup {
    /// Empty for the name that the board type gives.
    QString name{};
    ChannelPreferences preferences{};

    bool operator==(const ChannelSetup &) const = default;
};

struct BoardSetup {
    BoardConfig config{};
    std::map<ChannelId, ChannelSetup> channels{};
};

struct Setup {
    static constexpr int usualHistoryDays = 90;
    static constexpr int mostHistoryDays = 36'500;
    static constexpr int mostBoards = 256;

    QList<BoardSetup> boards{};
    int keepHistoryDays = usualHistoryDays;
    /// In bytes; nothing for the history's default.
    std::optional<qint64> historyLimit{};
    Automation automation{};

    QJsonObject toJson() const;
    /// Checks the form only; whether the boards can be made is the Workspace's business.
    static Result<Setup> fromJson(const QJsonObject &json) { return from(JsonNode(json)); }
    static Result<Setup> from(const JsonNode &root);
};

QJsonObject toJson(const BoardConfig &config);
BoardConfig boardConfigFrom(const JsonNode &node);

} // namespace relaydeck
