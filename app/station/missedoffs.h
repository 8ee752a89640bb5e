#pragma once

#include "app/command/when.h"
#include "app/station/executor.h"
#include "app/station/runlog.h"

namespace relaydeck {

/// Books a rule's offs as due now, although the rule does not run.
void sendLateOffs(Executor &executor, const Outputs &outputs, const QString &rule);

/// Makes up for a scheduled off that was missed through a restart, a suspend, a step of the clock,
/// a pause or a lock, if a rule has switched that output on and no later firing for it was missed
/// too.
class MissedOffs : public QObject
{
    Q_OBJECT

public:
    struct ScheduledRule {
        QString name;
        When when;
        QList<When> conditions;
        /// See ScriptEffects.
        Outputs switched;
        Outputs leftOff;
    };

    MissedOffs(Executor &executor, RunLog &log);

    /// Watches the clock for these rules. With none, it only notes outputs that go off.
    void setRules(const QList<ScheduledRule> &rules);

private:
    void handle(const Event &event);
    void lookAtClock();
    QDateTime lastFiring(const ScheduledRule &rule, const QDateTime &from,
                         const QDateTime &to) const;
    /// Of the outputs that rules have left on, those that no rule can switch off just now.
    Outputs heldUp() const;
    void catchUp(const Outputs &chosen, const QDateTime &from, const QDateTime &to);
    /// Sends or drops what it can of the rule's missed offs. Gives those that wait for the values
    /// of its conditions, or until they are no longer held up.
    Outputs settle(const ScheduledRule &rule);

    Executor &m_executor;
    RunLog &m_log;
    QList<ScheduledRule> m_rules;
    /// When the clock was last looked at; unset before the first time.
    std::optional<Instant> m_lookedAt;
    /// The clock is before a time at which a rule has fired, so that rule will not fire then.
    bool m_isBehind = false;
    /// As of the last look at the clock.
    Outputs m_heldUp;
    Timer m_timer{m_executor.boards().clock(), [this] { lookAtClock(); }};
};

} // namespace relaydeck
