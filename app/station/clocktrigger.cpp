#include "app/station/clocktrigger.h"

namespace relaydeck {

ClockTrigger::ClockTrigger(Clock &clock, When when, std::optional<Location> location,
                           QDateTime lastDue)
    : m_clock(clock),
      m_when(std::move(when)),
      m_location(location),
      m_lastDue(std::move(lastDue)),
      m_next(nextAfter(clock.wallTime()))
{
    m_timer.start(0ms);
}

QDateTime ClockTrigger::nextAfter(const QDateTime &now) const
{
    return nextFiring(m_when, now, {m_clock.timeZone(), m_location}, m_lastDue);
}

void ClockTrigger::lookAtClock()
{
    const QDateTime now = m_clock.wallTime();
    QDateTime due = std::exchange(m_next, nextAfter(now));
    m_timer.start(m_next.isValid() ? std::min(Millis(now.msecsTo(m_next)), checkInterval)
                                   : checkInterval);
    if (!due.isValid() || now < due || due == m_lastDue)
        return;

    // If several scheduled times have passed, only the last can still be within the grace period.
    for (QDateTime later = nextAfter(std::max(due, now.addMSecs(-grace.count())));
         later.isValid() && later <= now; later = nextAfter(later))
        due = later;
    if (Millis(due.msecsTo(now)) >= grace)
        return emit missed(tr("The computer slept, or its clock was set, when the rule was due."));
    m_lastDue = due;
    emit fired(due);
}

} // namespace relaydeck
