#pragma once

#include "app/station/control/decision.h"
#include "app/station/executor.h"
#include "app/station/runlog.h"

namespace relaydeck {

/// Keeps one relay as `decide()` says. An on goes through the guard like any command, and books a
/// due off; an off is that due off, brought forward.
class ControlledRelay : public QObject
{
    Q_OBJECT

public:
    struct Parts {
        Executor &executor;
        Activities &activities;
        RunLog &log;
        std::function<QList<Voice>()> voices;
        std::function<QList<CutOut>()> cutOuts;
        /// See `Situation::runs`.
        std::function<bool()> runs;
    };

    ControlledRelay(Parts parts, Subject relay);

    /// It waits, or its board lacks a starting state.
    bool isHeldUp() const { return m_control.state == ControlState::Waiting || m_hasAskedForState; }
    const RelayControl &control() const { return m_control; }
    /// Call it when the workspace has changed.
    void watch();
    void wake() { m_timer.start(0ms); }
    void decideNow();
    /// What it would decide with other voices, in another workspace.
    Decision foresee(const QList<Voice> &voices, const Workspace &workspace) const;
    /// The relay has no controller any more, so its due off is sent.
    void release(const QString &reason);

    void noteOrder(const Order &order, bool wasStartingState);
    void noteDueOff(const DueOffs::Entry &off);
    /// Ends an override. With `startsAfresh`, also an off beneath it, and the count of its time on.
    void forget(bool startsAfresh);

signals:
    void controlChanged();
    void mustTrip(const QString &reason);
    /// `needsState`: switching all of the board's relays off would end the trouble.
    void troubled(const QString &text, bool needsState);

private:
    using Change = std::function<RelayMemory(const Situation &, RelayMemory)>;

    Clock &clock() const { return m_parts.executor.boards().clock(); }
    Device *device() const;
    RelayMask mask() const { return RelayMask::only(m_relay.channel->index); }
    bool isOwnOff(const DueOffs::Entry &off) const;
    Situation survey(const QList<Voice> &voices, const Workspace &workspace) const;
    void surveyBoard(const Device &board, Situation &situation) const;
    void surveyPartners(const Workspace &workspace, Situation &situation) const;

    RelayMemory memory() const;
    void remember(const RelayMemory &memory);
    void change(const Change &action);
    void intervene(Intervention what, const Origin &origin);
    void handle(const Event &event);

    void show(const std::optional<RelayControl> &control);
    void watchForTrouble(const Situation &situation, const Decision &decision);
    void switchOn();
    void switchOff(const Origin &origin);

    Parts m_parts;
    Subject m_relay;
    RelayControl m_control;
    /// Its stored part is that of the log, but for `timeOn`, which is stored only now and then.
    std::optional<RelayMemory> m_memory;
    /// The context of the connections to boards.
    std::unique_ptr<QObject> m_watching;

    /// Set while our on is on its way.
    ActivityPtr m_write;
    QString m_failure;
    Millis m_pause = 0ms;
    Instant m_notBefore;
    /// The times of its ons in the last minute.
    std::deque<Instant> m_ons;
    bool m_hasAskedForState = false;
    /// Of the alarm for its present wait.
    QString m_toldReason;

    Timer m_timer{clock(), [this] { decideNow(); }};
    Timer m_awayTimer{clock(), [this] { emit troubled(m_toldReason = m_control.reason, false); }};
};

} // namespace relaydeck
