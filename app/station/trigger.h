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
    /// Changes, for rules: a state that is only learned on connecting does not fire. PresentState,
    /// for `wait-for`: a state that is already true fires too.
    enum class Counts { Changes, PresentState };
    /// A due time further in the past counts as missed: the computer slept, or its clock was set.
    static constexpr Millis grace = 60s;

    Trigger(BoardSet &boards, When when, std::optional<Location> location, Counts counts);

    /// The trigger will not fire for this time again, even if the clock is set back.
    void setLastDue(const QDateTime &due) { m_lastDue = due; }
    /// The last scheduled time that has fired; invalid if there is none.
    const QDateTime &lastDue() const { return m_lastDue; }

signals:
    /// `chain` names the rules that have triggered each other to get here.
    void fired(const QStringList &chain);
    void missed(const QString &reason);

private:
    void handle(const Event &event);
    /// Updates `m_isMet` from the event, and returns whether the event made the trigger's state
    /// true. Nothing if the event is about another subject.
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

    /// Whether the last value met the trigger, with a threshold's hysteresis. Unset until known.
    std::optional<bool> m_isMet;
    /// The trigger's state is true, but has not lasted long enough yet.
    bool m_isPending = false;
    QStringList m_chain;
    Instant m_waitEnd{};

    QDateTime m_next;
    QDateTime m_lastDue;
    Timer m_timer;
};

} // namespace relaydeck
