#pragma once

#include "app/backend/localbackend.h"
#include "app/backend/protocol/messages.h"

#include <QLocalSocket>

namespace relaydeck {

/// The station's side of one connection in control protocol 2. It passes requests to a
/// LocalBackend, and that backend's changes to the client. It deletes itself when the client goes.
class ClientConnection : public QObject
{
    Q_OBJECT

public:
    /// With more bytes than this unsent, the client counts as behind.
    static constexpr qint64 backlogLimit = qint64(4) * 1024 * 1024;
    static constexpr int mostOpenRequests = 2000;

    /// Decides whether to admit a client with this Stay. The error says why the client must wait.
    using Admission = std::function<Outcome(Stay)>;
    ClientConnection(Station &station, QLocalSocket *socket, Admission admission, QObject *parent);
    ~ClientConnection() override;

    void sayEnded(bool isQuit);

private:
    void read();
    void refuse(const Error &error, bool isTemporary);
    void handle(const message::Hello &hello);
    void handle(const message::Call &call);
    void handle(const message::Ping &ping);
    void attach(const Client &client);
    void mirrorBoards();
    void mirror(const Board *board);
    void sendBoard(const Board &board, message::BoardChanged change);
    void sendWhole(const Board &board);
    void sendBoardList();
    void sendSnapshot();
    void send(const StationMessage &message);
    /// Sends a message that may be dropped while the client is behind. False if it was dropped.
    bool sendUnlessBehind(const StationMessage &message);
    void writeUnsent();
    void flush();
    void catchUp();

    Station &m_station;
    QLocalSocket *m_socket;
    Admission m_admission;
    enum class Phase { AwaitsHello, Admitted, Attached, Closed } m_phase = Phase::AwaitsHello;
    bool m_wantsBoards = true;
    QHash<const Board *, BoardTraits> m_sentTraits;
    /// Set while the client is behind. Answers then wait for the snapshot that they refer to.
    std::optional<message::Lost> m_lost;
    QList<StationMessage> m_heldAnswers;
    QList<StationMessage> m_unsent;
    int m_openRequests = 0;
    QString m_timeZone;
    /// Runs for a client on another computer, whose connection can die without either end closing.
    Timer m_silenceTimer{
        m_station.clock(), [this] {
            refuse(Error::unreachable(tr("The station has not heard from this program for %1 s.")
                                          .arg(clientSilenceLimit / 1s)),
                   true);
        }};
    std::unique_ptr<LocalBackend> m_backend;
};

} // namespace relaydeck
