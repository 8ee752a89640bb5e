#pragma once

#include <QProcess>

namespace relaydeck {

/// Asks logind not to suspend the computer, for as long as it lives. Without logind it does
/// nothing.
class SleepInhibitor
{
public:
    explicit SleepInhibitor(const QString &reason);
    ~SleepInhibitor();
    Q_DISABLE_COPY_MOVE(SleepInhibitor)

private:
    /// Deletes itself when it has ended, since QProcess's destructor would wait for that.
    QProcess *m_process;
};

} // namespace relaydeck
