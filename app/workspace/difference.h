#pragma once

#include "app/workspace/workspace.h"

namespace relaydeck {

/// What an edit has changed in the workspace's JSON, so that it can be undone, and redone, while
/// other programs edit other parts.
struct Difference {
    struct Change {
        /// The JSON keys that lead to the value; a list item goes by its id, or else its name.
        QStringList path{};
        /// For a list item that was added or removed: its index in the list that has it.
        int place = 0;
        /// The old and the new value, each under the key "value"; empty if there is none.
        QJsonObject from{};
        QJsonObject to{};
        RELAYDECK_FIELDS(path, place, from, to)
    };

    QList<Change> changes{};
    /// Digests of all names before and after the edit. The meaning of rules depends on names.
    QString namesFrom{};
    QString namesTo{};

    static Difference between(const Workspace &from, const Workspace &to);
    Difference reversed() const;

    /// Fails, and names the part, if another program has since changed a part that this changes.
    /// Scripts and rules that others have added since are rewritten for the restored names.
    Result<WorkspaceConfig> appliedTo(const Workspace &workspace) const;
    RELAYDECK_FIELDS(changes, namesFrom, namesTo)
};

} // namespace relaydeck
