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

    enum class Ending { Dismissed, HostEnded, HostHung };
    /// What the process does: it blocks, listening to the host's socket.
    static Ending standBy(QLocalSocket &host);

    void setNeeded(bool isNeeded);
    /// While it is watched and its event loop stands still, this program is woken after a second,
    /// and killed after two more, so that the process can take over.
    void setWatched(bool isWatched);
    /// Ends the process.
    void dismiss();
    /// Has the process become the station.
    void handOver() { closeSocket(); }

signals:
    void failed(const QString &text);

private:
    void say(char word);
    void beat();
    void closeSocket();
    void start();

    QString m_workspacePath;
    std::unique_ptr<QLocalSocket> m_socket;
    bool m_isNeeded = false;
    bool m_isWatched = false;
    bool m_hasFailed = false;
    Timer m_restartTimer;
    Timer m_dismissTimer;
    Timer m_beatTimer;
};

} // namespace relaydeck
