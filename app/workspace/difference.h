#pragma once

#include "app/workspace/workspace.h"

namespace relaydeck {

/// What an edit has changed in the workspace's JSON, so that it can be undone, and redone, while
/// other programs edit other parts.
struct Difference {
    struct Change {
        /// Keys; in a list, an item's id or else its name.
        QStringList path{};
        /// Of an item that only one side has, in that side's list.
        int place = 0;
        /// Each has the value under "value", or is empty if there is none.
        QJsonObject from{};
        QJsonObject to{};
    };

    QList<Change> changes{};
    /// Digests of all names, by which the texts of rules have their meaning.
    QString namesFrom{};
    QString namesTo{};

    static Difference between(const Workspace &from, const Workspace &to);
    Difference reversed() const;

    /// Fails, and names the part, if the workspace is not as it was where this would change it.
    /// Texts that others have added since are rewritten.
    Result<WorkspaceConfig> appliedTo(const Workspace &workspace) const;
};

} // namespace relaydeck
