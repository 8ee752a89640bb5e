#pragma once

// A rule that switches a relay off keeps its controllers from switching it on, for as long as the
// rule's trigger is true: a leak keeps the pump off.

#include "app/station/executor.h"
#include "app/station/outputs.h"
#include "app/workspace/parsedrule.h"

namespace relaydeck {

/// An enabled rule whose trigger is a state.
struct CutOut {
    QString rule{};
    ParsedRule parsed{};
    /// What it holds even if it has had no turn to switch that off, as during a pause or a lock.
    Outputs offAtOnce{};
    /// What another rule simply switches on at the opposite edge. That is a wall switch, and holds
    /// nothing.
    Outputs following{};
};

QList<CutOut> findCutOuts(const Workspace &workspace, const Executor &executor);

struct RuleHolds {
    QStringList rules{};
    /// "Off by rule "Leak", for as long as Floor is on."; empty if none holds.
    QString reason{};
    /// Not empty while the sensor of a rule that may hold is still being reached.
    QString awaited{};
    /// One may begin or end at any time.
    bool mayChange = false;
};

/// `before` has the rules that held at the last look, or have switched the relay off since.
RuleHolds judgeHolds(const Subject &relay, const QList<CutOut> &cutOuts, const QStringList &before,
                     const BoardSet &boards, const Workspace &workspace);

} // namespace relaydeck
