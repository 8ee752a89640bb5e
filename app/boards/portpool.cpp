#include "app/boards/portpool.h"

#include "app/link/cantransport.h"
#include "app/link/serialtransport.h"
#include "app/link/tcptransport.h"
#include "app/sim/simulatedtransport.h"

#include <QFileInfo>

namespace relaydeck {
namespace {

Link::TransportFactory canTransportFor(Clock &clock, const QString &port,
                                       const CanTransport::DeviceFactory &device)
{
    return [&clock, port, device] { return std::make_unique<CanTransport>(clock, port, device); };
}

} // namespace

PortPool::PortPool(Clock &clock)
    : m_clock(clock), m_simulatedWire([](Simulator &simulator) {
          return std::make_unique<SimulatedTransport>(simulator);
      })
{
}

Result<Link::TransportFactory> PortPool::transportFor(const QString &port, Medium medium,
                                                      const Line &line, int baud) const
{
    Clock &clock = m_clock;
    if (port.isEmpty())
        return Error::badInput(
            Text::tr("Name the board's port, such as %1.")
                .arg(medium == Medium::Can ? u"socketcan:can0" : u"/dev/ttyACM0"));
    if (line.simulator) {
        const Link::TransportFactory wire =
            [make = m_simulatedWire, simulator = line.simulator.get()] { return make(*simulator); };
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
    if (!NetworkPort::isMeantBy(port))
        return Link::TransportFactory(
            [port, baud] { return std::make_unique<SerialTransport>(port, baud); });
    const Result<NetworkPort> remote = NetworkPort::parse(port);
    if (!remote)
        return remote.error();
    return Link::TransportFactory(
        [&clock, remote, baud] { return std::make_unique<TcpTransport>(clock, *remote, baud); });
}

QString identityOf(const QString &port)
{
    const QString path =
        port.startsWith(u"slcan:", Qt::CaseInsensitive) ? port.section(u':', 1) : port;
    const QString device = QFileInfo(path).canonicalFilePath();
    return device.isEmpty() ? NetworkPort::keyOf(path) : device;
}

QString tidyPort(const QString &port)
{
    return port.trimmed().compare(simulatedPort, Qt::CaseInsensitive) == 0 ? simulatedPort
                                                                           : port.trimmed();
}

Result<std::shared_ptr<Line>> PortPool::lineTo(const QString &port, const BoardType &type,
                                               const SettingValues &options)
{
    const bool listenOnly = options.value(roleKey) == static_cast<qint64>(BusRole::Listener);
    std::erase_if(m_lines, std::mem_fn(&std::weak_ptr<Line>::expired));
    for (const std::weak_ptr<Line> &entry : m_lines) {
        const std::shared_ptr<Line> known = entry.lock();
        if (known->simulator || identityOf(known->link->port()) != identityOf(port))
            continue;
        if (known->protocol != type.protocol) {
            return Error::badInput(
                Text::tr("%1 already speaks the %2 protocol, and two protocols on one port could "
                         "switch each other's relays: use another port.")
                    .arg(port, known->protocol));
        }
        if (known->listenOnly != listenOnly)
            return Error::badInput(Text::tr("%1 is already in use in the other role: be master of "
                                            "all its boards, or listen to all.")
                                       .arg(port));
        return known;
    }

    const auto line = std::make_shared<Line>(Line{type.protocol, listenOnly});
    if (port == simulatedPort) {
        line->simulator = std::make_shared<Simulator>(m_clock, type.medium == Medium::Can);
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
    if (!line->simulator)
        line->link->setGate([this, port] { return m_gate(port); });
    connect(line->link.get(), &QObject::destroyed, this, [this, port] { emit closed(port); });
    m_lines.push_back(line);
    return line;
}

} // namespace relaydeck
