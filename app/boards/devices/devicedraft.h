#pragma once

#include "app/boards/devices/devicefile.h"

namespace relaydeck {

/// The text of a Modbus device file for a board as it is set up: its file or its typed gauges,
/// with these points after its own. It passes `parseDeviceFile()`.
Result<QString> draftDeviceFile(const QString &name, const BoardConfig &board,
                                const QList<modbus::Point> &added);

} // namespace relaydeck
