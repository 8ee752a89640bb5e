#pragma once

#include <QString>

namespace relaydeck {

/// Why a QLockFile at this path cannot be taken, and what to do about it. Empty if it can.
QString explainLockFile(const QString &path);

} // namespace relaydeck
