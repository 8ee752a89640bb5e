#pragma once

#include "app/command/when.h"
#include "app/core/clock.h"

#include <QObject>

namespace relaydeck {

/// Watches the clock for a schedule or an interval. It never fires from within its constructor.
class ClockTrigger : public QObject
{
    Q_OBJECT

public:
    /// A due time further in the past counts as missed: the computer slept, or its clock was set.
    static constexpr Millis grace = 60s;
    /// Nothing tells us when the clock is set, so it is read this often at least.
    static constexpr Millis checkInterval = 10s;

    /// It will not fire for `lastDue` again, even if the clock is set back.
    ClockTrigger(Clock &clock, When when, std::optional<Location> location, QDateTime lastDue = {});

signals:
    void fired(const QDateTime &due);
    void missed(const QString &reason);

private:
    void lookAtClock();
    QDateTime nextAfter(const QDateTime &now) const;

    Clock &m_clock;
    When m_when;
    std::optional<Location> m_location;
    QDateTime m_lastDue;
    QDateTime m_next;
    Timer m_timer{m_clock, [this] { lookAtClock(); }};
};

} // namespace relaydeck
