#pragma once

#include "app/link/transport.h"
#include "app/sim/simulator.h"

namespace relaydeck {

/// Connects a Link to a Simulator in the same process.
class SimulatedTransport final : public Transport
{
    Q_OBJECT

public:
    explicit SimulatedTransport(Simulator &simulator) : m_simulator(simulator) {}

    void open() override;
    void write(const QByteArray &bytes) override { m_simulator.receive(bytes); }

    void setBaud(int baud) override { m_simulator.setLineSpeed(baud); }

private:
    Simulator &m_simulator;
};

} // namespace relaydeck
