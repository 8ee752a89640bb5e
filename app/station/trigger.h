#pragma once

#include "app/boards/boardset.h"
#include "app/command/when.h"
#include "app/device/event.h"

#include <QObject>

namespace relaydeck {

/// Watches the boards and the clock for one trigger. It never fires from within its constructor.
class Trigger : public QObject
{
    Q_OBJECT

public:
    /// For a rule, learning a state at connect is no change. A script also goes on if it is so
    /// already.
    enum class Counts { Changes, PresentState };
    /// A time that has passed longer ago was slept through, or skipped by setting the clock.
    static constexpr Millis grace = 60s;

    Trigger(BoardSet &boards, When when, std::optional<Location> location, Counts counts);

    /// It does not fire for this time again, though the clock is set back.
    void setLastDue(const QDateTime &due) { m_lastDue = due; }
    /// Invalid unless it has fired by the clock.
    const QDateTime &lastDue() const { return m_lastDue; }

signals:
    /// With the rules that have set each other off to get here.
    void fired(const QStringList &chain);
    void missed(const QString &reason);

private:
    void handle(const Event &event);
    /// Notes the event's value. Nothing if it is about something else; else whether it has made
    /// the trigger's state come about.
    std::optional<bool> take(const Event &event);
    bool isKnown() const;
    void updateWait();
    void endWait();
    void lookAtClock();
    QDateTime nextAfter(const QDateTime &now) const;

    BoardSet &m_boards;
    When m_when;
    std::optional<Subject> m_subject;
    std::optional<Location> m_location;
    Counts m_counts;

    /// By the last value, with a threshold's hysteresis. Nothing before the first.
    std::optional<bool> m_isSo;
    /// The state has come about, and has not lasted long enough yet.
    bool m_isPending = false;
    QStringList m_chain;
    Instant m_waitEnd{};

    QDateTime m_next;
    QDateTime m_lastDue;
    Timer m_timer;
};

} // namespace relaydeck
