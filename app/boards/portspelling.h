#pragma once

#include "app/device/device.h"

namespace relaydeck {

/// Two names of one host are one line, so a port takes the spelling that another board has for it.
Future<QString> knownSpellingOf(const QString &port, const QList<Device *> &devices,
                                const QString &ownBoard = {});

} // namespace relaydeck
