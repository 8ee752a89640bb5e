#pragma once

#include "app/station/executor.h"

namespace relaydeck {

/// Acts on what no command can prevent: an interlock broken at the board, a relay that has come on
/// and has a longest time on, and a board's own delayed on for a relay that has since been guarded.
class Watchdog : public QObject
{
    Q_OBJECT

public:
    Watchdog(BoardSet &boards, Executor &executor, DueOffs &dueOffs);

    /// If false, the longest time on applies only to relays that this station has switched on.
    void setLimitsEveryRelay(bool limitsAll);
    /// After a change of the workspace. Finishes when the boards' delays have been cancelled; the
    /// note names the boards that could not be reached for that.
    Reply applyWorkspace();

signals:
    void alarm(const relaydeck::Alarm &alarm);

private:
    void handle(const Event &event);
    void checkInterlocks(Device &device, const Event &event);
    Reply cancelBoardDelays(Device *device);
    Task<Outcome> cancelDelayedOns(Device *device);

    BoardSet &m_boards;
    Executor &m_executor;
    DueOffs &m_dueOffs;
    bool m_limitsAll = false;
    /// The guarded relays by board id, as of the last change of the workspace.
    QHash<QString, RelayMask> m_guarded;
    /// Boards that may still hold a delay for a guarded relay.
    QSet<QString> m_uncancelled;
};

} // namespace relaydeck
