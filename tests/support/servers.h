#pragma once

// Servers that a test starts on the loopback interface.

#include "tests/support/files.h"
#include "tests/support/program.h"
#include "tests/support/rig.h"

#include <QTcpServer>
#include <QTcpSocket>
#include <QTest>

namespace relaydeck::test {

inline quint16 freePort()
{
    QTcpServer probe;
    probe.listen(QHostAddress::LocalHost);
    return probe.serverPort();
}

inline bool waitForListener(quint16 port)
{
    return QTest::qWaitFor(
        [port] {
            return contentsOf(u"/proc/net/tcp"_s)
                .contains(QString::asprintf(":%04X 00000000:0000 0A", port).toLatin1());
        },
        20'000);
}

/// ser2net on a free port of the loopback interface.
struct SerialServer {
    SerialServer(const QString &accepter, const QString &device)
        : program(u"/usr/sbin/ser2net"_s,
                  {u"-n"_s, u"-u"_s, u"-P"_s, folder.filePath(u"pid"_s), u"-Y"_s,
                   u"connection: &board#  accepter: %1,127.0.0.1,%2#  connector: "
                   u"serialdev,%3,9600n81,local#"
                   "  options:#    kickolduser: true"_s.arg(accepter)
                       .arg(port)
                       .arg(device)})
    {
        if (!waitForListener(port))
            qFatal("ser2net did not start: %s", qPrintable(program.errors()));
    }
    QString address(const QString &scheme) const { return scheme + u"127.0.0.1:%1"_s.arg(port); }

    QTemporaryDir folder;
    quint16 port = freePort();
    Program program;
};

/// A Rig whose board is reached through a raw TCP server.
struct RemoteRig : Rig {
    explicit RemoteRig(const QString &type, const Options &options = {}) : Rig(type, options)
    {
        server.listen(QHostAddress::LocalHost);
        QObject::connect(&server, &QTcpServer::newConnection, &server, [this] {
            client = server.nextPendingConnection();
            ++connections;
            client->setSocketOption(QAbstractSocket::LowDelayOption, 1);
            QObject::connect(client, &QTcpSocket::readyRead, client, [this, own = client] {
                const QByteArray bytes = own->readAll();
                heard += bytes;
                simulator.receive(bytes);
            });
            QObject::connect(&simulator, &Simulator::sent, client,
                             [this, own = client](const QByteArray &bytes) {
                                 if (own == client)
                                     say(beforeEachReply + bytes);
                             });
        });
        removeBoard();
        if (!add({u"Bench"_s, type, u"tcp://127.0.0.1:%1"_s.arg(server.serverPort()), options}))
            qFatal("The remote board was refused.");
    }
    void say(const QByteArray &bytes) const
    {
        client->write(bytes);
        client->flush();
    }

    QTcpServer server;
    QTcpSocket *client = nullptr;
    int connections = 0;
    QByteArray beforeEachReply;
    QByteArray heard;
};

} // namespace relaydeck::test
