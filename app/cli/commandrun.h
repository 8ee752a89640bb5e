#pragma once

#include "app/backend/jobs/jobrunner.h"
#include "app/backend/portholderclient.h"
#include "app/cli/verb.h"

#include <list>

namespace relaydeck {

/// One run of the command line against a workspace: it reaches the station, runs the verb or the
/// job there or forwards it to the port's holder, leaves, and gives the exit code.
class CommandRun : public QObject
{
    Q_OBJECT

public:
    CommandRun(Clock &clock, const Invocation &invocation, JobText text);

    Task<int> run();
    /// For a POSIX signal.
    void interrupt(int signalNumber);

private:
    using Use = WorkspaceBackend::Use;

    Task<Outcome> open(Use use);
    Task<Outcome> openSalvaged(Error damage);
    Task<Outcome> chooseBoard();
    Task<Outcome> close();
    Task<Outcome> runVerb(Verb verb);
    Task<Outcome> runJob();
    Task<Outcome> runHere(Job job, QStringList skippedBoards = {});
    Task<Outcome> switchAllOff(Job job, Preparation preparation);
    Task<Outcome> switchOffHeld(QString board);
    PortHolderClient &forwarderFor(const Board &held, const Board *scope, const JobText &text);
    request::Prepare preparationFor(const Job &job) const;
    void print(const QString &line);

    Clock &m_clock;
    const Invocation &m_invocation;
    JobText m_text;
    /// A bare `all-off` skips loading the boards, which is faster with many of them. Reset if
    /// another program holds one of the ports.
    bool m_isPlainAllOff;
    Output m_output;
    /// The id of the board that the flags name.
    QString m_board;
    /// The workspace could not be opened, so All off may have missed a board.
    std::optional<Error> m_damage;
    bool m_hasShownWarnings = false;
    bool m_isClosing = false;
    int m_signal = 0;
    /// The highest exit code of the programs to which the job was forwarded.
    int m_forwardedExitCode = 0;
    Promise<Outcome> m_interruption;
    std::unique_ptr<WorkspaceBackend> m_backend;
    std::unique_ptr<JobRunner> m_runner;
    std::list<PortHolderClient> m_forwarders;
};

} // namespace relaydeck
