#include "tests/support/manualclock.h"

#include <QAbstractEventDispatcher>

namespace relaydeck::test {
void ManualClock::letEventsThrough() const
{
    if (m_io == Io::None)
        return;
    // Bounded, since Qt reports an unplugged port on every pass until it is closed.
    constexpr int mostPasses = 200;
    for (int pass = 0;
         pass < mostPasses
         && QAbstractEventDispatcher::instance()->processEvents(QEventLoop::AllEvents);
         ++pass) {
    }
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
