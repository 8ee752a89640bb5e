#pragma once

#include "app/link/link.h"
#include "app/sim/simulator.h"

namespace relaydeck {

/// Puts a Simulator on one of Qt's CAN buses. Once it has joined, it comes back when the bus does.
class BusHost : public QObject
{
    Q_OBJECT

public:
    static Result<std::unique_ptr<BusHost>> create(Clock &clock, Simulator &simulator,
                                                   const QString &port);
    BusHost(Clock &clock, Simulator &simulator,
            std::function<std::unique_ptr<Transport>()> makeBus);

signals:
    void joined();
    /// It could not join in the first place.
    void failed(const relaydeck::Error &error);

private:
    void join();

    Simulator &m_simulator;
    std::function<std::unique_ptr<Transport>()> m_makeBus;
    std::unique_ptr<Transport> m_bus;
    bool m_hasJoined = false;
    Timer m_joinTimer;
};

} // namespace relaydeck
