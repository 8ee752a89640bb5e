#pragma once

#include "app/backend/backend.h"

#include <QObject>

namespace relaydeck {

/// A rule, a sequence, a scene, an interlock or an action of the workspace.
struct AutomationItem {
    ItemKind kind = ItemKind::Rule;
    QString name{};

    bool operator==(const AutomationItem &) const = default;
    bool operator<(const AutomationItem &other) const
    {
        return std::tie(kind, name) < std::tie(other.kind, other.name);
    }
};

enum class RuleState { Active, Paused, Disabled, Broken };

constexpr auto keysOf(RuleState /*any*/)
{
    using enum RuleState;
    return std::to_array<Key<RuleState>>(
        {{Active, "active"}, {Paused, "paused"}, {Disabled, "disabled"}, {Broken, "broken"}});
}

/// For each item of a station's automation: whether it can run, its next run, and its past runs.
class AutomationStatus : public QObject
{
    Q_OBJECT

public:
    explicit AutomationStatus(Backend &backend);

    /// Fetches the problems and the runs from the station. Runs also update without a refresh.
    Reply refresh();

    /// Empty if the item can run.
    QString problemOf(const AutomationItem &item) const;
    RuleState stateOf(const Rule &rule) const;
    /// The newest first.
    QList<Run> runsOf(const AutomationItem &item) const;
    /// Why an active rule whose trigger is met does not run; else empty.
    QString holdUpOf(const AutomationItem &item) const;
    /// Invalid unless the item is an active rule with a schedule.
    QDateTime nextRunOf(const AutomationItem &item) const;

signals:
    void changed();

private:
    void take(const RunRecord &record);

    Backend &m_backend;
    std::map<AutomationItem, QString> m_problems;
    std::map<AutomationItem, RunRecord> m_records;
};

} // namespace relaydeck
