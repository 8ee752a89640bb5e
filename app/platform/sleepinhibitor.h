#pragma once

#include <QObject>

#include <memory>

namespace relaydeck {

/// Asks the system not to suspend the computer. The lid and the user overrule that, so it also asks
/// for a few seconds' notice.
class SleepInhibitor : public QObject
{
    Q_OBJECT

public:
    /// What each system does about it.
    class Request
    {
    public:
        virtual ~Request() = default;
        virtual void setActive(bool isActive) = 0;
    };

    explicit SleepInhibitor(QString reason) : m_reason(std::move(reason)) {}

    const QString &reason() const { return m_reason; }
    void setActive(bool isActive)
    {
        if (isActive && !m_request)
            m_request = makeRequest();
        if (m_request)
            m_request->setActive(isActive);
    }

signals:
    /// The computer sleeps as soon as this is no longer active, or after the system's time limit.
    void aboutToSleep();
    /// Also if it has not slept after all.
    void woke();

private:
    std::unique_ptr<Request> makeRequest();

    QString m_reason;
    /// Made when it is first needed.
    std::unique_ptr<Request> m_request;
};

} // namespace relaydeck
