#pragma once

#include "app/core/result.h"

namespace relaydeck {

struct DecodedText {
    QString text{};
    /// Counts the bad bytes and gives the line of the first. Empty if there were none.
    QString warning{};
};

/// Decodes text as people save it: UTF-8, UTF-16 or UTF-32 with a byte-order mark, UTF-8 or UTF-16
/// without, or Windows-1252, which includes Latin-1. A bad byte spoils only its own character.
/// Every kind of line end becomes a line feed.
Result<DecodedText> decodeText(const QByteArray &bytes);

/// Reads a user's file; "-" is standard input. Stops reading past the limit.
Result<QByteArray> readFile(const QString &path, qint64 limitInBytes);
/// Reads and decodes a file. The error and the warning name the file.
Result<DecodedText> readTextFile(const QString &path, qint64 limitInBytes);

} // namespace relaydeck
