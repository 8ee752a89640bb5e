#pragma once

// The typed edits through which the window and the command line change a workspace. Boards go by
// their id.

#include "app/workspace/difference.h"
#include "app/workspace/workspace.h"

#include <variant>

namespace relaydeck {

namespace edit {

/// A board without a name is named after its type.
struct AddBoard {
    BoardConfig config{};
    RELAYDECK_TYPE("add-board", config)
};

/// Sets the name, port, options, assumption and kept settings. An empty name keeps the old one.
struct ChangeBoard {
    QString board{};
    BoardConfig config{};
    RELAYDECK_TYPE("change-board", board, config)
};

/// Two boards have changed places, so each gets the other's port.
struct SwapPorts {
    QString board{};
    QString other{};
    RELAYDECK_TYPE("swap-ports", board, other)
};

/// Forgets what was learned of the board, so that the one now on its port is taken for it.
struct AcceptBoard {
    QString board{};
    RELAYDECK_TYPE("accept-board", board)
};

struct RemoveBoard {
    QString board{};
    RELAYDECK_TYPE("remove-board", board)
};

struct RenameChannel {
    QString board{};
    ChannelId channel{};
    QString name{};
    RELAYDECK_TYPE("rename-channel", board, channel, name)
};

struct SetPreferences {
    QString board{};
    ChannelId channel{};
    ChannelPreferences preferences{};
    RELAYDECK_TYPE("set-preferences", board, channel, preferences)
};

struct SetLocked {
    ChannelList relays{};
    bool locked = true;
    RELAYDECK_TYPE("set-locked", relays, locked)
};

/// Sets or clears the relays' longest time on.
struct SetLimit {
    ChannelList relays{};
    std::optional<Millis> limit{};
    RELAYDECK_TYPE("set-limit", relays, limit)
};

/// Replaces the item named `oldName`, or adds the item if `oldName` is empty.
template <typename Item>
struct Put {
    QString oldName{};
    Item item{};
    RELAYDECK_FIELDS(oldName, item)
};

/// As `Put`, and its relays' longest time on in the same step.
struct PutController {
    QString oldName{};
    Controller item{};
    bool setsLimit = false;
    std::optional<Millis> limit{};
    RELAYDECK_TYPE("put-controller", oldName, item, setsLimit, limit)
};

struct EnableController {
    QString name{};
    bool enabled = true;
    RELAYDECK_TYPE("enable-controller", name, enabled)
};

/// Moves the level at which a controller switches on, or that at which it switches off.
struct SetLevel {
    /// Its id.
    QString controller{};
    bool isUntil = false;
    /// As the gauge shows it.
    double level = 0;
    /// The other level moves by as much.
    bool movesBoth = false;
    RELAYDECK_TYPE("set-level", controller, isUntil, level, movesBoth)
};

/// Several rules in one step, as for a button's mode.
struct ReplaceRules {
    QStringList removed{};
    QList<Rule> added{};
    RELAYDECK_TYPE("replace-rules", removed, added)
};

struct Remove {
    ItemKind kind = ItemKind::Rule;
    QString name{};
    RELAYDECK_TYPE("remove", kind, name)
};

struct SetActions {
    QString onStart{};
    QString onQuit{};
    RELAYDECK_TYPE("set-actions", onStart, onQuit)
};

struct PauseRules {
    bool paused = true;
    RELAYDECK_TYPE("pause-rules", paused)
};

struct EnableRule {
    QString name{};
    bool enabled = true;
    RELAYDECK_TYPE("enable-rule", name, enabled)
};

struct SetLocation {
    std::optional<Location> location{};
    RELAYDECK_TYPE("set-location", location)
};

/// Sets the items of the first page.
struct SetFavourites {
    QList<PageItem> favourites{};
    RELAYDECK_TYPE("set-favourites", favourites)
};

struct SetPages {
    QList<OwnPage> pages{};
    RELAYDECK_TYPE("set-pages", pages)
};

struct RemoveBlind {
    QString name{};
    RELAYDECK_TYPE("remove-blind", name)
};

struct RemoveChart {
    QString name{};
    RELAYDECK_TYPE("remove-chart", name)
};

/// Undoes or redoes another edit.
struct Restore {
    Difference difference{};
    RELAYDECK_TYPE("restore", difference)
};

struct SetHistoryLimits {
    int days = WorkspaceConfig::defaultHistoryDays;
    std::optional<qint64> size{};
    RELAYDECK_TYPE("set-history-limits", days, size)
};

} // namespace edit

using Edit =
    std::variant<edit::AddBoard, edit::ChangeBoard, edit::RemoveBoard, edit::RenameChannel,
                 edit::SetPreferences, edit::Put<Interlock>, edit::Put<Scene>, edit::Put<Sequence>,
                 edit::Put<Rule>, edit::Remove, edit::SetActions, edit::PauseRules,
                 edit::SetHistoryLimits, edit::SetLocked, edit::SetLimit, edit::EnableRule,
                 edit::SetLocation, edit::Restore, edit::SetFavourites, edit::SwapPorts,
                 edit::AcceptBoard, edit::PutController, edit::EnableController, edit::SetLevel,
                 edit::ReplaceRules, edit::Put<Chart>, edit::RemoveChart, edit::SetPages,
                 edit::Put<Blind>, edit::RemoveBlind>;

/// The words after "Undo": `removing "Night"`. Pass the workspace as it was before the edit.
QString editInWords(const Edit &edit, const Workspace &workspace);

struct Edited {
    Workspace workspace{};
    /// Names each rule, sequence and action that can no longer run. Usually empty.
    QString warning{};
};

/// Applies the edit to a copy, rewrites every reference to what the edit has changed, and validates
/// the whole result.
Result<Edited> applyEdit(const Workspace &workspace, const Edit &edit);

/// The board configuration in an edit that adds or changes a board; else null.
BoardConfig *boardConfigIn(Edit &edit);

} // namespace relaydeck
