#pragma once

#include "app/backend/workspacesession.h"
#include "app/cli/output.h"
#include "app/cli/verb.h"

#include <QJsonObject>

namespace relaydeck {

/// One run of the command line: it reaches the station that its verb needs, runs the verb's
/// handler, leaves, and gives the exit code.
class CommandRun : public QObject
{
    Q_OBJECT

public:
    CommandRun(Clock &clock, Invocation invocation, Verb verb);

    Task<int> run();
    /// For a POSIX signal; zero if the output's reader has left.
    void interrupt(int signalNumber);

    // The rest is for the handlers.

    Clock &clock() const { return m_clock; }
    const Invocation &invocation() const { return m_invocation; }
    /// Those after the verb's own words.
    QStringList arguments() const { return m_invocation.arguments.mid(m_verb.words().size() - 1); }
    QString name() const { return arguments().join(u' '); }
    bool hasFlag(const QString &name) const { return m_invocation.flags.contains(name); }
    /// Finishes, as cancelled, when the program is to end; or with why its station is lost.
    Reply interruption() const { return m_interruption.future(); }

    WorkspaceSession &session() const { return *m_session; }
    Backend &backend() const { return m_session->backend(); }
    /// The id of the board that the flags name; usually empty.
    const QString &board() const { return m_board; }
    /// That board, or else all but the guests of other programs.
    QList<Board *> boards() const;
    Vocabulary vocabulary() const { return m_names.vocabulary(m_board); }
    /// Fails if there is no stored workspace, or the flags name a board outside of it.
    Outcome checkInWorkspace() const;

    /// If the station of another workspace holds a port.
    enum class IfHeld { Refuse, GoThere };
    /// Checks a command or a script, and claims its ports. After GoThere, `backend()` and `board()`
    /// may be the holder's, and the result is the request as it must be put to that backend.
    Task<Result<request::Prepare>> prepare(request::Prepare request, IfHeld ifHeld);
    /// Asks, and cancels the request when the program is interrupted.
    template <typename Asked>
    Reply perform(const Asked &request)
    {
        return interruption().isFinished() ? interruption() : cancellable(backend().ask(request));
    }

    /// Prints the text, unless it is empty or --json was given.
    void print(const QString &text);
    /// Sets a key of the object that --json prints at the end.
    void report(const QString &key, const QJsonValue &value) { m_json.insert(key, value); }
    void report(const QJsonObject &keys);
    /// For output that comes line by line, in either form. False once printing has failed.
    bool stream(const QString &line);
    void remark(const QString &line) { m_output.remark(line); }

private:
    Task<Outcome> open();
    Reply reachStation(bool hosts);
    Task<Outcome> salvage(Error damage);
    Task<Outcome> chooseBoard();
    void use(std::unique_ptr<WorkspaceSession> session);
    Reply cancellable(const Ticket<Done> &ticket);

    Clock &m_clock;
    Invocation m_invocation;
    Verb m_verb;
    Output m_output;
    QJsonObject m_json;
    QString m_board;
    /// The workspace in which the command's names are found.
    Workspace m_names;
    /// The workspace could not be opened, so All off may have missed a board.
    std::optional<Error> m_damage;
    bool m_isClosing = false;
    int m_signal = 0;
    Promise<Outcome> m_interruption;
    std::unique_ptr<WorkspaceSession> m_session;
};

} // namespace relaydeck
