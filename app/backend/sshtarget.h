#pragma once

#include "app/core/result.h"

namespace relaydeck {

/// A station on another computer.
struct SshTarget {
    /// As `ssh` takes it.
    QString host{};
    /// A path on that computer; empty for the remote user's default workspace.
    QString workspace{};

    Outcome check() const;
    /// For `ssh`. The workspace is quoted for the shell at the other end.
    QStringList arguments() const;
    /// "shed", "shed: pumps.json"
    QString title() const;
    bool operator==(const SshTarget &) const = default;
};

} // namespace relaydeck
