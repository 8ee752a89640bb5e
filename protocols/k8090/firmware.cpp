#include "protocols/k8090/firmware.h"

namespace relaydeck::k8090 {
namespace {

constexpr auto dropFast = "drop-fast"_L1;
constexpr auto earlyTimers = "early-timers"_L1;
constexpr auto jumper = "jumper"_L1;
constexpr auto stuckSettings = "stuck-settings"_L1;

/// Timers that end within this time of each other end together, in one report.
constexpr Millis timerTick = 100ms;
constexpr Seconds idleTimerGarbage{0xB1C3};
constexpr FirmwareVersion version{0x10, 0x06};

} // namespace

SimulatedCard::SimulatedCard()
{
    restoreFactorySettings();
}

QList<Fault> SimulatedCard::faults() const
{
    return {
        {dropFast, Text::tr("drops a frame that follows another within 30 ms")},
        {earlyTimers, Text::tr("timers end half a second early")},
        {jumper, Text::tr("the Event jumper is set: buttons report but switch nothing")},
        {stuckSettings, Text::tr("ignores new button modes and delays")},
    };
}

void SimulatedCard::receive(QByteArrayView bytes)
{
    for (const Chunk &chunk : m_framer->feed(bytes)) {
        const std::optional<Request> request = decodeRequest(chunk.bytes);
        if (!request || (hasFault(dropFast) && now() < m_busyUntil))
            continue;
        m_busyUntil = now() + (std::holds_alternative<FactoryReset>(*request) ? 100ms : 30ms);
        handle(*request);
    }
}

void SimulatedCard::handle(const Request &request)
{
    std::visit(Overloaded{
                   [this](SwitchOn m) { switchTo(relays() | m.relays); },
                   [this](SwitchOff m) { switchTo(relays() - m.relays); },
                   [this](Toggle m) { switchTo(relays() ^ m.relays); },
                   [this](QueryRelays) {
                       send(encode(RelayStatus{relays(), relays(), m_timers.running()}));
                   },
                   [this](SetModes m) {
                       for (int index = 0; index < relayCount && !hasFault(stuckSettings); ++index)
                           m_modes.set(index, m.modes.of(index));
                   },
                   [this](QueryModes) { send(encode(Report(m_modes))); },
                   [this](StartTimer m) { startTimers(m.relays, m.delay); },
                   [this](SetDelay m) {
                       if (hasFault(stuckSettings))
                           return;
                       for (const int index : m.relays.indices())
                           m_delays.at(index) = m.delay;
                   },
                   [this](QueryDelay m) { answer(m); },
                   [this](FactoryReset) {
                       restoreFactorySettings();
                       switchTo({});
                   },
                   [this](QueryJumper) { send(encode(JumperStatus{hasFault(jumper)})); },
                   [this](QueryFirmware) { send(encode(version)); },
               },
               request);
}

void SimulatedCard::answer(QueryDelay query)
{
    for (const int index : query.relays.indices()) {
        Seconds delay = m_delays.at(index);
        if (query.kind == QueryDelay::Kind::Remaining) {
            delay = m_timers.running().has(index)
                        ? std::chrono::ceil<Seconds>(m_timers.remaining(index, now()))
                        : idleTimerGarbage;
        }
        send(encode(DelayReport{RelayMask::only(index), delay}));
    }
}

void SimulatedCard::setInput(int index, bool on)
{
    if (m_buttonsDown.has(index) == on)
        return;
    m_buttonsDown.set(index, on);
    const RelayMask button = RelayMask::only(index);
    send(encode(ButtonStatus{m_buttonsDown, on ? button : RelayMask(), on ? RelayMask() : button}));
    if (!hasFault(jumper))
        applyButton(index, on);
}

void SimulatedCard::applyButton(int index, bool pressed)
{
    const RelayMask relay = RelayMask::only(index);
    switch (m_modes.of(index)) {
    case ButtonMode::Momentary:
        switchTo(pressed ? relays() | relay : relays() - relay);
        break;
    case ButtonMode::Toggle:
        if (pressed)
            switchTo(relays() ^ relay);
        break;
    case ButtonMode::Timed:
        if (pressed && m_timers.running().has(index))
            switchTo(relays() - relay);
        else if (pressed)
            startTimers(relay, Seconds::zero());
        break;
    case ButtonMode::Disabled:
        break;
    }
}

void SimulatedCard::startTimers(RelayMask timed, Seconds delay)
{
    for (const int index : timed.indices()) {
        const Millis length = delay == Seconds::zero() ? m_delays.at(index) : delay;
        m_timers.start(index, now() + length - (hasFault(earlyTimers) ? 500ms : 0ms));
    }
    switchTo(relays() | timed);
}

void SimulatedCard::handleDeadline()
{
    switchTo(relays() - m_timers.takeDue(now() + timerTick));
}

void SimulatedCard::switchTo(RelayMask next)
{
    const RelayMask previous = relays();
    m_timers.cancel(allRelays - next);
    setRelays(next);
    if (next != previous)
        send(encode(RelayStatus{previous, next, m_timers.running()}));
}

void SimulatedCard::powerCycle()
{
    m_framer->reset();
    m_timers.cancel(allRelays);
    setRelays({});
}

void SimulatedCard::restoreFactorySettings()
{
    m_modes = {.toggle = allRelays};
    m_delays.fill(factoryDelay);
}

} // namespace relaydeck::k8090
