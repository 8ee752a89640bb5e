#pragma once

#include <QObject>

namespace relaydeck {

/// Whether the signal only says that the terminal has gone.
bool isHangUp(int signalNumber);

/// Turns SIGINT, SIGTERM and SIGHUP into a Qt signal, so that a program can end cleanly.
/// POSIX only; one to a process.
class QuitSignals : public QObject
{
    Q_OBJECT

public:
    explicit QuitSignals(QObject *parent = nullptr);
    ~QuitSignals() override;

signals:
    void received(int number);
};

} // namespace relaydeck
