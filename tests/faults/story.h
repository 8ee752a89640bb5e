#pragma once

#include "app/core/clock.h"

#include <QStringList>

#include <deque>

namespace relaydeck::test {

/// The latest steps of a fault test, and the first promise that it has found broken.
class Story
{
public:
    Story(const Clock &clock, std::size_t mostSteps) : m_clock(clock), m_mostSteps(mostSteps) {}

    void add(const QString &step)
    {
        m_steps.push_back(QString::number(m_clock.now().time_since_epoch().count()) + u' ' + step);
        if (m_steps.size() > m_mostSteps)
            m_steps.pop_front();
    }

    void report(qint64 operation, const QString &breach)
    {
        if (m_breach.isEmpty())
            m_breach = QStringList(m_steps.begin(), m_steps.end()).join(u'\n')
                       + u"\nAt operation %1, "_s.arg(operation) + breach;
    }

    /// What was broken, after the steps that led to it. Empty while all is well.
    const QString &breach() const { return m_breach; }

private:
    const Clock &m_clock;
    std::size_t m_mostSteps;
    std::deque<QString> m_steps;
    QString m_breach;
};

} // namespace relaydeck::test
