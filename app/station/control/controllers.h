#pragma once

#include "app/station/control/controlledrelay.h"
#include "app/station/control/controllerrunner.h"

namespace relaydeck {

/// Runs the workspace's controllers: a ControllerRunner for each, and a ControlledRelay for each of
/// their relays. Every station notes overrides and pauses, and ends an override's on. Only one that
/// runs the automation switches on.
class Controllers : public QObject
{
    Q_OBJECT

public:
    Controllers(Executor &executor, Activities &activities, RunLog &log);

    void applyWorkspace();
    /// A start decides afresh. A stop sends the offs of what the controllers have switched on.
    void setRunning(bool isRunning);
    /// Nothing is switched on from the notice that the computer will sleep, until it has woken.
    void setAsleep(bool isAsleep);
    /// For the end of the program: sends nothing.
    void clear();
    /// Call it once the edit is in force.
    void noteEdit(const Edit &edit);

    /// Finishes when `status()` no longer lacks what an earlier station has stored.
    Reply loaded() const;
    QList<ControllerStatus> status() const;
    /// For one of its own alarms.
    bool isOver(const Alarm &alarm) const;
    QList<Problem> problems() const { return m_problems; }
    bool isRunning() const { return m_isRunning; }
    /// What would be decided for each relay that has a controller, or loses it, if this workspace
    /// came into force.
    std::map<Subject, Decision> foresee(const Workspace &workspace) const;

signals:
    void alarm(const relaydeck::Alarm &alarm);
    void happened(const relaydeck::Event &event);
    void statusChanged();

private:
    using Runners = std::map<QString, std::unique_ptr<ControllerRunner>>;
    using Pause = KeptOfController::Pause;

    Runners makeRunners(const Workspace &workspace, QList<Problem> *problems = nullptr) const;
    Voice voiceOf(const ControllerRunner &runner, const Workspace &workspace) const;
    QList<Voice> voicesOf(const Subject &relay, const Runners &runners,
                          const Workspace &workspace) const;
    ControlledRelay::Parts partsFor(const Subject &relay) const;
    ControllerStatus statusOf(const Controller &controller) const;
    void addRelay(const Subject &relay);
    void forEachRelay(const QString &board, RelayMask relays,
                      const std::function<void(ControlledRelay &)> &action);

    using Selector = std::function<bool(const ControllerRunner &)>;
    void changeKept(const Selector &isChosen,
                    const std::function<void(KeptOfController &)> &action);
    void pauseAsTheRulesAre();
    void noteAllOff(const QSet<QString> &boards, bool isEverywhere);
    void giveBack(const ChannelList &relays);
    void trip(const Subject &relay, const QString &reason);
    void remindOfThoseAtRest();
    void raise(const QString &controller, const QString &board, const Alarm &raised);

    Executor &m_executor;
    Activities &m_activities;
    RunLog &m_log;
    Workspace m_workspace;
    bool m_isRunning = false;
    bool m_isAsleep = false;
    /// By id, the controllers that are enabled and not broken.
    Runners m_runners;
    QList<Problem> m_problems;
    /// Found when first needed, for each version of the workspace.
    mutable std::optional<QList<CutOut>> m_cutOuts;
    std::map<Subject, std::unique_ptr<ControlledRelay>> m_relays;
    Timer m_statusTimer{m_executor.boards().clock(), [this] { emit statusChanged(); }};
};

} // namespace relaydeck
