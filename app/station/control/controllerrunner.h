#pragma once

#include "app/station/control/demand.h"
#include "app/workspace/parsedcontroller.h"

namespace relaydeck {

/// Watches the conditions of one enabled controller, in one version of the workspace.
class ControllerRunner : public QObject
{
    Q_OBJECT

public:
    static constexpr Millis longestQuietGap = 1min;

    /// A level that the `predecessor` had too keeps its side, so that an edit stops no heating.
    ControllerRunner(BoardSet &boards, const Workspace &workspace, Controller controller,
                     ParsedController parsed, const ControllerRunner *predecessor);

    const Controller &controller() const { return m_controller; }
    const ParsedController &parsed() const { return m_parsed; }
    const Demand &demand() const { return m_demand; }
    /// For a controller that is resumed: nobody has heard of a gap while it rested.
    void countGapAfresh();

signals:
    void demandChanged();
    /// A value has been missing for `longestQuietGap`.
    void wentMissing();

private:
    void judgeNow();

    BoardSet &m_boards;
    Workspace m_workspace;
    Controller m_controller;
    ParsedController m_parsed;
    Demand m_demand;
    QList<BoardSet::Listening> m_listening;
    std::optional<Instant> m_missingSince;
    Timer m_timer{m_boards.clock(), [this] { judgeNow(); }};
    Timer m_gapTimer{m_boards.clock(), [this] { emit wentMissing(); }};
};

} // namespace relaydeck
