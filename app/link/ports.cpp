#include "app/link/ports.h"

#include "app/link/hidports.h"
#include "app/platform/portaccess.h"
#include "protocols/common/basics.h"

#include <QDir>
#include <QSerialPortInfo>

namespace relaydeck {
namespace {

QString linkTo(const QString &device, const QString &folder)
{
    for (const QFileInfo &link : QDir(folder).entryInfoList(QDir::Files | QDir::System)) {
        if (link.canonicalFilePath() == device)
            return link.absoluteFilePath();
    }
    return {};
}

} // namespace

QString UsbId::toText() const
{
    return u"%1:%2"_s.arg(vendor, 4, 16, QChar(u'0')).arg(product, 4, 16, QChar(u'0'));
}

QList<PortInfo> listSerialPorts()
{
    QList<PortInfo> ports;
    for (const QSerialPortInfo &info : QSerialPortInfo::availablePorts()) {
        PortInfo port{.path = info.systemLocation(), .description = info.description()};
        if (info.hasVendorIdentifier() && info.hasProductIdentifier())
            port.usbId = UsbId{info.vendorIdentifier(), info.productIdentifier()};
        ports.append(port);
    }
    addStablePaths(ports, u"/dev/serial"_s);
    return ports;
}

QList<PortInfo> listPorts()
{
    QList<PortInfo> ports = listSerialPorts();
    for (const QString &interface : canInterfaces()) {
        const QString name = u"socketcan:"_s + interface;
        ports.append({.path = name,
                      .stablePath = name,
                      .description = Text::tr("CAN interface"),
                      .medium = Medium::Can});
    }
    return ports + hidPortsOf(listHidBoards(HidSystem::real()));
}

QList<PortInfo> inspectPorts()
{
    QList<PortInfo> ports = listPorts();
    for (PortInfo &port : ports) {
        if (port.medium == Medium::Serial)
            port.obstacle = obstacleToOpening(port.path);
    }
    return ports;
}

bool isAmbiguous(const QString &path, const QList<PortInfo> &ports)
{
    const QString device = QFileInfo(path).canonicalFilePath();
    return path.contains(u"/by-id/")
           && std::any_of(ports.begin(), ports.end(), [&](const PortInfo &port) {
                  return port.path == device && port.stablePath.contains(u"/by-path/");
              });
}

void addStablePaths(QList<PortInfo> &ports, const QString &linkFolder)
{
    const auto byId = [&](const PortInfo &port) {
        return linkTo(port.path, linkFolder + u"/by-id"_s);
    };
    for (PortInfo &port : ports) {
        const bool contested =
            std::any_of(ports.cbegin(), ports.cend(), [&](const PortInfo &other) {
                return other.usbId == port.usbId && byId(other).isEmpty();
            });
        port.socketPath = linkTo(port.path, linkFolder + u"/by-path"_s);
        port.stablePath = contested ? port.socketPath : byId(port);
        if (port.stablePath.isEmpty())
            port.stablePath = port.path;
    }
}

} // namespace relaydeck
