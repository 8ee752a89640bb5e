#pragma once

#include "app/core/result.h"

#include <QLocalSocket>

#include <memory>

namespace relaydeck {

/// Call it first in `main()`. A write past the file-size limit or to a closed pipe then fails
/// instead of killing the program, no port or file can take the number of a closed standard stream
/// and get its text, and the program may open as many files as the system allows it.
void prepareProcess();

/// For a process of any user. One that has ended does not count, even if nobody has reaped it.
bool processExists(qint64 id);
/// Resumes a process that was stopped, as by Ctrl-Z.
void wakeProcess(qint64 id);
void killProcess(qint64 id);
/// Whether Ctrl-Z may stop this program.
void setStoppable(bool isStoppable);

struct Child {
    qint64 process = 0;
    /// Its other end is the child's standard input.
    std::unique_ptr<QLocalSocket> socket{};
};

/// Starts a program in a session of its own, with none of our streams and open files.
Result<Child> startInBackground(const QString &program, const QStringList &arguments);
/// For that program. Its starter sees the socket close only once the program has ended.
std::unique_ptr<QLocalSocket> socketOnStandardInput();
/// Null unless a program of this user listens there.
std::unique_ptr<QLocalSocket> connectTo(const QString &socketPath);
/// For a child between fork and exec: Ctrl-C in our terminal then reaches only us.
void leaveTerminal();
/// For a child that has left the terminal.
void killWithChildren(qint64 id);

/// The id of the process at the other end of a local socket. Empty if it belongs to another user.
std::optional<qint64> ownPeerOf(qintptr socket);

} // namespace relaydeck
