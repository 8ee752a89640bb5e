#pragma once

#include "app/station/boardkeeper.h"
#include "app/station/rules.h"
#include "app/station/runlog.h"
#include "app/station/watchdog.h"

namespace relaydeck {

/// What runs only while a window or `serve` is attached: the rules, the start-up and quit actions,
/// the longest time on for every relay, and the offs that an earlier station has left.
class AutomationRunner : public QObject
{
    Q_OBJECT

public:
    static constexpr Millis boardPatience = 30s;

    struct Parts {
        BoardSet &boards;
        WorkspaceStore &store;
        Activities &activities;
        DueOffs &dueOffs;
        Executor &executor;
        BoardKeeper &keeper;
        Watchdog &watchdog;
        RunLog &log;
    };
    explicit AutomationRunner(const Parts &parts) : m_parts(parts) {}

    bool isRunning() const { return m_rules != nullptr; }
    void start(bool runsStartAction);
    /// Finishes when the rules have sent their due offs, and the quit action has run.
    Reply stop(bool runsQuitAction);
    /// For the end of the program: sends nothing.
    void clear() { m_rules.reset(); }
    void applyWorkspace();

    QList<Problem> brokenRules() const { return m_rules ? m_rules->problems() : QList<Problem>(); }
    /// Checks every rule, sequence, scene and action. Opens no port.
    QList<Problem> findProblems() const;
    /// Fails if the edit stores a rule or script that cannot run, or is an undo that would stop
    /// running work or switch a relay.
    Outcome checkEdit(const Edit &edit) const;

signals:
    void alarm(const relaydeck::Alarm &alarm);
    void happened(const relaydeck::Event &event);
    void statusChanged();

private:
    Outcome checkScript(const QString &text) const;
    Outcome checkSwitchesNothing(const Workspace &restored) const;
    Reply runAction(const QString &text, const QString &author, Millis patience);

    Parts m_parts;
    std::unique_ptr<Rules> m_rules;
};

} // namespace relaydeck
