#pragma once

// Traffic as a text file. CAN frames are lines of candump's log format; docs/files.md has the rest.

#include "app/device/traffic.h"

namespace relaydeck {

constexpr int captureVersion = 1;
constexpr qint64 captureSizeLimit = qint64(64) * 1024 * 1024;

struct Capture {
    QList<Traffic> frames{};
    qsizetype skippedLines = 0;
    /// A message with the number of skipped lines and the first one's error. Empty if none.
    QString warning{};
};

/// Skips unreadable lines, and fails only if no frame is left. Errors name the line.
Result<Capture> parseCapture(const QString &text);
/// For a file in another tool's format, the error names the format and how to convert it.
Result<Capture> readCapture(const QString &path);

/// Without a line end.
QString captureLineOf(const Traffic &traffic);
/// The line that goes before the first serial frame.
QString captureHeaderLine();

} // namespace relaydeck
