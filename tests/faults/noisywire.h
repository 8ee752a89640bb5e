#pragma once

#include "app/link/transport.h"
#include "app/sim/simulator.h"

#include <QRandomGenerator>

#include <deque>

namespace relaydeck::test {

/// The state of a bad line. It outlives each connection, and decides what happens to the bytes.
struct Weather {
    /// What noise does to a byte that it hits.
    enum class Damage {
        None,
        AnyByte,
        /// For CAN, whose CRC lets no altered frame through: the adapter's line becomes unreadable.
        Unreadable,
    };
    static constexpr Millis longestDelay = 400ms;

    QRandomGenerator random;
    Damage damage = Damage::AnyByte;
    /// How many frames in a hundred meet with each of the faults.
    int percent = 0;
    bool echoes = false;
    /// USB splits and echoes nothing.
    bool carriesPackets = false;
    /// Now and then a reply takes up to this long, which may be several timeouts.
    Millis longestStall = 0ms;
    /// In Modbus TCP, half a request would spoil the simulated board's next.
    bool keepsRequestsWhole = false;
    /// A byte that noise is kept from making.
    std::optional<char> neverMade{};
    /// Sees each request before the line does, and may change it.
    std::function<QByteArray(const QByteArray &)> tap{};

    bool strikes() { return random.bounded(100) < percent; }
};

/// A line to a Simulator that drops, corrupts, splits, delays and echoes. Like a real one, it keeps
/// the order of bytes.
class NoisyWire final : public Transport
{
    Q_OBJECT

public:
    NoisyWire(Clock &clock, Simulator &simulator, Weather &weather);

    void open() override;
    void write(const QByteArray &bytes) override;

private:
    class Lane
    {
    public:
        Lane(Clock &clock, std::function<void(const QByteArray &)> destination);
        void carry(const QByteArray &bytes, Millis delay);

    private:
        void deliver();

        Clock &m_clock;
        std::function<void(const QByteArray &)> m_destination;
        std::deque<std::pair<Instant, QByteArray>> m_inFlight;
        Timer m_timer{m_clock, [this] { deliver(); }};
    };

    void mistreat(QByteArray bytes, Lane &lane);

    Simulator &m_simulator;
    Weather &m_weather;
    Lane m_toBoard;
    Lane m_fromBoard;
};

} // namespace relaydeck::test
