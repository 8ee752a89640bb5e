#pragma once

// A HID relay board's port is `hid:NAME`, `hid:SOCKET` as in `hid:usb-0000:00:14.0-2`, or its
// /dev/hidraw node.

#include "app/link/ports.h"
#include "app/platform/hid.h"

namespace relaydeck {

/// A HID relay board that is plugged in.
struct HidBoard {
    HidNode node{};
    /// Empty if it could not be read.
    QString name{};
    /// Why it could not.
    QString obstacle{};
};

bool isHidPort(const QString &port);
/// Whether it goes by the board's name, not by its socket or its node.
bool isHidName(const QString &port);
QString hidPortNamed(const QString &name);
Outcome checkHidPort(const QString &port);
Error notARelayBoard(const QString &port, const QString &product);

// These read the boards' names, so they block. They open no other device with the same USB id.
QList<HidBoard> listHidBoards(const HidSystem &system);
Result<HidNode> findHidBoard(const HidSystem &system, const QString &port);

QList<PortInfo> hidPortsOf(const QList<HidBoard> &boards);

} // namespace relaydeck
