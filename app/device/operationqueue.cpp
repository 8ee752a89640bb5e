#include "app/device/operationqueue.h"

#include <QScopedValueRollback>

namespace relaydeck {
namespace {

constexpr Millis longestPollDelay = 1s;

} // namespace

OperationQueue::OperationQueue(Clock &clock)
    : m_clock(clock), m_abortTimer(clock, [this] { abortRunning(); })
{
}

OperationQueue::~OperationQueue() = default;

Reply OperationQueue::enqueue(Operation operation)
{
    if (m_waiting.size() >= limit && operation.maySwitchOn) {
        return Reply::ready(Error::rejected(
            tr("%1 commands are already waiting for this board: send them more slowly.")
                .arg(limit)));
    }

    auto place = m_waiting.end();
    while (place != m_waiting.begin() && std::prev(place)->operation.priority < operation.priority)
        --place;
    const Reply reply =
        m_waiting.insert(place, {std::move(operation), m_clock.now()})->promise.future();
    runNext();
    emit changed();
    return reply;
}

void OperationQueue::resumeWith(Operation first, const QObject *context,
                                std::function<void(const Outcome &)> handler)
{
    m_suspended = false;
    m_waiting.emplace_front(Entry{std::move(first)})
        .promise.future()
        .then(context, std::move(handler));
    runNext();
}

void OperationQueue::suspend(const Error &error)
{
    m_suspended = true;
    cancel([](const Operation &) { return true; }, error);
    abortRunning();
}

void OperationQueue::cancel(const Filter &filter, const Error &error)
{
    if (m_running && filter(m_running->operation)) {
        m_abortReason = error;
        m_abortTimer.start(0ms);
    }
    std::vector<Promise<Outcome>> cancelled;
    std::erase_if(m_waiting, [&](const Entry &entry) {
        if (!filter(entry.operation))
            return false;
        cancelled.push_back(entry.promise);
        return true;
    });
    emit changed();
    for (const Promise<Outcome> &promise : cancelled)
        promise.finish(error);
}

Outcome OperationQueue::admitOn(RelayMask relays)
{
    const Operation &operation = m_running->operation;
    Outcome admitted = operation.admitOn ? operation.admitOn(relays) : Done();
    m_running->wasCutShort = !admitted;
    return admitted;
}

// Without this, a flood of commands would leave old readings standing as if they were fresh.
void OperationQueue::promoteStarvedPoll()
{
    const auto poll = std::ranges::find(
        m_waiting, Priority::Poll, [](const Entry &entry) { return entry.operation.priority; });
    if (poll == m_waiting.end() || m_waiting.front().operation.priority != Priority::Write
        || m_clock.now() < poll->queued + longestPollDelay)
        return;
    poll->operation.priority = Priority::Write;
    std::rotate(m_waiting.begin(), poll, std::next(poll));
}

void OperationQueue::runNext()
{
    if (m_dispatching)
        return;
    const QScopedValueRollback guard(m_dispatching, true);
    while (!m_suspended && !m_running && !m_waiting.empty()) {
        promoteStarvedPoll();
        m_running = std::move(m_waiting.front());
        m_waiting.pop_front();
        emit changed();
        m_task = m_running->operation.run();
        m_task->then([this](const Outcome &outcome) { finishRunning(outcome, false); });
    }
}

void OperationQueue::finishRunning(const Outcome &outcome, bool aborted)
{
    m_task.reset();
    m_abortTimer.stop();
    m_abortReason.reset();
    const bool hasAnswered =
        outcome || outcome.error().kind == Error::Kind::Rejected || m_running->wasCutShort;
    const bool hasWritten = hasAnswered && !m_running->operation.write.values.empty();
    const Promise<Outcome> promise = std::exchange(m_running, std::nullopt)->promise;
    {
        // Operations that the slots submit are queued by priority before the next one starts.
        const QScopedValueRollback guard(m_dispatching, true);
        emit changed();
        if (!aborted)
            emit finished(outcome);
        if (hasWritten)
            emit wrote();
        promise.finish(outcome);
    }
    runNext();
}

void OperationQueue::abortRunning()
{
    if (m_abortReason)
        finishRunning(*m_abortReason, true);
}

bool OperationQueue::hasWrites() const
{
    return runningPriority() > Priority::Poll
           || std::any_of(m_waiting.begin(), m_waiting.end(), [](const Entry &entry) {
                  return entry.operation.priority > Priority::Poll;
              });
}

Priority OperationQueue::runningPriority() const
{
    return m_running ? m_running->operation.priority : Priority::Poll;
}

PendingWrite OperationQueue::runningWrite() const
{
    return m_running ? m_running->operation.write : PendingWrite();
}

std::map<ChannelId, double> OperationQueue::pendingValues() const
{
    std::map<ChannelId, double> values = runningWrite().values;
    for (const Entry &entry : m_waiting) {
        for (const auto &[id, value] : entry.operation.write.values)
            values[id] = value;
    }
    return values;
}

} // namespace relaydeck
