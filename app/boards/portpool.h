#pragma once

#include "app/device/line.h"
#include "app/device/traffic.h"

namespace relaydeck {

class Clock;

/// Hands out the line to a port, and the same one to all who share that port.
class PortPool : public QObject
{
    Q_OBJECT
public:
    explicit PortPool(Clock &clock) : m_clock(clock) {}

    /// Opens nothing yet. Refuses a port that is in use with another protocol or role.
    Result<std::shared_ptr<Line>> lineTo(const QString &port, const BoardType &type,
                                         const OptionValues &options);

    /// The line is handed out no more, so that its port closes when its users have left it.
    void withdraw(const Line &line);

    /// Recomputes each line's key, since a port's symlink may have appeared or changed. Call it
    /// before `lineTo()`.
    void refreshKeys();
    /// Sets a callback that runs before any real port is opened. Its error prevents the opening.
    void setOpenCheck(std::function<Outcome(const QString &port)> gate)
    {
        m_openCheck = std::move(gate);
    }

    /// The simulator is null for a port other than `sim`.
    using WireFactory = std::function<std::unique_ptr<Transport>(const QString &port, Simulator *)>;
    /// For tests: replaces the transport of every line that is made from now on.
    void setTransportFactory(WireFactory wire) { m_wire = std::move(wire); }

signals:
    void closed(const QString &port);
    /// Everything sent or received on any line, once even if boards share the line.
    void traffic(const relaydeck::Traffic &traffic);

private:
    Result<Link::TransportFactory> transportFor(const QString &port, Medium medium,
                                                const Line &line, int baud) const;

    /// Checks the line's protocol and role against the started lines on the same port.
    Outcome checkSharing(const QString &port, const Line &line) const;

    Clock &m_clock;
    WireFactory m_wire;
    std::function<Outcome(const QString &)> m_openCheck = [](const QString &) { return Done(); };
    std::vector<std::weak_ptr<Line>> m_lines;
};

} // namespace relaydeck
