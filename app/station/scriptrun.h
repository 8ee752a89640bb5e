#pragma once

#include "app/command/script.h"
#include "app/station/executor.h"

namespace relaydeck {

/// One run of a script, as the work of an activity. Each command starts when the previous one is
/// confirmed; the first failure ends the run.
class ScriptRun : public QObject
{
    Q_OBJECT

public:
    /// Which of the relays that the script switches on must go off if the run is cut short.
    enum class OffOnStop { Nothing, WhatItSwitchesOffLater, Everything };

    /// Fails with the first line that no board could do. Sends nothing.
    static Result<Plan> plan(const Script &script, const Executor &executor);

    ScriptRun(Clock &clock, Executor &executor, Activities &activities, Script script,
              ActivityPtr activity, OffOnStop undertakes);

    /// Makes the run last until its final pulse has ended, even if the board times that pulse.
    void outlastPulses() { m_outlastsPulses = true; }
    /// Makes the run wait this long for its boards to come online, and then go ahead anyway.
    void waitForBoards(Millis patience) { m_patience = patience; }

    /// Checks the whole script first; if anything is wrong, nothing is sent.
    static Reply start(const std::shared_ptr<ScriptRun> &run);

    /// Whether the run is in a wait or a pulse.
    bool isWaiting() const { return m_wait || m_pulse || m_timeout; }
    /// Restarts the current wait or pulse.
    void restartWait();

signals:
    void lineDone(const relaydeck::Command &command, const relaydeck::Done &done);
    void startedWaiting();
    void boardsMissing(const QStringList &names);

private:
    Task<Outcome> run();
    Task<Outcome> prepare();
    Task<Outcome> runCommand(qsizetype place);
    Task<Outcome> wait(Millis duration);
    Task<Outcome> waitFor(Script::WaitFor wanted);
    void startWait(Millis length, Instant from);
    Task<Outcome> awaitPulses(ChannelList relays);
    std::optional<Millis> pulseLeft(const ChannelList &relays) const;
    void noteUse(qsizetype place, const Plan &plan);
    QString relaysLeftText() const;

    Clock &m_clock;
    Executor &m_executor;
    Activities &m_activities;
    Script m_script;
    OffOnStop m_undertakes;
    Issuer m_issuer;
    bool m_outlastsPulses = false;
    Millis m_patience = 0ms;
    /// For each board's relay, the place of the last line that switches it off.
    std::map<std::pair<QString, int>, qsizetype> m_lastOffs;
    /// By board id, the relays that the run has pulsed.
    QMap<QString, RelayMask> m_pulsed;
    std::optional<Millis> m_wait;
    std::optional<Instant> m_waitEnd;
    /// Ends a `wait-for`.
    std::optional<Timer> m_timeout;
    /// The pulse that the run waits for, and the reply to the latest command or restart.
    std::optional<command::Pulse> m_pulse;
    Reply m_reply = Reply::ready(Done());
};

} // namespace relaydeck
