#pragma once

#include "app/core/clock.h"
#include "app/workspace/automation.h"
#include "tests/faults/truth.h"

namespace relaydeck::test {

/// The rules of a StationStorm. From the true boards and the clock alone, it tells the Truth when
/// each has cause to switch.
class StormRules
{
public:
    StormRules(Clock &clock, Truth &truth);

    static QList<Rule> rules();
    /// Their buttons, and the relays that only they switch, are above these.
    static constexpr int relaysLeftFree = 6;

    void noteButton(int number);
    void noteEdge(const Truth::Relay &relay, bool on);
    /// A station may now find this board offline.
    void noteOutage(const QString &board);
    /// A run that this may have cut short is tried again, if its state still stands.
    void noteInterruption();
    /// How long it is until the rule that goes by the clock has next run and ended.
    Millis timeUntilQuiet() const;

private:
    Millis timeUntilTick() const;
    void tick();

    Clock &m_clock;
    Truth &m_truth;
    /// Until then the clock rule's condition may be taken as true.
    Instant m_conditionUntil{};
    Truth::Ticket m_tickTicket = 0;
    bool m_isLasting = false;
    Timer m_tickTimer;
    Timer m_lastingTimer;
};

} // namespace relaydeck::test
