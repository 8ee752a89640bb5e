#pragma once

#include "app/core/jsonnode.h"
#include "app/job/session.h"

class QLocalSocket;

namespace relaydeck {

/// Another program's request on the control socket, from its first line to its exit code. What it
/// has started ends when it goes away.
class Caller : public QObject
{
    Q_OBJECT

public:
    Caller(Station &station, QLocalSocket *socket);
    ~Caller() override;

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
    std::unique_ptr<Session> m_session;
    int m_signal = 0;
    bool m_asked = false;
    bool m_done = false;
};

} // namespace relaydeck
