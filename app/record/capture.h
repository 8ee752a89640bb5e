#pragma once

// Traffic as a text file. CAN frames are lines of candump's log format; docs/files.md has the rest.

#include "app/device/traffic.h"

#include <QFile>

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

class CaptureWriter
{
public:
    Outcome open(const QString &path);
    /// Fails when the disk is full, or the file has grown as large as can be read back.
    Outcome write(const Traffic &traffic);
    Outcome flush();

private:
    Error writeError() const;

    QFile m_file;
    bool m_hasHeader = false;
};

} // namespace relaydeck
