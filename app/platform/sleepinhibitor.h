#pragma once

#include <QObject>

#include <memory>

namespace relaydeck {

/// Asks logind not to suspend the computer. logind overrules that for the lid and for our own user,
/// so it also asks for a few seconds' notice. Without logind it does nothing.
class SleepInhibitor : public QObject
{
    Q_OBJECT

public:
    explicit SleepInhibitor(QString reason) : m_reason(std::move(reason)) {}

    void setActive(bool isActive);

signals:
    /// The computer sleeps as soon as this is no longer active, or after logind's time limit.
    void aboutToSleep();
    /// Also if it has not slept after all.
    void woke();

private slots:
    void handlePrepareForSleep(bool isStarting);

private:
    void takeLocks();

    QString m_reason;
    bool m_isActive = false;
    enum class Bus { Unused, Connecting, Connected } m_bus = Bus::Unused;
    /// The parent of logind's replies. Each holds a lock, as an open file, until it is deleted.
    std::unique_ptr<QObject> m_locks;
};

} // namespace relaydeck
