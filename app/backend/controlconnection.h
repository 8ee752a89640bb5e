#pragma once

#include "app/backend/jobs/jobrunner.h"
#include "app/core/jsonnode.h"

class QLocalSocket;

namespace relaydeck {

/// Another program's request on the control socket, from its first line to its exit code. What it
/// has started ends when it goes away.
class ControlConnection : public QObject
{
    Q_OBJECT

public:
    ControlConnection(Station &station, QLocalSocket *socket);
    ~ControlConnection() override;

    /// Whether it waits for work that will end by itself.
    bool isBusy() const { return m_session && !m_done && !m_session->isEndless(); }

signals:
    void raiseRequested();

private:
    void read();
    void begin(const JsonNode &message);
    Result<Device *> boardFor(const JsonNode &message);
    void finish(const Outcome &outcome);

    Station &m_station;
    QLocalSocket *m_socket;
    QPointer<Device> m_board;
    QList<QPointer<Device>> m_assuming;
    std::unique_ptr<JobRunner> m_session;
    int m_signal = 0;
    bool m_asked = false;
    bool m_done = false;
};

} // namespace relaydeck
