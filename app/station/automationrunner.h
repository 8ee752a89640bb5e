#pragma once

#include "app/station/boardkeeper.h"
#include "app/station/control/controllers.h"
#include "app/station/rules.h"
#include "app/station/runlog.h"

namespace relaydeck {

/// What runs only while a window or `serve` is attached: the rules, the controllers, and the
/// start-up and quit actions.
class AutomationRunner : public QObject
{
    Q_OBJECT

public:
    static constexpr Millis boardPatience = 30s;

    struct Parts {
        BoardSet &boards;
        WorkspaceStore &store;
        Activities &activities;
        Executor &executor;
        BoardKeeper &keeper;
        RunLog &log;
        Controllers &controllers;
    };
    explicit AutomationRunner(const Parts &parts) : m_parts(parts) {}

    bool isRunning() const { return m_rules != nullptr; }
    void start(bool runsStartAction);
    /// Finishes when the rules have sent their due offs, and the quit action has run.
    Reply stop(bool runsQuitAction);
    /// For the end of the program: sends nothing.
    void clear() { m_rules.reset(); }
    void applyWorkspace();
    /// Saving a rule, enabling it or resuming all lets run again what has been stopped.
    void noteEdit(const Edit &edit);
    /// Whether a rule runs that may switch on.
    bool mayStartALoad() const { return m_rules && m_rules->mayStartALoad(); }

    QList<Problem> brokenRules() const { return m_rules ? m_rules->problems() : QList<Problem>(); }
    /// Checks every controller, rule, sequence, scene and action. Opens no port.
    QList<Problem> findProblems() const;
    /// Fails if the edit stores a rule or script that cannot run, or is an undo that would stop
    /// running work or switch a relay.
    Outcome checkEdit(const Edit &edit) const;
    /// Says what the rule or the controller that this edit stores or enables will do at once. Call
    /// it before the edit.
    QString remarkOn(const Edit &edit) const;

signals:
    void alarm(const relaydeck::Alarm &alarm);
    void happened(const relaydeck::Event &event);
    void statusChanged();

private:
    QString outlookOfRule(const QString &name, const Workspace &workspace) const;
    Outcome checkScript(const QString &text) const;
    Outcome checkSwitchesNothing(const Workspace &restored) const;
    Reply runAction(const QString &text, const QString &author, Millis patience);

    Parts m_parts;
    MissedOffs m_missedOffs{m_parts.executor, m_parts.log};
    std::unique_ptr<Rules> m_rules;
};

} // namespace relaydeck
