#include "app/platform/systemclock.h"

#include <QSysInfo>

#include <sys/timerfd.h>
#include <unistd.h>

namespace relaydeck {

SystemClock::SystemClock()
    : m_timerFile(::timerfd_create(CLOCK_BOOTTIME, TFD_CLOEXEC | TFD_NONBLOCK)),
      m_notifier(m_timerFile, QSocketNotifier::Read)
{
    if (m_timerFile < 0)
        qFatal("The system gives no timer: %s", qPrintable(qt_error_string()));
    QObject::connect(&m_notifier, &QSocketNotifier::activated, &m_notifier,
                     [this] { fireDueTimers(); });
}

SystemClock::~SystemClock()
{
    m_notifier.setEnabled(false);
    ::close(m_timerFile);
}

Instant SystemClock::now() const
{
    timespec time{};
    ::clock_gettime(CLOCK_BOOTTIME, &time);
    return Instant(std::chrono::floor<Millis>(std::chrono::seconds(time.tv_sec)
                                              + std::chrono::nanoseconds(time.tv_nsec)));
}

QString SystemClock::bootId() const
{
    static const QString id = QString::fromLatin1(QSysInfo::bootUniqueId()); // It reads a file.
    return id;
}

// Setting the timer also clears an expiry that has not been read. A time of zero turns it off.
void SystemClock::earliestDeadlineChanged()
{
    itimerspec setting{};
    if (const std::optional<Instant> deadline = nextDeadline()) {
        const Millis time = std::max(deadline->time_since_epoch(), 1ms);
        setting.it_value = {time / 1s, time % 1s / 1ns};
    }
    ::timerfd_settime(m_timerFile, TFD_TIMER_ABSTIME, &setting, nullptr);
}

void SystemClock::fireDueTimers()
{
    // The loop is bounded, so that a timer which keeps restarting itself cannot starve the event
    // loop.
    for (auto left = timerCount(); left > 0 && nextDeadline().value_or(Instant::max()) <= now();
         --left)
        fireNext();
    earliestDeadlineChanged();
}

} // namespace relaydeck
