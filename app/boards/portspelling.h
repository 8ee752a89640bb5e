#pragma once

#include "app/device/device.h"

namespace relaydeck {

/// If another board reaches the same host and TCP port under another name, gives that board's port,
/// so that both share one line. Else gives `port`.
Future<QString> knownSpellingOf(const QString &port, const QList<Device *> &devices,
                                const QString &ownBoard = {});

} // namespace relaydeck
