#pragma once

#include <QObject>

namespace relaydeck {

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
