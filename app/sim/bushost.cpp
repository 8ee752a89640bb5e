#include "app/sim/bushost.h"

#include "app/link/cantransport.h"

namespace relaydeck {

Result<std::unique_ptr<BusHost>> BusHost::create(Clock &clock, Simulator &simulator,
                                                 const QString &port)
{
    const Result<CanTransport::DeviceFactory> device = CanTransport::factoryFor(clock, port, false);
    if (!device)
        return device.error();
    return std::make_unique<BusHost>(simulator,
                                     std::make_unique<CanTransport>(clock, port, *device));
}

BusHost::BusHost(Simulator &simulator, std::unique_ptr<Transport> bus) : m_bus(std::move(bus))
{
    connect(m_bus.get(), &Transport::received, &simulator, &Simulator::receive);
    connect(m_bus.get(), &Transport::opened, this, [this, &simulator] {
        connect(&simulator, &Simulator::sent, m_bus.get(), &Transport::write);
    });
}

} // namespace relaydeck
