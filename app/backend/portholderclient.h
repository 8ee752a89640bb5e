#pragma once

#include "app/backend/backend.h"
#include "app/backend/jobs/job.h"

#include <QLocalSocket>

namespace relaydeck {

/// Passes a job for one board to the program that holds its port, in control protocol 1. The holder
/// is the station of another workspace, or an earlier release.
class PortHolderClient : public QObject
{
    Q_OBJECT

public:
    /// With a null `scope`, the job is for the whole workspace, which the holder must run too.
    PortHolderClient(const Backend &backend, const Board &held, const Board *scope,
                     const JobText &text, Assumption assumption);
    ~PortHolderClient() override { m_socket.disconnect(this); }

    /// The exit code. Nothing if nobody listens, or if the holder left before it had taken the job.
    Future<std::optional<int>> start();
    void interrupt(int signalNumber);

signals:
    void printed(const QString &line);
    void remarked(const QString &line);

private:
    void read();
    void checkProgress();
    void giveUp();

    Clock &m_clock;
    QString m_port;
    QJsonObject m_message;
    QLocalSocket m_socket;
    Promise<std::optional<int>> m_exitCode;
    qint64 m_holder = 0;
    int m_checksLeft = 0;
    bool m_isAccepted = false;
    std::optional<int> m_interruption;
    Timer m_checkTimer{m_clock, [this] { checkProgress(); }};
};

} // namespace relaydeck
