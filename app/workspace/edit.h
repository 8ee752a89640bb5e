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
};

/// Sets the name, port, options, assumption and kept settings. An empty name keeps the old one.
struct ChangeBoard {
    QString board{};
    BoardConfig config{};
};

/// Two boards have changed places, so each gets the other's port.
struct SwapPorts {
    QString board{};
    QString other{};
};

/// Forgets what was learned of the board, so that the one now on its port is taken for it.
struct AcceptBoard {
    QString board{};
};

struct RemoveBoard {
    QString board{};
};

struct RenameChannel {
    QString board{};
    ChannelId channel{};
    QString name{};
};

struct SetPreferences {
    QString board{};
    ChannelId channel{};
    ChannelPreferences preferences{};
};

struct SetLocked {
    ChannelList relays{};
    bool locked = true;
};

/// Sets or clears the relays' longest time on.
struct SetLimit {
    ChannelList relays{};
    std::optional<Millis> limit{};
};

/// Replaces the item named `oldName`, or adds the item if `oldName` is empty.
template <typename Item>
struct Put {
    QString oldName{};
    Item item{};
};

struct Remove {
    enum class Kind { Interlock, Scene, Sequence, Rule };
    Kind kind = Kind::Rule;
    QString name{};
};

struct SetActions {
    QString onStart{};
    QString onQuit{};
};

struct PauseRules {
    bool paused = true;
};

struct EnableRule {
    QString name{};
    bool enabled = true;
};

struct SetLocation {
    std::optional<Location> location{};
};

struct SetFavourites {
    QList<Favourite> favourites{};
};

/// Undoes or redoes another edit.
struct Restore {
    Difference difference{};
};

struct SetHistoryLimits {
    int days = WorkspaceConfig::defaultHistoryDays;
    std::optional<qint64> size{};
};

} // namespace edit

using Edit = std::variant<edit::AddBoard, edit::ChangeBoard, edit::RemoveBoard, edit::RenameChannel,
                          edit::SetPreferences, edit::Put<Interlock>, edit::Put<Scene>,
                          edit::Put<Sequence>, edit::Put<Rule>, edit::Remove, edit::SetActions,
                          edit::PauseRules, edit::SetHistoryLimits, edit::SetLocked, edit::SetLimit,
                          edit::EnableRule, edit::SetLocation, edit::Restore, edit::SetFavourites,
                          edit::SwapPorts, edit::AcceptBoard>;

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
