#pragma once

#include "app/device/line.h"
#include "app/device/traffic.h"

namespace relaydeck {

class Clock;

/// The same for every name of one port.
QString identityOf(const QString &port);
/// Without stray spaces, and with `sim` in its one spelling.
QString tidyPort(const QString &port);

/// Hands out the line to a port, and the same one to all who share that port.
class PortPool : public QObject
{
    Q_OBJECT
public:
    explicit PortPool(Clock &clock);

    /// Opens nothing yet. Refuses a second protocol on one port, since the bytes of one can be
    /// commands in another.
    Result<std::shared_ptr<Line>> lineTo(const QString &port, const BoardType &type,
                                         const SettingValues &options);

    /// Is asked before any real port is opened.
    void setGate(std::function<Outcome(const QString &port)> gate) { m_gate = std::move(gate); }

    using WireFactory = std::function<std::unique_ptr<Transport>(Simulator &)>;
    /// Replaces the perfect wire to simulated boards.
    void setSimulatedWire(WireFactory wire) { m_simulatedWire = std::move(wire); }

signals:
    void closed(const QString &port);
    /// All that passes on any line, once.
    void traffic(const relaydeck::Traffic &traffic);

private:
    Result<Link::TransportFactory> transportFor(const QString &port, Medium medium,
                                                const Line &line, int baud) const;

    Clock &m_clock;
    WireFactory m_simulatedWire;
    std::function<Outcome(const QString &)> m_gate = [](const QString &) { return Done(); };
    std::vector<std::weak_ptr<Line>> m_lines;
};

} // namespace relaydeck
