#include "app/platform/sleepinhibitor.h"

#include "protocols/common/basics.h"

namespace relaydeck {

// `cat` ends when its input closes, so the inhibitor also goes if we are killed.
SleepInhibitor::SleepInhibitor(const QString &reason)
    : m_process(new QProcess(QCoreApplication::instance()))
{
    m_process->setStandardOutputFile(QProcess::nullDevice());
    m_process->setStandardErrorFile(QProcess::nullDevice());
    m_process->start(u"systemd-inhibit"_s,
                     {u"--what=sleep"_s, u"--who=Relaydeck"_s, u"--why="_s + reason, u"cat"_s});
}

SleepInhibitor::~SleepInhibitor()
{
    m_process->closeWriteChannel();
    QObject::connect(m_process, &QProcess::finished, m_process, &QObject::deleteLater);
    QObject::connect(m_process, &QProcess::errorOccurred, m_process, &QObject::deleteLater);
    QObject::connect(QCoreApplication::instance(), &QCoreApplication::aboutToQuit, m_process,
                     [process = m_process] { process->waitForFinished(1000); });
    if (m_process->state() == QProcess::NotRunning)
        m_process->deleteLater();
}

} // namespace relaydeck
