#include "tests/support/program.h"

#include <QDeadlineTimer>
#include <QDir>
#include <QJsonDocument>

#include <csignal>

namespace relaydeck::test {
namespace {

constexpr int patienceInMs = 30'000;

QString programFolder()
{
    return qEnvironmentVariable("RELAYDECK_BIN", QCoreApplication::applicationDirPath());
}

} // namespace

Program::Program(const QString &name, const QStringList &arguments)
{
    m_process.start(pathOf(name), arguments);
    if (!m_process.waitForStarted(patienceInMs))
        qFatal("Cannot start %s", qPrintable(name));
}

QString Program::pathOf(const QString &name)
{
    return QDir(programFolder()).filePath(name);
}

Program::~Program()
{
    m_process.terminate();
    if (!m_process.waitForFinished(patienceInMs))
        m_process.kill();
}

void Program::type(const QString &line)
{
    m_process.write(line.toUtf8() + '\n');
    m_process.waitForBytesWritten(patienceInMs);
}

bool Program::waitForOutput(const QString &text)
{
    const QDeadlineTimer deadline(patienceInMs);
    while (!output().contains(text)) {
        if (!m_process.waitForReadyRead(static_cast<int>(deadline.remainingTime())))
            return output().contains(text);
    }
    return true;
}

void Program::sendSignal(int number) const
{
    if (m_process.processId() > 0)
        ::kill(static_cast<pid_t>(m_process.processId()), number);
}

int Program::finish()
{
    m_process.closeWriteChannel();
    m_process.waitForFinished(patienceInMs);
    const bool ended =
        m_process.state() == QProcess::NotRunning && m_process.exitStatus() == QProcess::NormalExit;
    return ended ? m_process.exitCode() : -1;
}

QString Program::output()
{
    return QString::fromUtf8(m_output += m_process.readAllStandardOutput());
}

QString Program::errors()
{
    return QString::fromUtf8(m_errors += m_process.readAllStandardError());
}

QJsonObject Program::json()
{
    return QJsonDocument::fromJson(output().toUtf8()).object();
}

QString runShell(const QString &script, const QString &folder, const QStringList &launcher)
{
    Program shell(u"/usr/bin/env"_s,
                  launcher
                      + QStringList{u"bash"_s, u"-c"_s,
                                    u"exec 2>&1; PATH=$0:$PATH; cd \"$1\" || exit\n"_s + script,
                                    programFolder(), folder});
    return shell.finish() < 0 ? u"The script did not end: "_s + shell.output()
                              : shell.output() + shell.errors();
}

SimulatorProgram::SimulatorProgram(const QString &type, const QStringList &options)
    : boardType(type), program(u"relaydeck-sim"_s, QStringList{type, u"--link"_s, port()} + options)
{
    if (!program.waitForOutput(u"\n"_s))
        qFatal("The simulator did not start: %s", qPrintable(program.errors()));
}

QStringList SimulatorProgram::naming(const QString &command) const
{
    return QStringList{u"--type"_s, boardType, u"--port"_s,
                       boardType.startsWith(u"loxone") ? u"slcan:"_s + port() : port()}
           + QProcess::splitCommand(command);
}

} // namespace relaydeck::test
