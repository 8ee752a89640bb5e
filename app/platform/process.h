#pragma once

#include <QStringList>

#include <optional>

namespace relaydeck {

/// Call it first in `main()`. A write past the file-size limit or to a closed pipe then fails
/// instead of killing the program, no port or file can take the number of a closed standard stream
/// and get its text, and the program may open as many files as the system allows it.
/// Regular expressions are interpreted, not compiled.
void prepareProcess();

/// For a process of any user. One that has ended does not count, even if nobody has reaped it.
bool processExists(qint64 id);
/// Resumes a process that was stopped, as by Ctrl-Z.
void wakeProcess(qint64 id);

/// Starts a program in a session of its own, with none of our streams and open files.
/// Gives its process id, or 0.
qint64 startInBackground(const QString &program, const QStringList &arguments);
/// For a child between fork and exec: Ctrl-C in our terminal then reaches only us.
void leaveTerminal();

/// The id of the process at the other end of a local socket. Empty if it belongs to another user.
std::optional<qint64> ownPeerOf(qintptr socket);

} // namespace relaydeck
