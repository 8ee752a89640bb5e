#pragma once

#include "app/core/result.h"

namespace relaydeck {

constexpr qint64 megabyte = 1'000'000;

/// Reads `500 MB`, `2GB` or `1,5 GiB` into bytes, rounded to whole megabytes. The unit is required.
Result<qint64> parseFileSize(const QString &text);
/// "500 MB" or "2 GB", rounded up to whole megabytes.
QString formatFileSize(qint64 bytes);

} // namespace relaydeck
