#pragma once

#include "app/core/clock.h"

namespace relaydeck::test {

/// Time that moves only when a test says so. Before each step all real input and output, and
/// all work in the background, is let through, so a conversation over a pseudo-terminal runs the
/// same on any machine.
class ManualClock final : public Clock
{
public:
    /// With no real input or output to wait for, time passes much faster.
    enum class Io { Real, None };

    explicit ManualClock(Instant start = Instant(24h), Io io = Io::Real) : m_now(start), m_io(io) {}

    Instant now() const override { return m_now; }
    QDateTime wallTime() const override
    {
        return m_wallStart.addMSecs(m_now.time_since_epoch().count());
    }

    QString bootId() const override { return QString::number(m_boots); }

    void advance(Millis duration);
    /// Time passes, and no timer fires until it is advanced again.
    void suspend(Millis duration) { m_now += duration; }
    void reboot() { ++m_boots; }
    /// As when somebody sets the computer's clock. The time is in ISO form, with its offset.
    void setWallTime(const QString &time)
    {
        m_wallStart = QDateTime::fromString(time, Qt::ISODate)
                          .toUTC()
                          .addMSecs(-m_now.time_since_epoch().count());
    }
    /// False if the condition has not come about within the limit.
    bool advanceUntil(const std::function<bool()> &condition, Millis limit = 1min);

private:
    void letEventsThrough() const;

    Instant m_now;
    Io m_io;
    int m_boots = 0;
    QDateTime m_wallStart = QDateTime::fromString(u"2026-03-01T12:00:00Z", Qt::ISODate);
};

} // namespace relaydeck::test
