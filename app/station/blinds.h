#pragma once

#include "app/station/executor.h"
#include "app/station/runlog.h"

namespace relaydeck {

/// Follows the blinds' relays, and moves the blinds. Each run of a motor is a pulse, so the
/// interlock gives it the dead time, and its end is a due off. A position is stored only while its
/// blind stands, so a crash in mid-run leaves it unknown.
class Blinds : public QObject
{
    Q_OBJECT

public:
    Blinds(Executor &executor, Activities &activities, RunLog &log);

    void applyWorkspace();
    /// Finishes when `status()` no longer lacks what an earlier station has stored.
    Reply loaded() const { return m_tracked.empty() ? Reply::ready(Done()) : m_log.load(); }
    /// By id.
    QMap<QString, BlindState> status() const;

signals:
    void statusChanged();

private:
    struct Tracked {
        Blind blind{};
        /// Up, then down.
        std::array<Subject, 2> relays{};
        /// While it runs.
        std::optional<BlindState> running{};
        /// The start of our next run, once its pulse is on its way.
        std::optional<BlindState> expected{};
        Millis lastRun = 0ms;
        /// Counts the moves. One that is no longer the latest does no more.
        int turn = 0;
        Promise<Outcome> stood{};
        QObject connections{};
    };
    using TrackedPtr = std::shared_ptr<Tracked>;

    BlindState stateOf(const Tracked &tracked) const;
    Channel relayOf(const Tracked &tracked, bool isDown) const;
    void giveUpExpected(Tracked &tracked);
    void look(Tracked &tracked);
    Task<Outcome> stop(TrackedPtr tracked, Issuer issuer);
    Task<Outcome> runLeg(TrackedPtr tracked, int turn, BlindState::Leg leg, Issuer issuer);
    Task<Outcome> move(TrackedPtr tracked, std::optional<int> target, Issuer issuer);

    Executor &m_executor;
    RunLog &m_log;
    std::map<QString, TrackedPtr> m_tracked;
};

} // namespace relaydeck
