#include "tests/faults/noisywire.h"

namespace relaydeck::test {

NoisyWire::Lane::Lane(Clock &clock, std::function<void(const QByteArray &)> destination)
    : m_clock(clock), m_destination(std::move(destination))
{
}

void NoisyWire::Lane::carry(const QByteArray &bytes, Millis delay)
{
    m_inFlight.emplace_back(m_clock.now() + delay, bytes);
    m_timer.startAt(m_inFlight.front().first);
}

void NoisyWire::Lane::deliver()
{
    const QByteArray bytes = m_inFlight.front().second;
    m_inFlight.pop_front();
    if (!m_inFlight.empty())
        m_timer.startAt(m_inFlight.front().first);
    m_destination(bytes);
}

NoisyWire::NoisyWire(Clock &clock, Simulator &simulator, Weather &weather)
    : m_simulator(simulator),
      m_weather(weather),
      m_toBoard(clock, [this](const QByteArray &bytes) { m_simulator.receive(bytes); }),
      m_fromBoard(clock, [this](const QByteArray &bytes) { emit received(bytes); })
{
}

void NoisyWire::open()
{
    const auto fail = [this] { emit failed(Error::unreachable(u"Unplugged."_s)); };
    if (!m_simulator.isPlugged())
        return fail();
    connect(&m_simulator, &Simulator::sent, this,
            [this](const QByteArray &bytes) { mistreat(bytes, m_fromBoard); });
    connect(&m_simulator, &Simulator::pluggedChanged, this, fail);
    emit opened();
}

void NoisyWire::write(const QByteArray &bytes)
{
    if (m_weather.echoes && !m_weather.carriesPackets)
        m_fromBoard.carry(bytes, 0ms);
    mistreat(m_weather.tap ? m_weather.tap(bytes) : bytes, m_toBoard);
}

void NoisyWire::mistreat(QByteArray bytes, Lane &lane)
{
    QRandomGenerator &random = m_weather.random;
    if (bytes.isEmpty() || m_weather.strikes())
        return;
    if (m_weather.damage != Weather::Damage::None && m_weather.strikes()) {
        char &byte = bytes[random.bounded(bytes.size())];
        byte = static_cast<char>(
            m_weather.damage == Weather::Damage::AnyByte ? byte ^ random.bounded(1, 0x100) : 0xFF);
        byte = byte == m_weather.neverMade ? '?' : byte;
    }
    Millis delay(m_weather.strikes() ? random.bounded(qint64(Weather::longestDelay.count()) - 16)
                                     : 0);
    if (&lane == &m_fromBoard && m_weather.longestStall > 0ms && delay > 0ms
        && random.bounded(3) == 0)
        delay = Millis(random.bounded(qint64(m_weather.longestStall.count())));
    qsizetype cut = m_weather.strikes() ? random.bounded(bytes.size()) : 0;
    if (m_weather.carriesPackets || (m_weather.keepsRequestsWhole && &lane == &m_toBoard))
        cut = 0;
    if (cut > 0)
        lane.carry(bytes.first(cut), delay);
    lane.carry(bytes.sliced(cut), delay + (cut > 0 ? 16ms : 0ms));
}

} // namespace relaydeck::test
