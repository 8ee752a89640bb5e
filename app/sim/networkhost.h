#pragma once

#include "app/sim/simulator.h"

#include <QPointer>
#include <QTcpServer>
#include <QTcpSocket>

namespace relaydeck {

/// Puts a Simulator behind a TCP port of the loopback interface, as a gateway or a serial server
/// would. A new client replaces the old one.
class NetworkHost : public QObject
{
    Q_OBJECT

public:
    explicit NetworkHost(Simulator &simulator);

    static QList<Fault> faults();

    /// Port 0 is any free one.
    Outcome listen(quint16 port);
    /// As a user names it: "tcp:127.0.0.1:4196"
    QString port() const;

signals:
    void connected();

private:
    void accept();
    void pass(const QByteArray &request);
    void hangUp();

    Simulator &m_simulator;
    QTcpServer m_server;
    QPointer<QTcpSocket> m_client;
};

} // namespace relaydeck
