#include "protocols/relay55/firmware.h"

namespace relaydeck::relay55 {
namespace {

constexpr auto only13h = "only-13h"_L1;
constexpr auto noMasks = "no-masks"_L1;
constexpr auto stickyTimers = "sticky-timers"_L1;
constexpr Millis addressWindow = 10s;

} // namespace

QList<Fault> SimulatedBoard::faults() const
{
    return {
        {only13h, Text::tr("is the kind of board that knows only function 13h")},
        {noMasks, Text::tr("ignores the mask functions 14h to 16h")},
        {stickyTimers, Text::tr("a later command does not cancel a timer")},
    };
}

void SimulatedBoard::receive(QByteArrayView bytes)
{
    const bool simple = m_build.knowsOnlySetAll || hasFault(only13h);
    for (const Chunk &chunk : m_framer->feed(bytes)) {
        const std::optional<Request> request = decodeRequest(chunk.bytes);
        if (!request || (request->address != m_build.address && request->address != broadcast))
            continue;
        if (simple && !(std::holds_alternative<SetAll>(request->function) && request->wantsReply))
            continue;
        if (!handle(request->function) || !request->wantsReply)
            continue;
        Report report{m_build.address, simple ? quint8(0) : codeOf(*request),
                      m_inputs.bits() << firstInputBit | relays().bits()};
        if (!report.holdsState())
            report.data = m_build.address;
        send(encode(report));
    }
}

bool SimulatedBoard::handle(const Function &function)
{
    if (std::holds_alternative<SwitchMany>(function) && hasFault(noMasks))
        return false;
    if (std::holds_alternative<WriteAddress>(function)
        && !(m_poweredUp && now() <= *m_poweredUp + addressWindow))
        return false;
    std::visit(Overloaded{
                   [](ReadState) {},
                   [](ReadAddress) {},
                   [this](SwitchOne m) { change(m.change, RelayMask::only(m.index)); },
                   [this](SwitchMany m) { change(m.change, m.relays); },
                   [this](SetAll m) {
                       change(Change::Off, relays() - m.on);
                       change(Change::On, m.on);
                   },
                   [this](SwitchTimed m) {
                       change(m.onFirst ? Change::On : Change::Off, RelayMask::only(m.index));
                       m_timers.start(m.index, now() + m.length);
                       m_timersSwitchOn.set(m.index, !m.onFirst);
                   },
                   [this](WriteAddress m) { m_build.address = m.address; },
               },
               function);
    return true;
}

void SimulatedBoard::change(Change change, RelayMask chosen)
{
    if (!hasFault(stickyTimers))
        m_timers.cancel(chosen);
    const RelayMask next = change == Change::Toggle ? relays() ^ chosen
                           : change == Change::On   ? relays() | chosen
                                                    : relays() - chosen;
    setRelays(next & RelayMask::first(m_build.relays));
}

void SimulatedBoard::handleDeadline()
{
    const RelayMask due = m_timers.takeDue(now());
    change(Change::Off, due - m_timersSwitchOn);
    change(Change::On, due & m_timersSwitchOn);
}

void SimulatedBoard::powerCycle()
{
    m_framer->reset();
    m_timers.cancel(m_timers.running());
    m_poweredUp = now();
    setRelays({});
}

} // namespace relaydeck::relay55
