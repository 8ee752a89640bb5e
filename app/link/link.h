#pragma once

#include "app/core/clock.h"
#include "app/core/future.h"
#include "app/link/exchange.h"
#include "app/link/roundtrip.h"
#include "app/link/transport.h"
#include "protocols/common/framer.h"

#include <deque>

namespace relaydeck {

/// A port and the queue of all boards on it. One exchange is in flight at a time, and the next
/// goes as soon as that is answered. Once started, the link reopens its port by itself.
class Link : public QObject
{
    Q_OBJECT

public:
    using TransportFactory = std::function<std::unique_ptr<Transport>()>;

    /// Without a framer, nothing may be sent or received.
    Link(Clock &clock, QString port, TransportFactory makeTransport,
         std::unique_ptr<Framer> framer);

    const QString &port() const { return m_port; }
    bool isOpen() const { return m_open; }
    bool isRemote() const { return m_transport && m_transport->isRemote(); }
    /// The framer that the board type made. It may hold state that the boards on the line share.
    Framer &framer() const { return *m_framer; }
    /// The error for an unanswered request, with different advice for silence, an echo and a device
    /// of another type.
    Error noAnswer(const QByteArray &request, const QByteArray &heard,
                   const QString &boardKind) const;
    /// A sentence that quotes what a server has sent in place of an answer; empty for anything
    /// else.
    QString remarkOnServerText(const QByteArray &heard) const;
    /// Whether these bytes are no more than a serial server's banner or heartbeat.
    bool isServerText(const QByteArray &bytes) const;

    /// Sets a callback that runs before each attempt to open the port. Its error fails the attempt.
    void setOpenCheck(std::function<Outcome()> gate) { m_openCheck = std::move(gate); }
    void start();
    bool isStarted() const
    {
        return m_transport || m_openTimer.isActive() || m_closeTimer.isActive();
    }
    /// Closes and reopens the port before the next exchange. Emits no signal unless that fails.
    void renewConnection() { m_wantsRenewal = true; }
    /// Sends nothing for this long.
    void keepQuiet(Millis length) { m_quietUntil = m_clock.now() + length; }
    /// Stops all sending on this link, permanently.
    void mute();
    bool isMuted() const { return m_muted; }
    /// Each board reports here whether it answers. A port on which no board has answered for a
    /// while is closed and reopened, since that revives adapters which hang without an error.
    void reportAnswering(const QObject *board);
    void reportSilent(const QObject *board, const Error &error);
    /// The number of silent boards, if asking them keeps others waiting that answer; else zero.
    qsizetype silentBoardsInTheWay() const;
    /// The speed at which a board other than the given one is answering; else zero.
    int provenBaud(const QObject *except = nullptr) const;

    /// An exchange whose future is dropped before its turn is never sent. When the port is lost
    /// no answer comes: `lost()` tells the waiting side to give up.
    Future<Answer> submit(Exchange exchange, Priority priority);
    /// Queues a frame whose result nobody waits for. It is sent unless `sender` is destroyed or
    /// `dropPosted()` is called first.
    void post(Exchange exchange, Priority priority, const QObject *sender);
    void dropPosted(const QObject *sender);
    /// Whether the last answer may belong to a request that was sent by that time and timed out.
    /// Such an answer says nothing about a write made since; asking again ends the doubt.
    bool mayAnswerPredate(Instant time) const { return m_lastAnswerAskedAt <= time; }

signals:
    /// Raw bytes from the user are about to be sent, so the state of any board may change.
    void sendingRaw();
    void opened();
    void muted();
    void conditionChanged(const QString &trouble);
    void lost(const relaydeck::Error &error);
    /// Emitted for every received frame, before it is matched to an exchange.
    void frameReceived(const QByteArray &frame);
    /// Everything that is sent or received, for monitors.
    void traffic(relaydeck::Direction direction, const relaydeck::Chunk &chunk);

private:
    struct QueuedExchange {
        Exchange exchange;
        Priority priority;
        Promise<Answer> promise{};
        Answer answer{};
        /// The least allowance for the round trip.
        Millis leastAllowance = 0ms;
        Instant queued{};
        QPointer<const QObject> poster{};

        bool isWanted() const { return poster || promise.isWanted(); }
        /// Whether the link measures this job's round trip, and allows for it.
        bool isMeasured() const { return exchange.accepts && !exchange.isTimedBySender; }
    };

    void open();
    void renew();
    void dropTransport();
    void closeAndRetry();
    void scheduleClose(const Error &error);
    void handleHangUp(const Error &error);
    void receive(const QByteArray &bytes);
    void takeFrame(const QByteArray &frame, bool mayBeAnswer);
    void enqueue(QueuedExchange job);
    void promoteStarvedPoll();
    Instant earliestStartOf(const QueuedExchange &job) const;
    void sendNext();
    void answerOverlapping(const QByteArray &frame);
    void expireOverlapping();
    void startAnswerTimer();
    void finishCurrent();

    Clock &m_clock;
    QString m_port;
    TransportFactory m_makeTransport;
    std::function<Outcome()> m_openCheck = [] { return Done(); };
    std::unique_ptr<Framer> m_framer;
    std::unique_ptr<Transport> m_transport;
    qint64 m_writesInARow = 0;
    bool m_open = false;
    bool m_wantsRenewal = false;
    bool m_isRenewing = false;
    bool m_muted = false;
    std::optional<Error> m_trouble;
    Millis m_retryDelay = 0ms;
    QList<QPointer<const QObject>> m_answering;
    QList<QPointer<const QObject>> m_silent;
    std::optional<Instant> m_deadSince;
    /// What has happened since the port was last opened.
    struct Visit {
        Instant opened{};
        /// Whether a request that has an answer has gone out.
        bool hasAsked = false;
        int answers = 0;
    } m_visit;
    /// How many connections in a row the server has closed after their first answer.
    int m_singleAnswerVisits = 0;
    /// Of the last exchange sent.
    bool m_survivesHangUp = false;
    bool m_holdsLine = true;

    std::deque<QueuedExchange> m_waiting;
    std::optional<QueuedExchange> m_current;
    /// Sent jobs that await their answers without holding the line, keyed by their deadline.
    std::multimap<Instant, QueuedExchange> m_overlapping;
    Instant m_lastAnswerAskedAt;
    Instant m_lastSent;
    Instant m_lastHeard;
    RoundTrip m_roundTrip;
    int m_answeredAtBaud = 0;
    /// After a timeout: how long the line must be quiet, when that wait ends if nothing more is
    /// received, and when it ends at the latest.
    struct QuietPeriod {
        Millis length = 0ms;
        Instant end{};
        Instant latestEnd{};
    } m_quietPeriod;
    Instant m_quietUntil;

    Timer m_openTimer{m_clock, [this] { open(); }};
    Timer m_renewalTimer{m_clock, [this] { renew(); }};
    Timer m_closeTimer{m_clock, [this] { closeAndRetry(); }};
    Timer m_sendTimer{m_clock, [this] { sendNext(); }};
    Timer m_overlappingTimer{m_clock, [this] { expireOverlapping(); }};
    Timer m_answerTimer{m_clock, [this] { finishCurrent(); }};
};

} // namespace relaydeck
