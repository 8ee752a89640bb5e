#pragma once

#include "app/link/link.h"
#include "app/sim/simulator.h"

namespace relaydeck {

/// Puts a Simulator on one of Qt's CAN buses.
class BusHost : public QObject
{
    Q_OBJECT

public:
    static Result<std::unique_ptr<BusHost>> create(Clock &clock, Simulator &simulator,
                                                   const QString &port);
    BusHost(Simulator &simulator, std::unique_ptr<Transport> bus);

    Transport &bus() const { return *m_bus; }

private:
    std::unique_ptr<Transport> m_bus;
};

} // namespace relaydeck
