#pragma once

#include "app/station/scriptoffs.h"

namespace relaydeck {

/// One run of a script, as the work of an activity. Each command starts when the previous one is
/// confirmed; the first failure ends the run.
class ScriptRun : public QObject
{
    Q_OBJECT

public:
    ScriptRun(Clock &clock, Executor &executor, Activities &activities,
              Future<Result<Script>> script, ActivityPtr activity, OffOnStop offOnStop);

    /// Makes the run last until its final pulse has ended, even if the board times that pulse.
    void outlastPulses() { m_outlastsPulses = true; }
    /// Makes the run wait this long for its boards to come online, and then go ahead anyway.
    void waitForBoards(Millis patience) { m_patience = patience; }
    /// Makes the run go on where an earlier one was cut short. It switches on again what that one
    /// held on, keeps its deadline, and repeats no pulse. Before each pulse it waits for `save`,
    /// which must store what `progressed()` has said.
    void resumeFrom(const RunProgress &progress, std::function<Reply()> save);

    /// Checks the whole script first; if anything is wrong, nothing is switched on.
    static Reply start(const std::shared_ptr<ScriptRun> &run);

    /// Whether the run is in a wait or a pulse.
    bool isWaiting() const { return m_wait || m_pulse || m_isWaitingFor; }
    /// Restarts the current wait or pulse. The timeout of a `wait-for` is never renewed.
    void restartWait();
    /// See ScriptOffs.
    void reclaimOffs();

    /// As it would be if the run were cut short now.
    RunProgress progress() const;
    bool hasTimedOut() const { return m_hasTimedOut; }
    /// After a failure: whether what the run failed on is still there. May be null.
    const std::function<bool()> &obstacle() const { return m_obstacle; }

signals:
    void lineDone(const relaydeck::Command &command, const relaydeck::Done &done);
    void progressed(const relaydeck::RunProgress &progress);
    void startedWaiting();
    /// A `wait-for` begins to watch this subject or, with none, has ended.
    void watching(const std::optional<relaydeck::Subject> &subject);
    void boardsMissing(const QStringList &names);

private:
    Task<Outcome> run();
    Task<Outcome> prepare();
    Task<Outcome> awaitBoards();
    Task<Outcome> checkLocks();
    Task<Outcome> catchUp(ScriptCursor *cursor);
    void deductTimeOn(const ChannelList &relays);
    Task<Outcome> runLine(qsizetype place);
    Task<Outcome> runCommand(Command command);
    Task<Outcome> wait(Millis duration);
    Task<Outcome> waitFor(Script::WaitFor wanted);
    Instant resumedEnd(Millis length, bool isTimeout) const;
    void startWait(Millis length, Instant end);
    void endWait();
    Task<Outcome> awaitPulses(ChannelList relays);
    std::optional<Millis> pulseLeft(const ChannelList &relays) const;
    void setProgress(const RunProgress &progress);
    void blame(const Command &command, const Error &error);
    QString relaysLeftText() const;

    Clock &m_clock;
    Executor &m_executor;
    Activities &m_activities;
    Future<Result<Script>> m_parsing;
    Script m_script;
    OffOnStop m_offOnStop;
    Issuer m_issuer;
    bool m_outlastsPulses = false;
    Millis m_patience = 0ms;
    std::optional<ScriptOffs> m_offs;

    qint64 m_step = 0;
    RunProgress m_progress;
    std::function<Reply()> m_save;
    bool m_hasTimedOut = false;
    std::function<bool()> m_obstacle;
    Outputs m_switchedOff;

    /// By board id, the relays that the run has pulsed.
    QMap<QString, RelayMask> m_pulsed;
    std::optional<Millis> m_wait;
    std::optional<Instant> m_waitEnd;
    bool m_isWaitingFor = false;
    /// The pulse that the run waits for, and the reply to the latest command or restart.
    std::optional<command::Pulse> m_pulse;
    Reply m_reply = Reply::ready(Done());
};

} // namespace relaydeck
