#pragma once

// The workspace as a file: versioned JSON that people may edit, and that only its station writes.

#include "app/core/result.h"
#include "app/device/boardconfig.h"
#include "app/platform/loginservice.h"

#include <QJsonObject>

namespace relaydeck {

constexpr qint64 workspaceSizeLimit = qint64(4) * 1024 * 1024;
constexpr int workspaceNestingLimit = 32;

QString defaultWorkspacePath();
/// The service that runs a workspace at login. `path` must come from `realPathOf()`.
LoginService loginServiceFor(const QString &path);

struct WorkspaceFile {
    QJsonObject json{};
    /// About badly encoded bytes and duplicate keys.
    QStringList warnings{};
    enum class State { Whole, Missing, Blank } state = State::Whole;
};

/// Known keys come back in their usual letter case. Errors name the line.
Result<WorkspaceFile> parseWorkspace(const QString &text);
/// A file that does not exist is an empty workspace. So is an empty file, unless its backup shows
/// that it had content.
Result<WorkspaceFile> readWorkspace(const QString &path);
/// Overwrites the file. The old file becomes the backup only if it is a valid workspace.
Outcome writeWorkspace(const QString &path, const QJsonObject &json);

/// Writes only if the file still holds `read`. False if it does not.
Result<bool> replaceWorkspace(const QString &path, const QJsonObject &read,
                              const QJsonObject &json);

/// Applies our changes, from `base` to `ours`, to theirs. So unknown keys and edits by hand
/// survive.
QJsonValue merged(const QJsonValue &base, const QJsonValue &ours, const QJsonValue &theirs);

/// The path of a workspace's side file: `bench.json` and "runs.json" give `bench.runs.json`.
QString pathBeside(const QString &workspacePath, const QString &ending);

/// The canonical path, which every program must agree on, even before the file exists.
QString realPathOf(const QString &path);

/// For All off on a workspace that cannot be opened: the boards in whatever can be read of it and
/// of its backup, unchecked.
QList<BoardConfig> salvageBoards(const QString &path);

} // namespace relaydeck
