#pragma once

#include "app/core/result.h"

#include <QJsonObject>
#include <QLocalServer>
#include <QLocalSocket>
#include <QLockFile>

#include <map>

namespace relaydeck {

/// The control socket speaks lines of JSON; docs/control-socket.md has the messages.
constexpr int controlVersion = 1;
constexpr qint64 controlMessageLimit = qint64(4) * 1024 * 1024;
void sendMessage(QLocalSocket &socket, const QJsonObject &message);

/// Which of the user's programs holds what. A claim is a lock file in the user's runtime folder
/// and, for a program that stays, a socket beside it on which others can reach it.
class Ownership : public QObject
{
    Q_OBJECT

public:
    /// Whoever holds the port, or the window of the workspace, listens here.
    static QString socketFor(const QString &subject);

    /// Does nothing if it is ours already. The error names the holder.
    Outcome claim(const QString &subject);
    void release(const QString &subject) { m_claims.erase(subject); }
    void releaseAll() { m_claims.clear(); }
    void setListening(bool listening);

signals:
    void connected(QLocalSocket *socket);

private:
    struct Claim {
        QString path;
        std::unique_ptr<QLockFile> lock;
        std::unique_ptr<QLocalServer> server{};
    };
    void listen(Claim &claim);

    std::map<QString, Claim> m_claims;
    bool m_listening = false;
};

} // namespace relaydeck
