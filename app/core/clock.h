#pragma once

#include "protocols/common/basics.h"

#include <QDateTime>
#include <QTimer>

#include <coroutine>
#include <functional>
#include <map>
#include <optional>

namespace relaydeck {

class Timer;

/// Milliseconds since 1970 as a time in UTC. No spelling of Qt's own suits both Qt 6.4 and 6.8.
QDateTime utcFromMillis(qint64 sinceEpoch);

/// The source of time and of timers. It is injected everywhere, so tests can move it by hand.
/// It must outlive its timers.
class Clock
{
public:
    virtual ~Clock() = default;

    virtual Instant now() const = 0;
    virtual QDateTime wallTime() const = 0;

protected:
    std::optional<Instant> nextDeadline() const;
    std::size_t timerCount() const { return m_timers.size(); }
    /// Fires the earliest timer; of equals, the one started first.
    void fireNext();
    virtual void earliestDeadlineChanged() {}

private:
    friend class Timer;
    std::multimap<Instant, Timer *> m_timers;
};

/// A single-shot timer on a Clock. It never fires from within `start()`.
class Timer
{
public:
    Timer(Clock &clock, std::function<void()> action);
    ~Timer() { stop(); }
    Q_DISABLE_COPY_MOVE(Timer)

    void start(Millis delay) { startAt(m_clock.now() + delay); }
    void startAt(Instant deadline);
    void stop();
    bool isActive() const { return m_entry.has_value(); }

private:
    friend class Clock;
    Clock &m_clock;
    std::function<void()> m_action;
    std::optional<std::multimap<Instant, Timer *>::iterator> m_entry;
};

/// `co_await Sleep(clock, 50ms)`
class Sleep
{
public:
    Sleep(Clock &clock, Millis delay)
        : m_timer(clock, [this] { m_waiting.resume(); }), m_delay(delay)
    {
    }

    bool await_ready() const { return false; }
    void await_suspend(std::coroutine_handle<> waiting)
    {
        m_waiting = waiting;
        m_timer.start(m_delay);
    }
    void await_resume() const {}

private:
    Timer m_timer;
    Millis m_delay;
    std::coroutine_handle<> m_waiting;
};

/// Real time, on the thread's event loop.
class SystemClock final : public Clock
{
public:
    SystemClock();

    Instant now() const override;
    QDateTime wallTime() const override { return QDateTime::currentDateTimeUtc(); }

private:
    void earliestDeadlineChanged() override;
    void fireDueTimers();

    QTimer m_wakeUp;
};

} // namespace relaydeck
