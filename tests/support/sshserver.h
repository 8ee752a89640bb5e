#pragma once

#include "tests/support/servers.h"

#include <QDir>
#include <QTimer>

namespace relaydeck::test {

/// A real sshd on the loopback interface, with keys of its own, and an `ssh` first in PATH that
/// reads no configuration but the test's. The host `shed` is this user with a home folder of its
/// own; the others are described in that configuration.
class SshServer
{
public:
    SshServer()
    {
        QDir().mkpath(u"/run/sshd"_s); // Only root's sshd needs it.
        const QString said = runShell(uR"sh(set -e
            mkdir bin home home/bin
            ln -s "$(command -v relaydeck-cli)" home/bin
            for key in host user stranger; do ssh-keygen -q -t ed25519 -N '' -f $key; done
            echo "shed $(cat host.pub)" >known
            echo "shed $(cat stranger.pub)" >changed
            cat >sshd.conf <<END
ListenAddress 127.0.0.1:%1
HostKey $PWD/host
AuthorizedKeysFile $PWD/user.pub
StrictModes no
PidFile none
ForceCommand $PWD/shell
END
            echo '#!/bin/sh' >shell
            cat >>shell <<END
printf 'A greeting with no line end'
cd $PWD/home && exec env -i HOME=$PWD/home PATH=$PWD/home/bin TZ=Asia/Tokyo LANG=C.UTF-8 /bin/sh -c "\$SSH_ORIGINAL_COMMAND"
END
            cat >ssh.conf <<END
Host unknown
  UserKnownHostsFile /dev/null
Host changed
  UserKnownHostsFile $PWD/changed
Host keyless
  PubkeyAuthentication no
Host quiet
  LogLevel QUIET
  PubkeyAuthentication no
Host jumping
  ProxyJump unknown
Host sharing
  ControlMaster auto
  ControlPath $PWD/control
Host relayed
  Port %2
Host *
  HostName 127.0.0.1
  Port %1
  HostKeyAlias shed
  IdentityFile $PWD/user
  IdentitiesOnly yes
  UserKnownHostsFile $PWD/known
END
            printf '#!/bin/sh\nexec /usr/bin/ssh -F %s "$@"\n' "$PWD/ssh.conf" >bin/ssh
            chmod +x shell bin/ssh)sh"_s.arg(m_port)
                                          .arg(listenAsRelay()),
                                      folder.path());
        m_sshd.emplace(u"/usr/sbin/sshd"_s,
                       QStringList{u"-D"_s, u"-e"_s, u"-f"_s, folder.filePath(u"sshd.conf"_s)});
        if (!said.isEmpty() || !waitForListener(m_port))
            qFatal("sshd did not start: %s", qPrintable(said + m_sshd->errors()));
        qputenv("PATH", QFile::encodeName(folder.filePath(u"bin"_s)) + ':' + m_path);
    }
    ~SshServer() { qputenv("PATH", m_path); }
    Q_DISABLE_COPY_MOVE(SshServer)

    QString home(const QString &name) const { return folder.filePath(u"home/"_s + name); }

    /// For the host `relayed`: the network holds all that is sent until it is mended.
    void setCut(bool isCut)
    {
        m_isCut = isCut;
        for (const auto &pass : isCut ? QList<std::function<void()>>() : std::exchange(m_held, {}))
            pass();
    }

    QTemporaryDir folder;
    /// Each way, for the host `relayed`.
    Millis delay = 0ms;

private:
    quint16 listenAsRelay()
    {
        m_relay.listen(QHostAddress::LocalHost);
        QObject::connect(&m_relay, &QTcpServer::newConnection, &m_relay, [this] {
            QTcpSocket *client = m_relay.nextPendingConnection();
            auto *server = new QTcpSocket(&m_relay);
            server->connectToHost(QHostAddress::LocalHost, m_port);
            for (const auto &ends : {std::pair(client, server), std::pair(server, client)}) {
                QObject::connect(ends.first, &QTcpSocket::readyRead, &m_relay, [this, ends] {
                    carry([to = ends.second, bytes = ends.first->readAll()] {
                        if (to->isWritable())
                            to->write(bytes);
                    });
                });
                QObject::connect(
                    ends.first, &QTcpSocket::readChannelFinished, &m_relay,
                    [this, ends] { carry([to = ends.second] { to->disconnectFromHost(); }); });
            }
        });
        return m_relay.serverPort();
    }

    void carry(const std::function<void()> &pass)
    {
        if (m_isCut)
            m_held.append(pass);
        else
            QTimer::singleShot(delay, Qt::PreciseTimer, &m_relay, pass);
    }

    const quint16 m_port = freePort();
    const QByteArray m_path = qgetenv("PATH");
    std::optional<Program> m_sshd;
    bool m_isCut = false;
    QList<std::function<void()>> m_held;
    QTcpServer m_relay;
};

/// `serve` in that home folder, with a simulated K8090 named Bench.
struct Shed : SshServer {
    explicit Shed(const QString &name = u"shed.json"_s) : workspace(name)
    {
        Program(u"relaydeck-cli"_s,
                QStringList{u"--workspace"_s, home(name)} + card.naming(u"add Bench"_s))
            .finish();
        startServing();
    }

    void startServing()
    {
        serve.emplace(u"/usr/bin/env"_s,
                      QStringList{u"TZ=Asia/Tokyo"_s, Program::pathOf(u"relaydeck-cli"_s),
                                  u"--workspace"_s, home(workspace), u"serve"_s});
        if (!serve->waitForOutput(u"online"_s))
            qFatal("serve did not start: %s", qPrintable(serve->errors()));
    }

    QString workspace;
    SimulatorProgram card{u"k8090"_s};
    std::optional<Program> serve;
};

} // namespace relaydeck::test
