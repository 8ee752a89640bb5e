#pragma once

#include "app/platform/filelock.h"

#include <QLocalSocket>

namespace relaydeck {

/// At most one station runs for a workspace: the one that holds this lock. The lock is a file
/// beside the workspace. The station writes its socket's path there, so that clients with any
/// environment can find it.
class StationLock
{
public:
    /// The path must come from `realPathOf()`.
    explicit StationLock(QString workspacePath) : m_workspace(std::move(workspacePath)) {}

    /// False if another program holds the lock.
    Result<bool> tryAcquire();
    Result<bool> isFree();
    void release() { m_lock.reset(); }
    /// Whether the lock file has been deleted, for example with the workspace's folder.
    bool isLost() const;
    /// Where the holder may listen, best first.
    QStringList socketPaths() const;
    void recordSocket(const QString &path) const;

    /// Null if no station of this user listens.
    std::unique_ptr<QLocalSocket> connectToHolder() const;
    /// Resumes the holder's process, in case it has been stopped, as by Ctrl-Z.
    void wakeHolder() const;
    /// The error for a holder that never accepted our connection.
    Error inUseError() const;

private:
    QStringList lockPaths() const;
    QJsonObject record() const;

    QString m_workspace;
    std::unique_ptr<FileLock> m_lock;
};

} // namespace relaydeck
