#pragma once

#include "app/command/when.h"
#include "app/workspace/workspace.h"

namespace relaydeck {

/// When the rules and controllers that go by the clock will have a relay on.
struct RelayPlan {
    struct Period {
        QDateTime from{};
        QDateTime to{};
        /// The name of the rule or the controller.
        QString rule{};
        /// False if the period depends on a condition, a toggle or a `wait-for`.
        bool isCertain = true;
        /// No scheduled rule switches the relay off again.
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

/// For the seven days from this moment, by the enabled rules and controllers.
WeekPlan planWeek(const Workspace &workspace, const QDateTime &start, const QTimeZone &zone);

} // namespace relaydeck
