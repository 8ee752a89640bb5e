#pragma once

#include "app/device/operationqueue.h"

namespace relaydeck {

class Assumptions;
class BoardModel;
class BoardState;
class Link;

/// Keeps one board online: runs the handshake when the port opens, polls, detects silence and
/// retries. All operations reach the board's queue through it: one that cannot be sent now fails
/// now, so that nothing is replayed after a reconnect.
class Connection : public QObject
{
    Q_OBJECT

public:
    Connection(Clock &clock, Link &link, OperationQueue &queue, BoardState &state,
               BoardModel &model, Assumptions &assumptions);

    void start();
    /// Fails the running and the queued operations, and refuses new ones.
    void stop(const Error &reason);

    Reply admit(Operation operation);

signals:
    /// After each successful handshake, before any other operation runs.
    void established();

private:
    void shakeHands();
    Task<Outcome> handshake();
    void showReached();
    void scheduleRetry();
    void schedulePoll();
    void poll();
    void scheduleInputPoll();
    void pollInputs();
    void handleFinished(const Outcome &outcome);
    void handleLoss(const Error &error);

    Clock &m_clock;
    Link &m_link;
    OperationQueue &m_queue;
    BoardState &m_state;
    BoardModel &m_model;
    Assumptions &m_assumptions;
    std::optional<Error> m_stopped;
    Instant m_silentSince;
    Instant m_lastFailure;
    /// An operation has been refused since the last failure.
    bool m_isWanted = false;
    Timer m_retryTimer;
    Timer m_pollTimer;
    Timer m_inputTimer{m_clock, [this] { pollInputs(); }};
    Instant m_lastInputPoll;
    int m_pollsUnderWay = 0;
};

} // namespace relaydeck
