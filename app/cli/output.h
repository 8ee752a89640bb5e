#pragma once

#include "app/platform/logwriter.h"

#include <optional>

namespace relaydeck {

/// Where the command line prints.
class Output
{
public:
    ~Output();

    /// From now on, threads print, and drop lines rather than block: a program that hosts a station
    /// must never wait for its reader.
    void startLog();

    /// False if standard output has failed.
    bool print(const QString &line);
    /// Prints to standard error. Skips an empty line and, except in a log, a repeat of the last.
    void remark(const QString &line);

private:
    QString m_lastRemark;
    std::optional<LogWriter> m_lines;
    std::optional<LogWriter> m_remarks;
};

} // namespace relaydeck
