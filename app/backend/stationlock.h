#pragma once

#include "app/platform/filelock.h"

#include <QLocalSocket>

namespace relaydeck {

/// At most one station runs for a workspace: the one that holds this lock. It is a file beside the
/// workspace, in which the station records its socket, so that every environment finds that.
class StationLock
{
public:
    /// The path is the workspace's real one.
    explicit StationLock(QString workspacePath) : m_workspace(std::move(workspacePath)) {}

    /// False if another program has it.
    Result<bool> tryAcquire();
    void release() { m_lock.reset(); }
    /// Whether its file has been deleted, as with the workspace's folder.
    bool isLost() const;
    /// Where the holder may listen, best first.
    QStringList socketPaths() const;
    void recordSocket(const QString &path) const;

    /// Null if no station of this user listens.
    std::unique_ptr<QLocalSocket> connectToHolder() const;
    /// In case it has been stopped, as by Ctrl-Z.
    void wakeHolder() const;
    /// For a holder that never let us in.
    Error holderIsInTheWay() const;

private:
    QStringList lockPaths() const;
    QJsonObject record() const;

    QString m_workspace;
    std::unique_ptr<FileLock> m_lock;
};

} // namespace relaydeck
