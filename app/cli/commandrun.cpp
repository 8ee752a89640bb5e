#include "app/cli/commandrun.h"

#include "app/backend/portholder.h"
#include "app/backend/stationhost.h"
#include "app/boards/portnames.h"
#include "app/core/replies.h"
#include "app/mqtt/bridge.h"
#include "app/platform/console.h"
#include "app/platform/quitsignals.h"
#include "app/report/json.h"

#include <QFileInfo>

namespace relaydeck {
namespace {

constexpr Millis portTurnStep = 25ms;

bool choosesBoard(Needs needs)
{
    return needs == Needs::Workspace || needs == Needs::AllOff || needs == Needs::Hosting;
}

} // namespace

CommandRun::CommandRun(Clock &clock, Invocation invocation, Verb verb)
    : m_clock(clock), m_invocation(std::move(invocation)), m_verb(std::move(verb))
{
}

Task<int> CommandRun::run()
{
    Outcome outcome = Done();
    if (m_verb.needs != Needs::Nothing
        && (m_verb.needs != Needs::StationOverSsh || m_invocation.computer))
        outcome = co_await open();
    if (outcome) {
        Task<Outcome> work = m_verb.run(this);
        outcome = co_await std::move(work);
        if (m_damage)
            outcome = withRemark(outcome ? *m_damage : outcome,
                                 outcome ? outcome->note : m_damage->message);
    }
    remark(shellRemarkOf(outcome));
    if (m_session) {
        m_isClosing = true;
        const Reply closing = m_session->close();
        const Outcome closed = co_await closing;
        remark(remarkOf(closed));
        if (!closed)
            outcome = closed;
    }

    const int code = exitCodeOf(outcome, m_signal);
    if (!outcome)
        report(u"error"_s, toJson(outcome.error(), code));
    if (m_invocation.json && !m_json.isEmpty())
        m_output.print(toLine(m_json));
    co_return code;
}

void CommandRun::interrupt(int signalNumber)
{
    m_signal = std::max(m_signal, signalNumber);
    if (m_isClosing && signalNumber != 0)
        m_session->close();
    m_interruption.finish(Error::cancelled(tr("Interrupted.")));
}

Reply CommandRun::cancellable(const Ticket<Done> &ticket)
{
    interruption().then(&backend(), [this, ticket](const Outcome &) {
        if (!ticket.answer.isFinished())
            backend().ask(request::Cancel{ticket.request, isHangUp(m_signal)});
    });
    return ticket;
}

void CommandRun::print(const QString &text)
{
    if (!m_invocation.json && !text.isEmpty())
        stream(text);
}

void CommandRun::report(const QJsonObject &keys)
{
    for (const QString &key : keys.keys())
        report(key, keys[key]);
}

bool CommandRun::stream(const QString &line)
{
    const bool printed = m_output.print(line);
    if (!printed && readerHasLeft())
        QMetaObject::invokeMethod(this, [this] { interrupt(0); }, Qt::QueuedConnection);
    return printed;
}

QList<Board *> CommandRun::boards() const
{
    QList<Board *> own = backend().boards();
    own.removeIf([this](const Board *board) {
        return m_board.isEmpty() ? board->isGuest() : board->id() != m_board;
    });
    return own;
}

Outcome CommandRun::checkInWorkspace() const
{
    if (backend().status().path.isEmpty()
        || (!m_board.isEmpty() && !backend().workspace().findBoard(m_board)))
        return Error::badInput(tr("That board is not in the workspace: \"add\" it first."));
    return Done();
}

void CommandRun::use(std::unique_ptr<WorkspaceSession> session)
{
    m_session = std::move(session);
    connect(&backend(), &Backend::alarm, this, [this](const Alarm &alarm) { remark(alarm.text); });
    connect(&backend(), &Backend::noticed, this, &CommandRun::remark);
    connect(&backend(), &Backend::statusChanged, this, [this, told = QString()]() mutable {
        const QString trouble = backend().disconnection().value_or(Error()).message;
        if (std::exchange(told, trouble) != trouble && !trouble.isEmpty() && !m_isClosing
            && m_verb.needs == Needs::Hosting)
            remark(tr("Nothing runs the workspace just now. %1").arg(trouble));
    });
    connect(m_session.get(), &WorkspaceSession::ended, this, [this](const Outcome &outcome) {
        m_interruption.finish(outcome ? Error::cancelled(tr("Interrupted.")) : outcome);
    });
}

Reply CommandRun::reachStation(bool hosts)
{
    const Invocation &asked = m_invocation;
    const bool isAllOff = m_verb.needs == Needs::AllOff;
    // A bare `all-off` needs no names, and is faster without them.
    const bool isBare =
        asked.words().size() == 1 && !asked.json && !asked.config && asked.boardName.isEmpty();
    auto session = std::make_unique<WorkspaceSession>(
        m_clock, message::Hello{.stay = isAllOff ? Stay::AllOff : Stay::Long,
                                .wantsBoards = !isAllOff || !isBare,
                                .needsWorkspace = !isAllOff && m_verb.needs != Needs::Station});
    const bool isSimulated = asked.config && tidyPort(asked.config->port) == simulatedPort
                             && m_verb.needs != Needs::Records;
    const QString path = isSimulated ? QString() : asked.workspacePath;
    Reply reaching = Reply::ready(Done());
    if (asked.computer)
        reaching = session->attach(*asked.computer);
    else if (!hosts)
        reaching = session->attach(path);
    else if (isSimulated)
        reaching = Reply::ready(session->hostUnsaved());
    else
        reaching = session->host(path, mqtt::makeBridge);
    // Only now is it known which backend the session has.
    const Promise<Outcome> reached;
    m_session = std::move(session);
    firstOf(this, reaching, interruption()).then(this, [this, reached](const Outcome &outcome) {
        use(std::move(m_session));
        reached.finish(outcome);
    });
    return reached.future();
}

Task<Outcome> CommandRun::open()
{
    const Invocation &asked = m_invocation;
    const bool isMissing = choosesBoard(m_verb.needs) && asked.namesWorkspace && !asked.config
                           && !asked.computer && !QFileInfo::exists(asked.workspacePath);
    Outcome outcome = Done();
    // Even then a station starts, if there are offs for it to send.
    if (!isMissing || hasOffsLeft(realPathOf(asked.workspacePath))) {
        const Reply reaching = reachStation(m_verb.needs == Needs::Hosting && !isMissing);
        outcome = co_await reaching;
    }
    if (isMissing)
        co_return asked.missingWorkspace();

    const StationStatus status = backend().status();
    const bool isDamaged = status.path.isEmpty() && !status.workspaceTrouble.isEmpty();
    if (m_verb.needs == Needs::AllOff && !interruption().isFinished()
        && (outcome ? isDamaged : !asked.computer)) {
        const Error damage = outcome ? Error::badInput(status.workspaceTrouble) : outcome.error();
        co_return co_await salvage(damage);
    }
    if (!outcome)
        co_return outcome;

    if (m_verb.needs == Needs::Hosting)
        m_output.startLog();
    for (const QString &warning : status.warnings + QStringList{status.workspaceTrouble})
        remark(warning);
    if (m_session->hasStartedStation())
        remark(status.latestAlarm.text);
    co_return co_await chooseBoard();
}

// Nothing must stop All off, so use whichever boards can still be read, on any station.
Task<Outcome> CommandRun::salvage(Error damage)
{
    if (backend().disconnection()) {
        const Reply closing = m_session->close();
        Outcome outcome = co_await closing;
        use(std::make_unique<WorkspaceSession>(m_clock, message::Hello{.stay = Stay::AllOff}));
        const Reply attaching = m_session->attach(QString());
        outcome = co_await attaching;
        if (!outcome)
            co_return outcome;
    }
    if (m_invocation.config)
        co_return co_await chooseBoard();

    QList<BoardConfig> found;
    if (!m_invocation.computer)
        found = salvageBoards(m_invocation.workspacePath);
    for (const BoardConfig &config : std::as_const(found)) {
        if (!m_invocation.boardName.isEmpty()
            && nameKey(config.name) != nameKey(m_invocation.boardName))
            continue;
        const request::JoinBoard join{config, backend().workingFolder()};
        const Future<Result<QString>> joining = backend().ask(join);
        const Result<QString> joined = co_await joining;
        if (joined)
            m_damage = Error{damage.kind, tr("%1 All off went to the boards in what could be read "
                                             "of it and of its backup, and may have missed one.")
                                              .arg(damage.message)};
    }
    co_return m_damage ? Outcome(Done()) : damage;
}

// A board named by its port is the workspace's board, if that has one there.
Task<Outcome> CommandRun::chooseBoard()
{
    Result<QString> board = QString();
    if (choosesBoard(m_verb.needs) && m_invocation.config) {
        const request::JoinBoard join{*m_invocation.config, backend().workingFolder()};
        const Future<Result<QString>> joining = backend().ask(join);
        board = co_await joining;
    } else if (choosesBoard(m_verb.needs) && !m_invocation.boardName.isEmpty()) {
        board = backend().workspace().boardNamed(m_invocation.boardName);
    }
    if (!board)
        co_return board.error();
    m_board = *board;
    m_names = backend().workspaceOf(m_board);
    co_return Done();
}

Task<Result<request::Prepare>> CommandRun::prepare(request::Prepare request, IfHeld ifHeld)
{
    request.board = m_board;
    request.claimsPorts = true;
    request.assume = m_invocation.assumption;
    for (const Instant latest = m_clock.now() + WorkspaceSession::patience;;) {
        const Future<Result<Preparation>> preparing = backend().ask(request);
        const Result<Preparation> prepared = co_await preparing;
        if (!prepared)
            co_return prepared.error();
        if (prepared->held.isEmpty())
            co_return request;
        const Preparation::HeldBoard held = prepared->held.first();
        Result<request::Prepare> there = Error::unreachable(held.message);
        if (m_invocation.computer || m_clock.now() >= latest || interruption().isFinished())
            co_return there;

        auto holder = std::make_unique<WorkspaceSession>(m_clock, message::Hello());
        const Result<QString> board = co_await joinAtHolder(holder.get(), held);
        if (!board && board.error().kind != Error::Kind::Unreachable)
            there = board.error();
        else if (board && ifHeld == IfHeld::GoThere)
            there = translatedForHolder(request, m_names, held, holder->backend(), *board);
        // A background station will soon let go of the port, and so will one that is ending.
        bool mayWait = board ? holder->backend().status().isBrief
                             : board.error().kind == Error::Kind::Unreachable;
        if (there) {
            const Future<Result<Preparation>> checking = holder->backend().ask(*there);
            const Result<Preparation> checked = co_await checking;
            // It may have let go already.
            mayWait = checked && !checked->held.isEmpty();
            if (!checked || mayWait)
                there = checked ? Error::unreachable(held.message) : checked.error();
        }
        const Reply leaving = (there ? m_session : holder)->close();
        const Outcome left = co_await leaving;
        remark(remarkOf(left));
        if (there) {
            use(std::move(holder));
            m_board = *board;
            co_return there;
        }
        if (!mayWait)
            co_return there;
        co_await Sleep(m_clock, portTurnStep);
    }
}

} // namespace relaydeck
