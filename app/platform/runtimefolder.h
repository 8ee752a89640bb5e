#pragma once

#include <QStringList>

namespace relaydeck {

/// The folders for sockets that only this user can enter. The first is where this program puts
/// its own; the others are where programs with another environment put theirs, as under cron.
QStringList runtimeFolders();
/// The runtime folder that is the same in every environment. Empty if other users can enter it.
QString commonRuntimeFolder();

/// The first 16 hex digits of the text's SHA-256, as a name for a file.
QString shortDigestOf(const QString &text);

} // namespace relaydeck
