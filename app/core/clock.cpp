#include "app/core/clock.h"

#include <algorithm>

namespace relaydeck {

QDateTime utcFromMillis(qint64 sinceEpoch)
{
    static const QDateTime epoch = QDateTime::fromMSecsSinceEpoch(0).toUTC();
    return epoch.addMSecs(sinceEpoch);
}

std::optional<Instant> Clock::nextDeadline() const
{
    if (m_timers.empty())
        return std::nullopt;
    return m_timers.begin()->first;
}

void Clock::fireNext()
{
    Timer *timer = m_timers.begin()->second;
    timer->stop();
    const auto action = timer->m_action; // The action may destroy its timer.
    action();
}

Timer::Timer(Clock &clock, std::function<void()> action)
    : m_clock(clock), m_action(std::move(action))
{
}

void Timer::startAt(Instant deadline)
{
    stop();
    m_entry = m_clock.m_timers.emplace(deadline, this);
    if (*m_entry == m_clock.m_timers.begin())
        m_clock.earliestDeadlineChanged();
}

void Timer::stop()
{
    if (m_entry)
        m_clock.m_timers.erase(*std::exchange(m_entry, std::nullopt));
}

SystemClock::SystemClock()
{
    m_wakeUp.setSingleShot(true);
    m_wakeUp.setTimerType(Qt::PreciseTimer);
    m_wakeUp.callOnTimeout(&m_wakeUp, [this] { fireDueTimers(); });
}

Instant SystemClock::now() const
{
    return std::chrono::floor<Millis>(std::chrono::steady_clock::now());
}

void SystemClock::earliestDeadlineChanged()
{
    // QTimer counts in an int, so it is never set for more than an hour.
    if (const auto deadline = nextDeadline())
        m_wakeUp.start(std::clamp<Millis>(*deadline - now(), 0ms, 1h));
}

void SystemClock::fireDueTimers()
{
    // Counted, so that a timer which keeps restarting itself cannot starve the event loop.
    for (auto left = timerCount(); left > 0 && nextDeadline().value_or(Instant::max()) <= now();
         --left)
        fireNext();
    earliestDeadlineChanged();
}

} // namespace relaydeck
