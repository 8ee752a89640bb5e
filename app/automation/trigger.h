#pragma once

#include "app/command/selection.h"
#include "app/device/event.h"

namespace relaydeck {

/// When a rule fires. As text:
///
///     input Bench/1 on          relay Bench/Pump off          input Door changes
///     analog Plant/1 above 7.5V hysteresis 0.2V               online Bench
///     at 06:30                  at 22:00 mon,tue,fri
///
/// Learning a state at connect is no change.
class Trigger
{
public:
    static Result<Trigger> parse(const QString &text, const Deck &deck);

    bool isScheduled() const { return m_time.isValid(); }
    /// Must see every event, since a threshold remembers on which side it is.
    bool firesOn(const Event &event);
    /// For two looks at the clock, in local time. Once a day at most, and never for a time that
    /// passed while the computer slept or its clock was set.
    bool firesBetween(const QDateTime &before, const QDateTime &now);

private:
    Outcome parseSchedule(const QString &time, const QString &days);

    QString m_board;
    EventKind m_kind = EventKind::Link;
    int m_number = 0;
    /// Empty for any.
    QString m_value;
    bool m_above = false;
    double m_threshold = 0;
    double m_hysteresis = 0;
    std::optional<bool> m_beyond;
    QTime m_time;
    QList<int> m_days;
    QDate m_lastFired;
};

} // namespace relaydeck
