#include "app/platform/portclaims.h"

#include "app/platform/console.h"
#include "app/platform/runtimefolder.h"

#include <QFile>
#include <QLocalSocket>
#include <QLockFile>
#include <QSysInfo>

namespace relaydeck {
namespace {

/// Writes QLockFile's format, which other Relaydeck processes read. A QLockFile itself would keep a
/// file open for each port, and 256 ports must fit the usual limit of 1024 open files.
bool makeLockFile(const QString &path)
{
    QFile file(path);
    if (!file.open(QIODevice::WriteOnly | QIODevice::NewOnly))
        return !QFile::exists(path); // Without a lock file, a serial port still has its own lock.
    file.write(QByteArrayList{
        QByteArray::number(QCoreApplication::applicationPid()),
        programName().toUtf8(),
        QSysInfo::machineHostName().toUtf8(),
        QSysInfo::machineUniqueId(),
        QSysInfo::bootUniqueId(),
        {}}.join('\n'));
    return true;
}

} // namespace

PortClaims::~PortClaims()
{
    while (!m_claims.empty())
        release(QString(m_claims.begin()->first));
}

QStringList PortClaims::socketsFor(const QString &key)
{
    QStringList paths = runtimeFolders();
    for (QString &path : paths)
        path += u'/' + shortDigestOf(key);
    return paths;
}

Outcome PortClaims::claim(const QString &port, const QString &key)
{
    const bool isOurs = std::ranges::any_of(
        m_claims, [&key](const auto &known) { return known.second.key == key; });
    const QString path = isOurs ? QString() : socketsFor(key).value(0);
    if (path.isEmpty())
        return Done();
    const QString lockPath = path + u".lock"_s;
    if (!makeLockFile(lockPath)) {
        QLockFile stale(lockPath); // Locking removes a file that a killed program left.
        stale.setStaleLockTime(0);
        if (stale.tryLock(0))
            stale.unlock();
        if (!makeLockFile(lockPath)) {
            qint64 process = 0;
            QString name;
            stale.getLockInfo(&process, nullptr, &name);
            return Error::unreachable(
                tr("%1 is in use by %2 (process %3): close that program first.")
                    .arg(port, name, QString::number(process)));
        }
    }
    release(port); // The port's symlink may point to another device now.
    updateServer(m_claims.emplace(port, Claim{key, path}).first->second);
    return Done();
}

void PortClaims::release(const QString &port)
{
    if (const auto node = m_claims.extract(port); !node.empty()) {
        node.mapped().server.reset();
        QFile::remove(node.mapped().path + u".lock"_s);
    }
}

void PortClaims::setListening(bool listening)
{
    m_listening = listening;
    for (auto &[port, claim] : m_claims)
        updateServer(claim);
}

void PortClaims::updateServer(Claim &claim)
{
    if (!m_listening)
        return claim.server.reset();
    if (claim.server)
        return;
    claim.server = std::make_unique<QLocalServer>();
    QLocalServer::removeServer(claim.path); // We hold the lock, so any socket there is stale.
    claim.server->listen(claim.path);
    connect(claim.server.get(), &QLocalServer::newConnection, this,
            [this, server = claim.server.get()] {
                while (QLocalSocket *socket = server->nextPendingConnection())
                    emit connected(socket);
            });
}

} // namespace relaydeck
