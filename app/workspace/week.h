#pragma once

#include "app/command/when.h"
#include "app/workspace/workspace.h"

namespace relaydeck {

/// When the rules that go by the clock will have a relay on.
struct RelayPlan {
    struct Period {
        QDateTime from{};
        QDateTime to{};
        QString rule{};
        /// Else it depends on a condition, or on what its script waits for.
        bool isCertain = true;
        /// No schedule ends it.
        bool isOpenEnded = false;
    };

    Subject relay{};
    QList<Period> periods{};
};

struct WeekPlan {
    /// In the order of the workspace.
    QList<RelayPlan> relays{};
    /// The rules that switch too often to be drawn.
    QStringList omitted{};
};

/// For the seven days from this moment, by the enabled rules.
WeekPlan planWeek(const Workspace &workspace, const QDateTime &start, const QTimeZone &zone);

} // namespace relaydeck
