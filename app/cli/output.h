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
        Log,  ///< on threads, with lines lost rather than waited for
    };

    ~Output() { setMode(Mode::Direct); }
    void setMode(Mode mode);

    /// False if standard output has failed.
    bool print(const QString &line);
    /// To standard error. Nothing happens for an empty line, or for the one just before.
    void remark(const QString &line);

private:
    Mode m_mode = Mode::Direct;
    /// Each with whether it is a remark.
    QList<std::pair<QString, bool>> m_held;
    QString m_lastRemark;
    std::optional<LogWriter> m_lines;
    std::optional<LogWriter> m_remarks;
};

} // namespace relaydeck
