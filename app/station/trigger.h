#pragma once

#include "app/command/when.h"
#include "app/device/event.h"

namespace relaydeck {

class BoardSet;

/// Watches events and the clock for a rule. Learning a state at connect is no change.
class Trigger
{
public:
    explicit Trigger(When when) : m_when(std::move(when)) {}
    /// Lets a threshold know on which side it starts.
    void prime(const BoardSet &boards);

    const When &when() const { return m_when; }
    bool isScheduled() const { return std::holds_alternative<Schedule>(m_when); }
    /// Must see every event, since a threshold remembers on which side it is.
    bool firesOn(const Event &event);
    /// For two looks at the clock, in local time. Once a day at most, and never for a time that
    /// passed while the computer slept or its clock was set.
    bool firesBetween(const QDateTime &before, const QDateTime &now);

private:
    /// Notes on which side of the threshold the reading is. True if it has just gone beyond.
    bool crosses(const when::Crosses &crossing, double volts);

    When m_when;
    std::optional<bool> m_beyond;
    QDate m_lastFired;
};

} // namespace relaydeck
