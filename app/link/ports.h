#pragma once

#include <QList>
#include <QString>

#include <optional>

namespace relaydeck {

struct UsbId {
    quint16 vendor = 0;
    quint16 product = 0;

    /// "10cf:8090"
    QString toText() const;
    bool operator==(const UsbId &) const = default;
};

struct PortInfo {
    QString path{};
    /// A link that keeps naming this port after a replug or a reboot; else the same as `path`.
    QString stablePath{};
    QString description{};
    std::optional<UsbId> usbId{};
    bool isCan = false;
    /// Why it could not be opened now, with the cure. Only `inspectPorts()` fills it in.
    QString obstacle{};

    bool operator==(const PortInfo &) const = default;
};

/// The serial ports and the CAN interfaces of this computer. Opens none of them.
QList<PortInfo> listPorts();
/// The same, with what stands in the way of each. It looks through all processes, so it is slow.
QList<PortInfo> inspectPorts();

/// The stable path of a listed port, with any `slcan:` kept; anything else as it is.
QString stablePortFor(const QString &port, const QList<PortInfo> &ports);
/// Whether this by-id link could name either of two identical adapters.
bool isAmbiguous(const QString &path, const QList<PortInfo> &ports);

/// Fills in `stablePath` from the by-id and by-path links in the given folder. Identical adapters
/// without a serial number fight over one by-id link, so those are named by their socket.
void addStablePaths(QList<PortInfo> &ports, const QString &linkFolder);

} // namespace relaydeck
