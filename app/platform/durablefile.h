#pragma once

// The steps of storing a file that each system takes in its own way. An error has only the cause.

#include "app/platform/replacefile.h"

namespace relaydeck {

/// Creates the file and waits until it is on the disk. It gets the permissions of `model`, if there
/// is such a file.
Outcome writeNewFile(const QString &path, const QByteArray &contents, const QString &model,
                     Readers readers);
bool makeHardLink(const QString &existing, const QString &path);
/// Replaces the target in one step.
Outcome renameOver(const QString &path, const QString &target);
/// Makes the renames in a folder survive a power cut.
Outcome syncFolder(const QString &path);
/// On Windows, a backup or a virus scanner can keep others from a file. This waits for that, for
/// half a second at most, and for nothing else.
void waitUntilReadable(const QString &path);

} // namespace relaydeck
