#include "app/sim/bushost.h"

#include "app/link/cantransport.h"

namespace relaydeck {

Result<std::unique_ptr<BusHost>> BusHost::create(Clock &clock, Simulator &simulator,
                                                 const QString &port)
{
    const Result<CanTransport::DeviceFactory> device = CanTransport::factoryFor(clock, port, false);
    if (!device)
        return device.error();
    return std::make_unique<BusHost>(clock, simulator, [&clock, port, device] {
        return std::make_unique<CanTransport>(clock, port, *device);
    });
}

BusHost::BusHost(Clock &clock, Simulator &simulator,
                 std::function<std::unique_ptr<Transport>()> makeBus)
    : m_simulator(simulator), m_makeBus(std::move(makeBus)), m_joinTimer(clock, [this] { join(); })
{
    m_joinTimer.start(0ms);
}

void BusHost::join()
{
    m_bus = m_makeBus();
    connect(m_bus.get(), &Transport::received, &m_simulator, &Simulator::receive);
    connect(m_bus.get(), &Transport::opened, this, [this] {
        connect(&m_simulator, &Simulator::sent, m_bus.get(), &Transport::write);
        if (!std::exchange(m_hasJoined, true))
            emit joined();
    });
    connect(m_bus.get(), &Transport::failed, this, [this](const Error &error) {
        m_simulator.disconnect(m_bus.get());
        if (m_hasJoined)
            m_joinTimer.start(500ms);
        else
            emit failed(error);
    });
    m_bus->open();
}

} // namespace relaydeck
