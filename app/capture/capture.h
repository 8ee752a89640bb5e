#pragma once

// Traffic as a text file. CAN frames are lines of candump's log format; docs/files.md has the rest.

#include "app/capture/traffic.h"

#include <QFile>

namespace relaydeck {

constexpr int captureVersion = 1;
constexpr qint64 captureSizeLimit = qint64(64) * 1024 * 1024;

/// Errors name the line.
Result<QList<Traffic>> parseCapture(const QString &text);
Result<QList<Traffic>> readCapture(const QString &path);

class CaptureWriter
{
public:
    Outcome open(const QString &path);
    /// Fails when the disk is full, or the file has grown as large as can be read back.
    Outcome write(const Traffic &traffic);
    void flush() { m_file.flush(); }

private:
    QFile m_file;
    bool m_hasHeader = false;
};

} // namespace relaydeck
