#include "app/device/connection.h"

#include "app/device/assumptions.h"
#include "app/device/boardmodel.h"
#include "app/link/link.h"

namespace relaydeck {
namespace {

constexpr Millis retryInterval = 1s;
/// For each silent board on a line that others need: the longest pause between two tries, and the
/// longest once a command or a due off has asked for the board.
constexpr Millis longestBackOff = 20s;
constexpr Millis longestBackOffWhenWanted = 4s;
/// Regular polls are moved earlier, to a multiple of this interval.
constexpr Millis pollBeat = 250ms;
/// How long after the end of a board's timer its relay is read.
constexpr Millis timerMargin = 30ms;
/// After a poll, the write that it has set off gets the line before the next poll of the inputs. On
/// a serial line that costs nothing, since the line must rest for as long.
constexpr Millis inputPollPause = 3ms;
/// For a line that is faster than any finger.
constexpr Millis shortestInputInterval = 15ms;

Millis untilNextBoardTimer(const BoardState &state)
{
    Millis soonest = Millis::max();
    for (const int index : state.allRelays().indices()) {
        if (const std::optional<Countdown> &timer = state.relay(index).boardTimer)
            soonest = std::min(soonest, timer->remaining(state.now()));
    }
    return soonest;
}

} // namespace

Connection::Connection(Clock &clock, Link &link, OperationQueue &queue, BoardState &state,
                       BoardModel &model, Assumptions &assumptions)
    : m_clock(clock),
      m_link(link),
      m_queue(queue),
      m_state(state),
      m_model(model),
      m_assumptions(assumptions),
      m_retryTimer(clock, [this] { shakeHands(); }),
      m_pollTimer(clock, [this] { poll(); })
{
    connect(&queue, &OperationQueue::finished, this, &Connection::handleFinished);
    connect(&queue, &OperationQueue::changed, this,
            [this] { m_state.setPendingWrites(m_queue.runningWrite(), m_queue.pendingValues()); });
    connect(&model, &BoardModel::pollWanted, this, [this] { m_pollTimer.start(0ms); });
}

void Connection::start()
{
    connect(&m_link, &Link::opened, this, [this] {
        m_silentSince = m_clock.now();
        shakeHands();
    });
    connect(&m_link, &Link::lost, this, &Connection::handleLoss);
    connect(&m_link, &Link::conditionChanged, this,
            [this](const QString &trouble) { m_state.setNotice(u"line"_s, trouble); });
    if (m_link.isOpen())
        m_retryTimer.start(0ms);
    m_link.start();
}

void Connection::stop(const Error &reason)
{
    m_stopped = reason;
    m_link.disconnect(this);
    m_model.disconnect(this);
    m_retryTimer.stop();
    m_pollTimer.stop();
    m_inputTimer.stop();
    m_queue.suspend(reason);
}

Reply Connection::admit(Operation operation)
{
    if (m_stopped)
        return Reply::ready(*m_stopped);
    // A board that has stopped answering may still be listening, so all-off is worth a try.
    const bool worthATry = operation.priority == Priority::AllOff && m_link.isOpen();
    if (m_state.link() != LinkState::Offline || worthATry)
        return m_queue.enqueue(std::move(operation));
    if (m_retryTimer.isActive() && !std::exchange(m_isWanted, true))
        scheduleRetry();
    return Reply::ready(*m_state.trouble());
}

// Each try costs the other boards a timeout, so the pauses grow with the length of the silence.
void Connection::scheduleRetry()
{
    const Millis pause = std::min((m_lastFailure - m_silentSince) / 4,
                                  m_isWanted ? longestBackOffWhenWanted : longestBackOff);
    m_retryTimer.startAt(m_lastFailure
                         + std::max<Millis>(retryInterval, pause * m_link.silentBoardsInTheWay()));
}

// Any handshake error becomes Unreachable, so that the handshake is retried.
Task<Outcome> Connection::handshake()
{
    const Outcome outcome = co_await m_model.handshake();
    if (!outcome)
        co_return Error{Error::Kind::Unreachable, outcome.error().message,
                        outcome.error().shellHint};
    const Reply loading = m_assumptions.load();
    co_return co_await loading;
}

void Connection::shakeHands()
{
    const Operation first{.run = [this] { return handshake(); }, .priority = Priority::Poll};
    m_queue.resumeWith(first, this, [this](const Outcome &outcome) {
        if (!outcome)
            return;
        m_retryTimer.stop();
        showReached();
        schedulePoll();
        scheduleInputPoll();
        emit established();
    });
}

void Connection::showReached()
{
    if (m_model.hasAnswered())
        m_link.reportAnswering(&m_state);
    m_state.setReached(m_model.hasAnswered());
}

void Connection::schedulePoll()
{
    const Millis interval = m_model.pollInterval();
    // A poll that crosses a timer's end would find the relay on, and show that for a whole
    // interval.
    if (const Millis left = untilNextBoardTimer(m_state);
        !m_model.reportsTimerEnds() && left < interval + timerMargin)
        return m_pollTimer.start(left + timerMargin);
    // Each wake-up costs time for every open port, so all boards poll at the same instants.
    const Instant due = m_clock.now() + interval;
    m_pollTimer.startAt(due - due.time_since_epoch() % std::min(pollBeat, interval));
}

void Connection::poll()
{
    if (!m_state.isUsable())
        return;
    ++m_pollsUnderWay;
    const Reply reply =
        admit({.run = [this] { return m_model.poll(); }, .priority = Priority::Poll});
    reply.then(this, [this](const Outcome &) {
        --m_pollsUnderWay;
        if (!m_pollTimer.isActive() && !m_stopped)
            schedulePoll();
        scheduleInputPoll();
    });
}

void Connection::scheduleInputPoll()
{
    if (m_model.hurriesInputs() && !m_stopped)
        m_inputTimer.startAt(
            std::max(m_clock.now() + inputPollPause, m_lastInputPoll + shortestInputInterval));
}

// One poll at a time waits for the line, so the boards on it take turns.
void Connection::pollInputs()
{
    if (!m_state.isUsable() || m_pollsUnderWay > 0)
        return;
    ++m_pollsUnderWay;
    m_lastInputPoll = m_clock.now();
    admit({.run = [this] { return m_model.pollInputs(); }, .priority = Priority::Poll})
        .then(this, [this](const Outcome &outcome) {
            --m_pollsUnderWay;
            if (outcome)
                scheduleInputPoll();
        });
}

void Connection::handleFinished(const Outcome &outcome)
{
    if (outcome || outcome.error().kind != Error::Kind::Unreachable) {
        if (m_state.link() == LinkState::Unproven)
            showReached();
        return;
    }
    const Error &error = outcome.error();
    m_lastFailure = m_clock.now();
    m_isWanted = false;
    if (m_state.link() != LinkState::Offline)
        m_silentSince = m_lastFailure;
    m_state.setOffline(error);
    m_queue.cancel(
        [](const Operation &operation) { return operation.priority != Priority::AllOff; }, error);
    if (m_queue.isIdle())
        m_link.reportSilent(&m_state, error);
    if (!m_stopped)
        scheduleRetry();
}

void Connection::handleLoss(const Error &error)
{
    m_retryTimer.stop();
    m_state.setStranger({});
    m_state.setOffline(error);
    m_queue.suspend(error);
}

} // namespace relaydeck
