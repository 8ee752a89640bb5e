#pragma once

#include "app/station/automationrunner.h"

namespace relaydeck {

/// Acts on what no command can prevent: an interlock broken at the board, a relay that has come on
/// and has a longest time on, and a board's own delayed on for a relay that has since been guarded.
class Watchdog : public QObject
{
    Q_OBJECT

public:
    Watchdog(Executor &executor, Activities &activities, const AutomationRunner &automation);

    /// Refuses an interlock that would be broken from the start.
    Outcome checkEdit(const Edit &edit) const;
    /// After a change of the workspace. Finishes when the boards with a newly guarded relay
    /// have been seen to; the note names those that could not be reached.
    Reply applyWorkspace();

signals:
    void alarm(const relaydeck::Alarm &alarm);

private:
    void handle(const Event &event);
    void noteRelay(const Device &device, ChannelId id);
    void checkInterlocks(Device &device, const Event &event);
    Reply lookForRelaysOn(Device *device);
    Reply cancelBoardDelays(Device *device);
    Task<Outcome> cancelDelayedOns(Device *device);

    BoardSet &m_boards;
    Executor &m_executor;
    Activities &m_activities;
    const AutomationRunner &m_automation;
    DueOffs &m_dueOffs;
    /// The guarded and the limited relays by board id, as of the last change of the workspace.
    QHash<QString, RelayMask> m_guarded;
    QHash<QString, RelayMask> m_limited;
    /// Boards that may still hold a delay for a guarded relay.
    QSet<QString> m_uncancelled;
};

} // namespace relaydeck
