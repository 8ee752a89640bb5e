#include "protocols/common/firmware.h"

namespace relaydeck {

void Firmware::advanceTo(Instant time)
{
    if (!std::exchange(m_poweredUp, true))
        m_now = time;
    for (auto due = nextDeadline(); due && *due <= time; due = nextDeadline()) {
        m_now = std::max(m_now, *due);
        handleDeadline();
    }
    m_now = time;
}

void Firmware::setRelays(RelayMask relays)
{
    const RelayMask changed = relays ^ std::exchange(m_relays, relays);
    // Programs read these lines, so they are not translated.
    for (const int index : changed.indices())
        announce(u"relay %1 %2"_s.arg(numberOf(index)).arg(relays.has(index) ? u"on" : u"off"));
}

void Firmware::announce(const QString &change) const
{
    if (m_observer)
        m_observer(change);
}

std::optional<Instant> earlierOf(std::optional<Instant> one, std::optional<Instant> other)
{
    return !one || (other && *other < *one) ? other : one;
}

void RelayDeadlines::start(int index, Instant end)
{
    m_running.set(index);
    m_ends.at(index) = end;
}

Millis RelayDeadlines::remaining(int index, Instant now) const
{
    return m_running.has(index) ? m_ends.at(index) - now : 0ms;
}

std::optional<Instant> RelayDeadlines::earliest() const
{
    std::optional<Instant> result;
    for (const int index : m_running.indices())
        result = earlierOf(result, m_ends.at(index));
    return result;
}

RelayMask RelayDeadlines::takeDue(Instant now)
{
    RelayMask due;
    for (const int index : m_running.indices())
        due.set(index, m_ends.at(index) <= now);
    cancel(due);
    return due;
}

} // namespace relaydeck
