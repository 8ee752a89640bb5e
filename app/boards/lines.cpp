#include "app/boards/lines.h"

#include "app/link/serialtransport.h"
#include "app/link/tcptransport.h"
#include "app/sim/simulatedtransport.h"

#include <QFileInfo>

namespace relaydeck {
namespace {

bool isSamePort(const QString &one, const QString &other)
{
    const QString device = QFileInfo(one).canonicalFilePath();
    return one == other || (!device.isEmpty() && device == QFileInfo(other).canonicalFilePath());
}

Result<Link::TransportFactory> transportFor(Clock &clock, const QString &port, int baud)
{
    if (port.isEmpty())
        return Error::badInput(Text::tr("Name the board's port, such as /dev/ttyACM0."));
    if (!port.startsWith(u"tcp:", Qt::CaseInsensitive))
        return Link::TransportFactory(
            [port, baud] { return std::make_unique<SerialTransport>(port, baud); });
    const Result<TcpTransport::Endpoint> endpoint = TcpTransport::parse(port.section(u':', 1));
    if (!endpoint)
        return endpoint.error();
    return Link::TransportFactory(
        [&clock, endpoint] { return std::make_unique<TcpTransport>(clock, *endpoint); });
}

} // namespace

QString tidyPort(const QString &port)
{
    return port.trimmed().compare(simulatedPort, Qt::CaseInsensitive) == 0 ? simulatedPort
                                                                           : port.trimmed();
}

Result<std::shared_ptr<Line>> Lines::lineTo(const QString &port, const BoardType &type,
                                            const SettingValues &options)
{
    auto line = std::make_shared<Line>();
    line->protocol = type.protocol;
    if (port == simulatedPort) {
        line->simulator = std::make_shared<Simulator>(m_clock);
        line->simulator->addBoard(type.makeFirmware(options));
        line->link = std::make_unique<Link>(
            m_clock, port,
            [simulator = line->simulator.get()] {
                return std::make_unique<SimulatedTransport>(*simulator);
            },
            type.makeFramer());
        return line;
    }

    std::erase_if(m_lines, std::mem_fn(&std::weak_ptr<Line>::expired));
    for (const std::weak_ptr<Line> &entry : m_lines) {
        const std::shared_ptr<Line> known = entry.lock();
        if (!isSamePort(known->link->port(), port))
            continue;
        if (known->protocol == type.protocol)
            return known;
        return Error::badInput(
            Text::tr("%1 already speaks the %2 protocol, and two protocols on one port could "
                     "switch each other's relays: use another port.")
                .arg(port, known->protocol));
    }
    const Result<Link::TransportFactory> transport =
        transportFor(m_clock, port, static_cast<int>(options.value(baudKey)));
    if (!transport)
        return transport.error();
    line->link = std::make_unique<Link>(m_clock, port, *transport, type.makeFramer());
    m_lines.push_back(line);
    return line;
}

} // namespace relaydeck
