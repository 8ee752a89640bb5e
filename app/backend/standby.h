#pragma once

#include "app/core/clock.h"

#include <QLocalSocket>

#include <memory>

namespace relaydeck {

/// Keeps a second process waiting while an off is due. That process holds the other end of a
/// socket, and becomes the station if ours closes without a word, however this program has ended.
class Standby : public QObject
{
    Q_OBJECT

public:
    Standby(Clock &clock, QString workspacePath);
    ~Standby() override { handOver(); }

    void setNeeded(bool isNeeded);
    /// Ends the process.
    void dismiss();
    /// Has the process become the station.
    void handOver() { closeSocket(); }

signals:
    void failed(const QString &text);

private:
    void closeSocket();
    void start();

    QString m_workspacePath;
    std::unique_ptr<QLocalSocket> m_socket;
    bool m_isNeeded = false;
    bool m_hasFailed = false;
    Timer m_restartTimer;
    Timer m_dismissTimer;
};

} // namespace relaydeck
