#pragma once

#include "app/backend/jobs/jobrunner.h"
#include "app/backend/localbackend.h"
#include "app/core/jsonnode.h"

#include <QLocalSocket>

namespace relaydeck {

/// A port's own socket speaks version 1; docs/control-socket.md has the messages.
constexpr int controlVersion = 1;
constexpr qint64 controlMessageLimit = qint64(4) * 1024 * 1024;
void sendControlMessage(QLocalSocket &socket, const QJsonObject &message);

/// One request on a port's socket, from its first line to its exit code. The caller is a script, or
/// a program with another workspace. The object deletes itself when the caller goes away.
class ControlConnection : public QObject
{
    Q_OBJECT

public:
    ControlConnection(Station &station, QLocalSocket *socket, QObject *parent);
    ~ControlConnection() override;

private:
    void read();
    void begin(const JsonNode &message);
    Future<Result<QString>> boardFor(const JsonNode &message);
    void run(const JsonNode &message, const QString &board);
    void finish(const Outcome &outcome);
    void close();

    Station &m_station;
    QLocalSocket *m_socket;
    /// Finishes when the request has been given to the station, or refused.
    Promise<Outcome> m_given;
    int m_signal = 0;
    bool m_asked = false;
    bool m_done = false;
    std::unique_ptr<LocalBackend> m_backend;
    std::unique_ptr<JobRunner> m_runner;
};

} // namespace relaydeck
