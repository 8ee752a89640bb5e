#pragma once

#include "app/backend/localbackend.h"
#include "app/backend/protocol/messages.h"

#include <QLocalSocket>

namespace relaydeck {

/// The host's say in a client's coming and going.
struct Reception {
    /// An Unreachable error asks the client to try again; any other refuses it for good.
    std::function<Reply(const message::Hello &)> admit = [](const message::Hello &) {
        return Reply::ready(Done());
    };
    /// The answer to `request::Leave` waits for this.
    std::function<Reply()> seeOff = [] { return Reply::ready(Done()); };
};

/// The station's side of one connection in control protocol 2. It passes requests to a
/// LocalBackend, and that backend's changes to the client. It deletes itself when the client goes.
class ClientConnection : public QObject
{
    Q_OBJECT

public:
    /// With more bytes than this unsent, the client counts as behind.
    static constexpr qint64 backlogLimit = qint64(4) * 1024 * 1024;
    static constexpr int mostOpenRequests = 2000;

    ClientConnection(Station &station, QLocalSocket *socket, QObject *parent,
                     Reception reception = {});
    ~ClientConnection() override;

    bool awaitsAdmission() const
    {
        return m_phase == Phase::AwaitsHello || m_phase == Phase::Greeted;
    }
    void sayEnded(bool isQuit);

private:
    void read();
    void refuse(const Error &error, bool isTemporary);
    void handle(const message::Hello &hello);
    void handle(const message::Call &call);
    void handle(const message::Ping &ping);
    void answer(RequestId id, const Result<Response> &result);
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
    Reception m_reception;
    enum class Phase { AwaitsHello, Greeted, Attached, Closed } m_phase = Phase::AwaitsHello;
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
