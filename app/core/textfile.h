#pragma once

#include "app/core/result.h"

namespace relaydeck {

/// Decodes text as people save it: UTF-8, UTF-16 or UTF-32 with a byte-order mark, UTF-8 or UTF-16
/// without, or else Latin-1. Every kind of line end becomes a line feed.
Result<QString> decodeText(const QByteArray &bytes);

/// Reads and decodes a user's file; "-" is standard input. Stops reading past the limit.
Result<QString> readTextFile(const QString &path, qint64 limitInBytes);

/// Writes a file so that readers see the old contents or the new, never a part. Makes its folder.
Outcome replaceFile(const QString &path, const QByteArray &contents);

} // namespace relaydeck
