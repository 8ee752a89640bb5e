#pragma once

// Button modes for any input. What the computer does is stored as ordinary rules, and is known
// again by their shape.

#include "app/command/when.h"
#include "app/device/boardstate.h"
#include "app/workspace/edit.h"

namespace relaydeck {

struct ButtonSetup {
    PressMode mode = PressMode::None;
    ChannelList relays{};
    /// For `Timed`.
    Millis length = 3min;
    /// Scripts; empty for none.
    QString onLongPress{};
    QString onDoublePress{};

    bool operator==(const ButtonSetup &) const = default;
};

/// What the rules or, if they have no mode for it, the board make of the input now.
ButtonSetup buttonSetupOf(const Subject &input, const Workspace &workspace,
                          const BoardState &board);

/// How a setup comes about.
struct ButtonPlan {
    using SettingTexts = QList<std::pair<QString, QString>>;

    edit::ReplaceRules rules{};
    /// The board can do all of it, and so does: it then works without a computer.
    bool isByBoard = false;
    /// With `isByBoard`, the settings for that. Else those that turn the board's own mode off, if
    /// it would act on a press too.
    SettingTexts settings{};
    /// The label of that mode.
    QString ownMode{};
};

Result<ButtonPlan> planButton(const ButtonSetup &setup, const Subject &input,
                              const Workspace &workspace, const BoardState &board);

} // namespace relaydeck
