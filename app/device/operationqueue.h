#pragma once

#include "app/core/clock.h"
#include "app/core/future.h"
#include "app/core/task.h"
#include "app/device/pendingwrite.h"
#include "app/link/exchange.h"

#include <deque>

namespace relaydeck {

/// One conversation with a board, from the first frame to the confirmation.
struct Operation {
    std::function<Task<Outcome>()> run{};
    Priority priority = Priority::Write;
    PendingWrite write{};
    /// The operation may switch an output on, so all-off cancels it.
    bool maySwitchOn = false;
    /// See `BoardModel::admitOn()`. Without it, every on is admitted.
    std::function<Outcome(RelayMask)> admitOn{};
    /// Lets the submitter find the operation again in `cancel()`.
    const void *tag = nullptr;
};

/// Runs a board's operations one at a time, by priority and then in order. It never merges two,
/// and finishes the reply of each exactly once. A poll lets writes pass for only so long.
class OperationQueue : public QObject
{
    Q_OBJECT

public:
    using Filter = std::function<bool(const Operation &)>;
    static constexpr std::size_t limit = 1000;

    explicit OperationQueue(Clock &clock);
    ~OperationQueue() override;

    Reply enqueue(Operation operation);
    /// Nothing runs until this is called. The given operation goes first, and its handler learns
    /// the outcome before anything else starts.
    void resumeWith(Operation first, const QObject *context,
                    std::function<void(const Outcome &)> handler);
    /// Fails all operations, and runs no more until `resumeWith()`. Call only from the event loop.
    void suspend(const Error &error);
    /// Fails the waiting operations that match at once, and the running one from the event loop.
    void cancel(const Filter &filter, const Error &error);

    /// Asks the running operation's `admitOn`.
    Outcome admitOn(RelayMask relays);

    bool isIdle() const { return !m_running && m_waiting.empty(); }
    bool hasWrites() const;
    Priority runningPriority() const;
    PendingWrite runningWrite() const;
    std::map<ChannelId, double> pendingValues() const;

signals:
    void changed();
    /// An operation has run to its end. Comes before its reply finishes.
    void finished(const relaydeck::Outcome &outcome);
    /// An operation that writes outputs has been answered by the board.
    void wrote();

private:
    struct Entry {
        Operation operation;
        Instant queued{};
        Promise<Outcome> promise{};
        bool wasCutShort = false;
    };

    void promoteStarvedPoll();
    void runNext();
    void finishRunning(const Outcome &outcome, bool aborted);
    void abortRunning();

    Clock &m_clock;
    std::deque<Entry> m_waiting;
    std::optional<Entry> m_running;
    std::optional<Task<Outcome>> m_task;
    std::optional<Error> m_abortReason;
    bool m_suspended = true;
    bool m_dispatching = false;
    Timer m_abortTimer;
};

} // namespace relaydeck
