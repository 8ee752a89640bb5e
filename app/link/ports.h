#pragma once

#include <QList>
#include <QString>

#include <optional>

namespace relaydeck {

enum class Medium { Serial, Can, Hid };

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
    Medium medium = Medium::Serial;
    /// Names whatever is in its USB socket. Empty if there is no such name.
    QString socketPath{};
    /// Why it could not be opened now, with the cure. Only `inspectPorts()` fills it in.
    QString obstacle{};

    bool operator==(const PortInfo &) const = default;
};

QList<PortInfo> listSerialPorts();
/// The serial ports, CAN interfaces and HID relay boards of this computer. Opens only the last, to
/// read their names.
QList<PortInfo> listPorts();
/// The same, with what stands in the way of each. It looks through all processes, so it is slow.
QList<PortInfo> inspectPorts();

/// Whether this by-id link could name either of two identical adapters.
bool isAmbiguous(const QString &path, const QList<PortInfo> &ports);

/// Fills in `stablePath` from the by-id and by-path links in the given folder. Identical adapters
/// without a serial number fight over one by-id link, so those are named by their socket.
void addStablePaths(QList<PortInfo> &ports, const QString &linkFolder);

} // namespace relaydeck
