#pragma once

#include "app/core/result.h"

namespace relaydeck {

/// Where a workspace's history is.
struct HistoryPath {
    QString own;
    /// Up to release 0.2, `site.north` and `site.south` had one history, here. Else empty.
    QString shared{};

    static HistoryPath beside(const QString &workspacePath);
    bool exists() const;
    /// Starts the workspace's own history, if it has none, as a copy of the shared one.
    Outcome inherit() const;
};

} // namespace relaydeck
