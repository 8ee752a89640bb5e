#pragma once

#include "app/platform/logwriter.h"

#include <QList>

#include <optional>

namespace relaydeck {

/// Where the command line prints. A program that hosts a station must never wait for its reader.
class Output
{
public:
    enum class Mode {
        Direct,
        Held, ///< kept until the mode changes, for the host of a short command
        Log,  ///< written by threads, which drop lines rather than block
    };

    ~Output() { setMode(Mode::Direct); }
    void setMode(Mode mode);

    /// False if standard output has failed.
    bool print(const QString &line);
    /// Prints to standard error. Skips an empty line and, except in Log mode, a repeat of the last.
    void remark(const QString &line);

private:
    Mode m_mode = Mode::Direct;
    /// The held lines, each with whether it goes to standard error.
    QList<std::pair<QString, bool>> m_held;
    QString m_lastRemark;
    std::optional<LogWriter> m_lines;
    std::optional<LogWriter> m_remarks;
};

} // namespace relaydeck
