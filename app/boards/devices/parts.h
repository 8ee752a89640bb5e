#pragma once

// The parts of a device file that belong to one type. Each leaves its mistakes on the node.

#include "app/boards/devices/devicefile.h"
#include "app/core/jsonnode.h"

namespace relaydeck {

void readModbusPart(const JsonNode &root, DeviceFile &file);
void readSerialPart(const JsonNode &root, DeviceFile &file);

/// Complains of any other value, and then returns the lowest.
int wholeNumberAt(const JsonNode &node, int lowest, int highest, int fallback);
/// Bytes in hex, and text in single quotes.
QByteArray bytesAt(const JsonNode &node);

} // namespace relaydeck
