#include "app/cli/output.h"

#include "app/platform/console.h"

namespace relaydeck {

void Output::setMode(Mode mode)
{
    m_mode = mode;
    if (mode == Mode::Held)
        return;
    for (const auto &[line, isRemark] : std::exchange(m_held, {})) {
        if (isRemark)
            printRemark(line);
        else
            printLine(line);
    }
    if (mode == Mode::Log && !m_lines) {
        m_lines.emplace(LogWriter::Stream::Output);
        m_remarks.emplace(LogWriter::Stream::Errors);
    } else if (mode == Mode::Direct && m_lines && m_lines->lostLines() > 0) {
        m_remarks->print(
            remarkText(Text::tr("Lines of the log that could not be written, in all: %1.")
                           .arg(m_lines->lostLines())));
    }
}

bool Output::print(const QString &line)
{
    if (m_mode == Mode::Direct)
        return printLine(line);
    if (m_mode == Mode::Held)
        m_held.append({line, false});
    else
        m_lines->print(line);
    return true;
}

void Output::remark(const QString &line)
{
    if (line.isEmpty() || (std::exchange(m_lastRemark, line) == line && m_mode != Mode::Log))
        return;
    if (m_mode == Mode::Direct)
        printRemark(line);
    else if (m_mode == Mode::Held)
        m_held.append({line, true});
    else
        m_remarks->print(remarkText(line));
}

} // namespace relaydeck
