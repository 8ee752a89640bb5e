#pragma once

#include "app/command/script.h"
#include "app/core/clock.h"
#include "app/core/task.h"
#include "app/station/executor.h"
#include "protocols/common/relaymask.h"

namespace relaydeck {

Outcome checkScript(const QString &text, Executor &executor);

/// Runs a script once: each command when the last is confirmed, up to the first failure.
class ScriptRunner : public QObject
{
    Q_OBJECT

public:
    ScriptRunner(Executor &executor, Script script, Origin origin);
    ~ScriptRunner() override;

    /// Finds the first line that a board could not do. Sends nothing.
    Outcome check();
    /// Those that it needs, once it has been checked.
    const QSet<Device *> &boards() const { return m_boards; }
    /// If it is stopped or fails, the relays that it has switched on go off.
    void setOffWhenStopped(bool off) { m_offWhenStopped = off; }
    /// Checks the whole script first; if anything is wrong, nothing is sent.
    Reply start();
    /// Gives no further command. Only from the event loop. Somebody else's all-off on a board
    /// that the script uses does the same.
    void stop();

signals:
    /// A line begins; the share of the whole run that is behind it.
    void advanced(int lineNumber, double share);
    void commandDone(const relaydeck::Command &command, const relaydeck::Done &done);

private:
    void abort(const QString &reason);
    void conclude(const Outcome &outcome);
    Task<Outcome> run();
    Task<Outcome> runCommand(Command command);
    RelayMask stillPulsing(Device &device, RelayMask relays) const;

    Executor &m_executor;
    Clock &m_clock;
    Script m_script;
    Origin m_origin;
    /// The relays whose last command from this script was a pulse.
    std::map<const Device *, RelayMask> m_pulsed;
    QSet<Device *> m_boards;
    bool m_offWhenStopped = false;
    std::map<Device *, RelayMask> m_used;
    std::optional<Command> m_current;
    bool m_givingCommand = false;
    Promise<Outcome> m_promise;
    std::optional<Task<Outcome>> m_task;
};

} // namespace relaydeck
