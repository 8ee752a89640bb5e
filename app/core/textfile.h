#pragma once

#include "app/core/result.h"

namespace relaydeck {

/// Takes UTF-8, or what a byte order mark names. Every kind of line end becomes a line feed.
Result<QString> decodeText(const QByteArray &bytes);

/// Reads a user's file; "-" is standard input. Stops reading past the limit.
Result<QByteArray> readFile(const QString &path, qint64 limitInBytes);
/// Reads and decodes a file. The error names the file.
Result<QString> readTextFile(const QString &path, qint64 limitInBytes);

} // namespace relaydeck
