#pragma once

// A HID relay board's port is `hid:NAME`, `hid:SOCKET` as in `hid:usb-0000:00:14.0-2`, or its
// /dev/hidraw node.

#include "app/link/ports.h"
#include "app/platform/hid.h"

namespace relaydeck {

/// A HID relay board that is plugged in.
struct HidBoard {
    HidNode node{};
    /// The name stored on the board. Empty if it could not be read.
    QString name{};
    /// Why the name could not be read.
    QString obstacle{};
};

bool isHidPort(const QString &port);
/// Whether the port is given by the board's name, not by its USB socket or its device node.
bool isHidName(const QString &port);
QString hidPortNamed(const QString &name);
Outcome checkHidPort(const QString &port);
Error notARelayBoard(const QString &port, const QString &product);

// These read the boards' names, so they block. They open no other device with the same USB id.
QList<HidBoard> listHidBoards(const HidSystem &system);
Result<HidNode> findHidBoard(const HidSystem &system, const QString &port);

QList<PortInfo> hidPortsOf(const QList<HidBoard> &boards);

} // namespace relaydeck
