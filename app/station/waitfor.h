#pragma once

#include "app/command/script.h"
#include "app/core/future.h"
#include "app/station/clocktrigger.h"
#include "app/station/presstrigger.h"

namespace relaydeck {

/// One `wait-for`, while it waits. It never ends from within its constructor.
class WaitFor : public QObject
{
    Q_OBJECT

public:
    WaitFor(BoardSet &boards, const Script::WaitFor &wanted, std::optional<Location> location,
            std::optional<Instant> deadline);

    /// Fails as Rejected at the deadline, and as Unreachable if the value has gone missing.
    Reply ended() const { return m_ended.future(); }

private:
    void watchState(BoardSet &boards, const When &when);

    Promise<Outcome> m_ended;
    std::optional<StateTrigger> m_state;
    std::optional<PressTrigger> m_press;
    std::optional<ClockTrigger> m_time;
    Timer m_timeout;
};

} // namespace relaydeck
