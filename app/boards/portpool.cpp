#include "app/boards/portpool.h"

#include "app/boards/portnames.h"
#include "app/link/cantransport.h"
#include "app/link/hidtransport.h"
#include "app/link/serialtransport.h"
#include "app/link/tcptransport.h"
#include "app/sim/simulatedtransport.h"

#include <QFileInfo>

namespace relaydeck {
namespace {

/// For virtual switches: always open, and it leads nowhere.
class NoTransport final : public Transport
{
public:
    void open() override { emit opened(); }
    void write(const QByteArray & /*bytes*/) override {}
};

Link::TransportFactory canTransportFor(Clock &clock, const QString &port,
                                       const CanTransport::DeviceFactory &device)
{
    return [&clock, port, device] { return std::make_unique<CanTransport>(clock, port, device); };
}

} // namespace

Result<Link::TransportFactory> PortPool::transportFor(const QString &port, Medium medium,
                                                      const Line &line, int baud) const
{
    Clock &clock = m_clock;
    if (const Outcome checked = checkPort(port, medium); !checked)
        return checked.error();
    if (medium == Medium::None)
        return Link::TransportFactory([] { return std::make_unique<NoTransport>(); });
    if (line.simulator || m_wire) {
        const Link::TransportFactory wire = [make = m_wire, port,
                                             simulator = line.simulator.get()] {
            return make ? make(port, simulator) : std::make_unique<SimulatedTransport>(*simulator);
        };
        return medium == Medium::Can
                   ? canTransportFor(clock, port,
                                     CanTransport::slcanOver(clock, wire, line.listenOnly))
                   : wire;
    }
    if (medium == Medium::Can) {
        const Result<CanTransport::DeviceFactory> device =
            CanTransport::factoryFor(clock, port, line.listenOnly);
        return device ? Result(canTransportFor(clock, port, *device)) : device.error();
    }
    if (medium == Medium::Hid)
        return HidTransport::factoryFor(clock, port);
    if (!NetworkPort::hasNetworkScheme(port))
        return Link::TransportFactory(
            [port, baud] { return std::make_unique<SerialTransport>(port, baud); });
    const Result<NetworkPort> remote = NetworkPort::parse(port);
    if (!remote)
        return remote.error();
    return Link::TransportFactory(
        [&clock, remote, baud] { return std::make_unique<TcpTransport>(clock, *remote, baud); });
}

void PortPool::withdraw(const Line &line)
{
    std::erase_if(
        m_lines, [&line](const std::weak_ptr<Line> &entry) { return entry.lock().get() == &line; });
}

void PortPool::refreshKeys()
{
    std::erase_if(m_lines, std::mem_fn(&std::weak_ptr<Line>::expired));
    for (const std::weak_ptr<Line> &entry : m_lines)
        entry.lock()->key = lineKeyOf(entry.lock()->link->port());
}

Outcome PortPool::checkSharing(const QString &port, const Line &line) const
{
    for (const std::weak_ptr<Line> &entry : m_lines) {
        const std::shared_ptr<Line> other = entry.lock();
        if (!other || !other->isSamePortAs(line) || !other->link->isStarted())
            continue;
        if (Outcome fits = relaydeck::checkSharing(port, line.protocol, line.listenOnly,
                                                   other->protocol, other->listenOnly);
            !fits)
            return fits;
    }
    return Done();
}

Result<std::shared_ptr<Line>> PortPool::lineTo(const QString &port, const BoardType &type,
                                               const OptionValues &options)
{
    const bool listenOnly = isListener(options);
    const auto line = std::make_shared<Line>(
        Line{.protocol = type.protocol, .listenOnly = listenOnly, .key = lineKeyOf(port)});
    if (const Outcome fits = checkSharing(port, *line); !fits)
        return fits.error();
    for (const std::weak_ptr<Line> &entry : m_lines) {
        const std::shared_ptr<Line> known = entry.lock();
        if (known && known->isSamePortAs(*line) && known->protocol == type.protocol
            && known->listenOnly == listenOnly)
            return known;
    }
    if (port == simulatedPort && type.isWired()) {
        line->simulator = std::make_shared<Simulator>(m_clock, type.medium);
        line->simulator->addBoard(type.makeFirmware(options));
    }
    const Result<Link::TransportFactory> transport =
        transportFor(port, type.medium, *line, static_cast<int>(options.value(baudKey)));
    if (!transport)
        return transport.error();
    line->link = std::make_unique<Link>(m_clock, port, *transport, type.makeFramer());
    if (listenOnly)
        line->link->mute();
    connect(line->link.get(), &Link::traffic, this,
            [this, port, &type](Direction direction, const Chunk &chunk) {
                emit traffic({m_clock.wallTime(), port, &type, direction, chunk});
            });
    if (!line->simulator && type.isWired())
        line->link->setOpenCheck([this, port, own = line.get()] {
            own->key = lineKeyOf(port);
            const Outcome fits = checkSharing(port, *own);
            return fits ? m_openCheck(port) : Error::unreachable(fits.error().message);
        });
    connect(line->link.get(), &QObject::destroyed, this, [this, port] { emit closed(port); });
    m_lines.push_back(line);
    return line;
}

} // namespace relaydeck
