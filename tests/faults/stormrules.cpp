#include "tests/faults/stormrules.h"

namespace relaydeck::test {

namespace {

constexpr Millis tickPeriod = 10s;

} // namespace

StormRules::StormRules(Clock &clock, Truth &truth)
    : m_clock(clock),
      m_truth(truth),
      m_tickTimer(clock, [this] { tick(); }),
      m_lastingTimer(clock, [this] { m_truth.allow({{.relay = {u"e"_s, 6}, .ends = true}}); })
{
    m_tickTimer.start(timeUntilTick());
}

QList<Rule> StormRules::rules()
{
    return {{u"Water"_s, u"input A/7 on"_s, u"on R/Relay 1\nwait 2s\noff R/1"_s},
            {u"Stairs"_s, u"input A/8 on"_s, u"on E/Relay 1\nwait 3s\noff E/1"_s, true,
             Rule::Again::Restart},
            {.name = u"Tick"_s,
             .when = u"every 10s"_s,
             .script = u"pulse D/7 1s"_s,
             .conditions = {u"relay A/Relay 1 on"_s}},
            {u"Lost"_s, u"offline R"_s, u"pulse D/8 500ms"_s},
            {u"Long"_s, u"relay A/Relay 3 on for 1s"_s,
             u"on E/7\nwait-for relay A/Relay 3 off --timeout 2s\noff E/7"_s}};
}

void StormRules::noteButton(int number)
{
    m_truth.allow({{.relay = {number == 7 ? u"r"_s : u"e"_s, 0}, .ends = true}});
}

void StormRules::noteEdge(const Truth::Relay &relay, bool on)
{
    if (relay == Truth::Relay(u"a"_s, 0))
        m_conditionUntil = on ? Instant::max() : m_clock.now() + Truth::flight;
    if (relay == Truth::Relay(u"a"_s, 2)) {
        m_isLasting = on;
        on ? m_lastingTimer.start(1s - Truth::flight) : m_lastingTimer.stop();
    }
}

void StormRules::noteInterruption()
{
    if (m_isLasting)
        m_truth.allow({{.relay = {u"e"_s, 6}, .ends = true}});
}

void StormRules::noteOutage(const QString &board)
{
    if (board == u"r")
        m_truth.allow({{.relay = {u"d"_s, 7}, .ends = true}});
}

Millis StormRules::timeUntilTick() const
{
    return tickPeriod - Millis(m_clock.wallTime().toMSecsSinceEpoch()) % tickPeriod;
}

Millis StormRules::timeUntilQuiet() const
{
    return timeUntilTick() + 3s;
}

void StormRules::tick()
{
    m_tickTimer.start(timeUntilTick());
    m_truth.close(m_tickTicket);
    if (m_clock.now() <= m_conditionUntil)
        m_tickTicket = m_truth.allow({{.relay = {u"d"_s, 6}, .ends = true}});
}

} // namespace relaydeck::test
