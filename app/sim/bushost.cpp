#include "app/sim/bushost.h"

#include "app/link/cantransport.h"

namespace relaydeck {

Result<std::unique_ptr<BusHost>> BusHost::create(Clock &clock, Simulator &simulator,
                                                 const QString &port,
                                                 std::unique_ptr<Framer> framer)
{
    const Result<CanTransport::DeviceFactory> device = CanTransport::factoryFor(clock, port, false);
    if (!device)
        return device.error();
    const auto makeBus = [&clock, port, device] {
        return std::make_unique<CanTransport>(clock, port, *device);
    };
    return std::make_unique<BusHost>(
        simulator, std::make_unique<Link>(clock, port, makeBus, std::move(framer)));
}

BusHost::BusHost(Simulator &simulator, std::unique_ptr<Link> link) : m_link(std::move(link))
{
    connect(m_link.get(), &Link::frameReceived, &simulator, &Simulator::receive);
    connect(&simulator, &Simulator::sent, this, [this](const QByteArray &packet) {
        if (m_link->isOpen())
            m_link->post({.request = packet}, Priority::Write, this);
    });
    connect(m_link.get(), &Link::opened, this, [this] {
        if (!std::exchange(m_hasJoined, true))
            emit joined();
    });
    connect(m_link.get(), &Link::lost, this, [this](const Error &error) {
        if (!m_hasJoined)
            emit failed(error);
    });
    m_link->start();
}

} // namespace relaydeck
