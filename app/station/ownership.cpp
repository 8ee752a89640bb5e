#include "app/station/ownership.h"

#include "app/boards/portpool.h"

#include <QCryptographicHash>
#include <QDir>
#include <QJsonDocument>

#include <unistd.h>

namespace relaydeck {
namespace {

/// Empty if it cannot be made, or if others could reach into it.
QString privateFolder()
{
    const QString runtime = qEnvironmentVariable("XDG_RUNTIME_DIR");
    const QString folder = QFileInfo(runtime).isWritable()
                               ? runtime + u"/relaydeck"_s
                               : u"/tmp/relaydeck-%1"_s.arg(::geteuid());
    QDir().mkdir(folder, QFile::ReadOwner | QFile::WriteOwner | QFile::ExeOwner);
    const QFileInfo info(folder);
    const bool closed = !info.permissions().testAnyFlags(QFile::ExeGroup | QFile::ExeOther);
    return info.isDir() && !info.isSymLink() && info.ownerId() == ::geteuid() && closed ? folder
                                                                                        : QString();
}

} // namespace

void sendMessage(QLocalSocket &socket, const QJsonObject &message)
{
    if (socket.state() != QLocalSocket::ConnectedState)
        return;
    socket.write(QJsonDocument(message).toJson(QJsonDocument::Compact) + '\n');
    socket.flush();
}

QString Ownership::socketFor(const QString &subject)
{
    const QString folder = privateFolder();
    const QByteArray digest =
        QCryptographicHash::hash(identityOf(subject).toUtf8(), QCryptographicHash::Sha256)
            .toHex()
            .left(16);
    return folder.isEmpty() ? folder : folder + u'/' + QLatin1StringView(digest);
}

Outcome Ownership::claim(const QString &subject)
{
    const QString path = socketFor(subject);
    // With no safe folder there is no sharing; a serial port still has its own lock.
    if (path.isEmpty() || (m_claims.contains(subject) && m_claims.at(subject).path == path))
        return Done();
    auto lock = std::make_unique<QLockFile>(path + u".lock"_s);
    lock->setStaleLockTime(0);
    if (!lock->tryLock(0) && lock->error() == QLockFile::LockFailedError) {
        qint64 process = 0;
        QString name;
        lock->getLockInfo(&process, nullptr, &name);
        return Error::unreachable(tr("%1 is in use by %2 (process %3): close that program first.")
                                      .arg(subject, name, QString::number(process)));
    }
    m_claims.erase(subject);
    listen(m_claims.emplace(subject, Claim{path, std::move(lock)}).first->second);
    return Done();
}

void Ownership::setListening(bool listening)
{
    m_listening = listening;
    for (auto &[subject, claim] : m_claims)
        listen(claim);
}

void Ownership::listen(Claim &claim)
{
    if (!m_listening)
        return claim.server.reset();
    if (claim.server)
        return;
    claim.server = std::make_unique<QLocalServer>();
    QLocalServer::removeServer(claim.path); // We hold the lock, so it was left by a killed program.
    claim.server->listen(claim.path);
    connect(claim.server.get(), &QLocalServer::newConnection, this,
            [this, server = claim.server.get()] {
                while (QLocalSocket *socket = server->nextPendingConnection())
                    emit connected(socket);
            });
}

} // namespace relaydeck
