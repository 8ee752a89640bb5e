#pragma once

#include <QProcess>

namespace relaydeck {

/// Asks logind not to suspend the computer while this object exists. Without logind it does
/// nothing.
class SleepInhibitor
{
public:
    explicit SleepInhibitor(const QString &reason);
    ~SleepInhibitor();
    Q_DISABLE_COPY_MOVE(SleepInhibitor)

private:
    /// Deleted only after the process has ended, since QProcess's destructor would block until
    /// then.
    QProcess *m_process;
};

} // namespace relaydeck
