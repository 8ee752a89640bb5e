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

/// One relay on one day or, with no bars, that day's heading.
struct WeekRow {
    struct Bar {
        RelayPlan::Period period{};
        /// Shares of the day.
        double from = 0;
        double to = 1;
        /// "06:00 to 20:00"
        QString times{};
    };

    int day = 0;
    QString name{};
    QList<Bar> bars{};
};

/// By the clock on the wall, so that the hours line up on the day that summer time starts.
double shareOfDay(const QDateTime &time, const QTimeZone &zone);
QList<WeekRow> rowsOf(const WeekPlan &plan, const Catalog &catalog, QDate today,
                      const QTimeZone &zone);

/// For the seven days from this moment, by the enabled rules and controllers.
WeekPlan planWeek(const Workspace &workspace, const QDateTime &start, const QTimeZone &zone);

} // namespace relaydeck
