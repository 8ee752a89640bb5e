#pragma once

// Traffic as a text file. CAN frames are lines of candump's log format; docs/files.md has the rest.

#include "app/device/traffic.h"

namespace relaydeck {

constexpr int captureVersion = 1;
constexpr qint64 captureSizeLimit = qint64(64) * 1024 * 1024;

struct Capture {
    QList<Traffic> frames{};
    qsizetype skippedLines = 0;
    /// Counts the skipped lines, and says what is wrong with the first. Empty if there are none.
    QString warning{};
};

/// Skips the lines that it cannot read, and fails only if those are all. Errors name the line.
Result<Capture> parseCapture(const QString &text);
/// A format of another tool is named, with how to convert it.
Result<Capture> readCapture(const QString &path);

/// Without a line end.
QString captureLineOf(const Traffic &traffic);
/// The line that goes before the first serial frame.
QString captureHeaderLine();

} // namespace relaydeck
