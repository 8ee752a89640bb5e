#include "tests/support/manualclock.h"

#include "app/core/background.h"
#include <QAbstractEventDispatcher>

namespace relaydeck::test {
void ManualClock::letEventsThrough() const
{
    // Bounded, since Qt reports an unplugged port on every pass until it is closed.
    constexpr int mostPasses = 200;
    QAbstractEventDispatcher &dispatcher = *QAbstractEventDispatcher::instance();
    QCoreApplication::sendPostedEvents();
    do {
        while (unfinishedBackgroundJobs > 0)
            dispatcher.processEvents(QEventLoop::WaitForMoreEvents);
        for (int pass = 0; m_io == Io::Real && pass < mostPasses
                           && dispatcher.processEvents(QEventLoop::AllEvents);
             ++pass) {
        }
    } while (unfinishedBackgroundJobs > 0);
    QCoreApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
}

void ManualClock::advance(Millis duration)
{
    advanceUntil([] { return false; }, duration);
}

bool ManualClock::advanceUntil(const std::function<bool()> &condition, Millis limit)
{
    const Instant end = m_now + limit;
    for (letEventsThrough(); !condition(); letEventsThrough()) {
        const Instant next = nextDeadline().value_or(Instant::max());
        m_now = std::clamp(next, m_now, end);
        if (next > end)
            return condition();
        fireNext();
    }
    return true;
}

} // namespace relaydeck::test
