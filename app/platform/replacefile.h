#pragma once

#include "app/core/result.h"

namespace relaydeck {

/// Whether the present contents of a file are kept at `backupPathOf()`. An empty file never is.
enum class Backup { Keep, None };

enum class Readers { AsBefore, OwnerOnly };

/// The one way to store a file: writes beside it, syncs, reads back, then renames. After an error,
/// a kill or a power cut the file has all of its old contents or all of the new. Makes the folder,
/// follows a symbolic link, and keeps the permissions.
Outcome replaceFile(const QString &path, const QByteArray &contents, Backup backup,
                    Readers readers = Readers::AsBefore);

QString backupPathOf(const QString &path);

} // namespace relaydeck
