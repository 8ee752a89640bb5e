#pragma once

#include "app/core/result.h"

#include <QLocalServer>

#include <map>
#include <memory>

namespace relaydeck {

/// Records which of the user's programs holds which port. A claim is a lock file in the runtime
/// folder and, for a long-running program, a socket beside it on which others can reach it. Ports
/// are identified by their canonical key.
class PortClaims : public QObject
{
    Q_OBJECT

public:
    ~PortClaims() override;

    /// The socket paths on which the holder of a port may listen.
    static QStringList socketsFor(const QString &key);

    /// Does nothing if this program holds the port already. The error names the holder.
    Outcome claim(const QString &port, const QString &key);
    bool holds(const QString &port) const { return m_claims.contains(port); }
    void release(const QString &port);
    void setListening(bool listening);

signals:
    /// The receiver owns the socket.
    void connected(QLocalSocket *socket);

private:
    struct Claim {
        QString key;
        QString path;
        std::unique_ptr<QLocalServer> server{};
    };
    void updateServer(Claim &claim);

    std::map<QString, Claim> m_claims;
    bool m_listening = false;
};

} // namespace relaydeck
