#pragma once

// What the system knows about a serial device and who may use it. POSIX, with Linux's /proc.

#include "app/core/result.h"

namespace relaydeck {

/// Follows links to the character device itself, or says why there is none.
Result<QString> resolveSerialDevice(const QString &path);

/// Qt reports a busy and a forbidden port alike. This names the process that holds the device,
/// or the group that the user lacks.
Error explainRefusal(const QString &path, const QString &device);

/// Takes the advisory lock that programs without lock files use, such as picocom and pySerial.
bool claimDescriptor(int descriptor);

} // namespace relaydeck
