#pragma once

// The workspace as a file: versioned JSON that people may edit, and that two programs may share.

#include "app/core/result.h"

#include <QJsonObject>

namespace relaydeck {

constexpr int workspaceVersion = 1;
constexpr qint64 workspaceSizeLimit = qint64(4) * 1024 * 1024;
constexpr int workspaceNestingLimit = 32;

QString defaultWorkspacePath();

struct WorkspaceFile {
    QJsonObject json{};
    /// For bad bytes, and for keys that stand twice.
    QStringList warnings{};
};

/// Known keys come back in their usual letter case. Errors name the line.
Result<WorkspaceFile> parseWorkspace(const QString &text);
/// A file that does not exist is an empty workspace. So is an empty file, unless its backup shows
/// that it had content.
Result<WorkspaceFile> readWorkspace(const QString &path);
/// Replaces whatever is there. That becomes the backup only if it is a workspace.
Outcome writeWorkspace(const QString &path, const QJsonObject &json);

/// Applies our changes, from `base` to `ours`, to what the file holds now, under a lock. So unknown
/// keys and another program's changes survive. A file that cannot be read is left alone.
Result<QJsonObject> updateWorkspace(const QString &path, const QJsonObject &base,
                                    const QJsonObject &ours);
QJsonValue merged(const QJsonValue &base, const QJsonValue &ours, const QJsonValue &theirs);

} // namespace relaydeck
