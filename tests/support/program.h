#pragma once

#include "protocols/common/basics.h"

#include <QJsonObject>
#include <QProcess>
#include <QTemporaryDir>

namespace relaydeck::test {

/// One of our real programs, or another by its full path, running. RELAYDECK_BIN names the folder
/// of another build of ours.
class Program
{
public:
    Program(const QString &name, const QStringList &arguments);
    ~Program();
    Q_DISABLE_COPY_MOVE(Program)

    static QString pathOf(const QString &name);

    void type(const QString &line);
    /// False if the text has not appeared on standard output in good time.
    bool waitForOutput(const QString &text);
    qint64 processId() const { return m_process.processId(); }
    void sendSignal(int number) const;
    /// Closes its input and waits for its exit code; -1 if it crashes or hangs.
    int finish();

    QString output();
    QString errors();
    QJsonObject json();

private:
    QProcess m_process;
    QByteArray m_output;
    QByteArray m_errors;
};

/// Runs a bash script in the folder, with our programs on its PATH, and returns all that it prints.
/// The launcher's words go before "bash", as in "unshare --mount".
QString runShell(const QString &script, const QString &folder, const QStringList &launcher = {});

/// `relaydeck-sim`, ready on a port of its own.
class SimulatorProgram
{
public:
    explicit SimulatorProgram(const QString &type, const QStringList &options = {});

    QString port() const { return folder.filePath(u"port"_s); }
    /// The arguments for the command line to do this to the board.
    QStringList naming(const QString &command) const;

    QString boardType;
    QTemporaryDir folder;
    Program program;
};

} // namespace relaydeck::test
