#pragma once

#include "app/station/alarms/alarms.h"
#include "app/station/automationrunner.h"
#include "app/station/recorder.h"

namespace relaydeck {

/// Ends each active alarm once the station knows that its fault is over, so that an alarm which
/// has outlived a restart needs no memory in its source. Also raises the alarms of gauges, of
/// boards that stay away, and of the history.
class AlarmWatch : public QObject
{
    Q_OBJECT

public:
    AlarmWatch(Alarms &alarms, const AutomationRunner::Parts &parts,
               const AutomationRunner &automation, const Recorder &recorder);

    /// It does so by itself each second, for as long as an alarm is active.
    void look();

signals:
    void alarm(const relaydeck::Alarm &alarm);

private:
    void handle(const Event &event);
    void wake();
    bool lookForAbsentBoards();
    bool isOver(const Alarm &alarm) const;
    bool isOverOnItsBoard(const Alarm &alarm) const;
    bool isRuleEnabled(const QString &name) const;
    bool isRuleWell(const QString &name) const;

    Alarms &m_alarms;
    AutomationRunner::Parts m_parts;
    const AutomationRunner &m_automation;
    const Recorder &m_recorder;
    /// By the id of each board that is away: when its alarm is due, or the end of time after that.
    QHash<QString, Instant> m_away;
    /// Before this, a history that has no trouble may only not have been written yet.
    std::optional<Instant> m_settledAt;
    Timer m_timer{m_parts.boards.clock(), [this] { look(); }};
};

} // namespace relaydeck
