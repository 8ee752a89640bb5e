#pragma once

#include "app/core/result.h"

namespace relaydeck {

/// What the window remembers of itself, in `~/.config/relaydeck/window.json`. QSettings is not
/// used, since in Qt 6.4 it empties its file on a full disk and reports nothing.
struct UserSettings {
    QByteArray geometry{};
    QByteArray docks{};
    /// "system", "light" or "dark"
    QString theme{};
    QStringList recentWorkspaces{};

    static UserSettings load();
    /// Loads the settings, lets the function change them, and saves them if it has.
    static Outcome update(const std::function<void(UserSettings &)> &change);

    bool operator==(const UserSettings &) const = default;
};

} // namespace relaydeck
