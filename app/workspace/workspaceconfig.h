#pragma once

// All that a user has set up, as plain values, and its JSON. docs/files.md has the format.

#include "app/device/boardconfig.h"
#include "app/workspace/automation.h"
#include "app/workspace/chart.h"
#include "app/workspace/ownpage.h"

#include <map>

namespace relaydeck {

class Board;

struct ChannelEntry {
    /// Empty for the name that the board type gives.
    QString name{};
    ChannelPreferences preferences{};

    bool operator==(const ChannelEntry &) const = default;
};

struct BoardEntry {
    BoardConfig config{};
    std::map<ChannelId, ChannelEntry> channels{};

    ChannelPreferences preferencesOf(ChannelId id) const
    {
        const auto found = channels.find(id);
        return found == channels.end() ? ChannelPreferences() : found->second.preferences;
    }
};

struct WorkspaceConfig {
    /// Of the file. Every earlier one is read, and only this one is written.
    static constexpr int version = 3;
    static constexpr int defaultHistoryDays = 90;
    static constexpr int mostHistoryDays = 36'500;
    static constexpr int mostBoards = 256;

    QList<BoardEntry> boards{};
    int keepHistoryDays = defaultHistoryDays;
    /// In bytes; nothing for the history's default.
    std::optional<qint64> historyLimit{};
    Automation automation{};
    /// A Workspace has at least one.
    QList<OwnPage> pages = QList<OwnPage>(1);
    QList<Chart> charts{};

    QJsonObject toJson() const;
    /// Checks the form only; `Workspace::from()` checks the rest.
    static Result<WorkspaceConfig> fromJson(const QJsonObject &json)
    {
        return from(JsonNode(json));
    }
    static Result<WorkspaceConfig> from(const JsonNode &root);
};

/// What a workspace would store of this board.
BoardEntry entryOf(const Board &board);

QJsonObject toJson(const BoardConfig &config);
BoardConfig boardConfigFrom(const JsonNode &node);

} // namespace relaydeck
