#pragma once

#include "app/backend/sshtarget.h"

#include <QProcess>

namespace relaydeck {

/// The station's socket, through `ssh HOST relaydeck-cli attach`. `ssh` never prompts the user.
class SshDevice final : public QIODevice
{
    Q_OBJECT

public:
    /// The flag says whether to start a station there if none runs.
    SshDevice(SshTarget target, bool startsStation);
    ~SshDevice() override;

    /// Why `ssh` has ended: its last message, and what to do about it.
    Error ending() const;

    bool isSequential() const override { return true; }
    qint64 bytesAvailable() const override { return m_ssh.bytesAvailable(); }
    bool canReadLine() const override { return m_ssh.canReadLine(); }
    /// Kills `ssh`, so that what it has not sent yet is never sent.
    void close() override;

protected:
    qint64 readData(char *data, qint64 size) override { return m_ssh.read(data, size); }
    qint64 readLineData(char *data, qint64 size) override { return m_ssh.readLine(data, size + 1); }
    qint64 writeData(const char *data, qint64 size) override { return m_ssh.write(data, size); }

private:
    QString cureFor(const QString &words) const;

    SshTarget m_target;
    QProcess m_ssh;
    /// The last bytes of the standard error of `ssh`.
    QByteArray m_errorOutput;
};

} // namespace relaydeck
