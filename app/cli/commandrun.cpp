#include "app/cli/commandrun.h"

#include "app/backend/jobs/json.h"
#include "app/backend/stationhost.h"
#include "app/boards/portnames.h"
#include "app/core/replies.h"
#include "app/mqtt/bridge.h"
#include "app/platform/console.h"
#include "app/workspace/workspacefile.h"

#include <QFileInfo>

namespace relaydeck {
namespace {

constexpr Millis portTurnStep = 25ms;
/// How long All off waits for a short command of another workspace to let go of a port.
constexpr Millis allOffTurnPatience = 1s;

std::optional<Verb> findVerb(const Invocation &invocation)
{
    if (invocation.verb == u"history")
        return historyVerb(invocation);
    Verbs verbs = stationVerbs();
    verbs.insert(workspaceVerbs());
    verbs.insert(automationVerbs());
    verbs.insert(settingsVerbs());
    verbs.insert(mqttVerbs());
    for (const QString &words :
         {invocation.verb + u' ' + invocation.arguments.value(0).toLower(), invocation.verb}) {
        if (const auto found = verbs.constFind(words); found != verbs.cend())
            return *found;
    }
    return std::nullopt;
}

/// Whether the flags name a board for the verb to work on.
bool worksOnNamedBoard(const Invocation &invocation)
{
    return invocation.config
           && !QStringList{u"add"_s, u"scan"_s, u"history"_s}.contains(invocation.verb);
}

} // namespace

CommandRun::CommandRun(Clock &clock, const Invocation &invocation, JobText text)
    : m_clock(clock),
      m_invocation(invocation),
      m_text(std::move(text)),
      m_isPlainAllOff(invocation.words() == QStringList{u"all-off"_s} && !invocation.json
                      && !invocation.config && invocation.boardName.isEmpty())
{
}

Task<int> CommandRun::run()
{
    const std::optional<Verb> verb = findVerb(m_invocation);
    Task<Outcome> work = verb ? runVerb(*verb) : runJob();
    Outcome outcome = co_await std::move(work);
    if (verb || !outcome)
        m_output.remark(shellRemarkOf(outcome));
    const Outcome closed = co_await close();
    m_output.remark(remarkOf(closed));
    if (!closed)
        outcome = closed;

    const int code = std::max(exitCodeOf(outcome, m_signal), m_forwardedExitCode);
    if (m_runner)
        m_runner->printResult(outcome, code);
    else if (!outcome && m_invocation.json)
        m_output.print(toLine({{u"error"_s, toJson(outcome.error(), code)}}));
    co_return code;
}

void CommandRun::interrupt(int signalNumber)
{
    m_signal = std::max(m_signal, signalNumber);
    if (m_isClosing && signalNumber != 0)
        m_backend->close();
    else if (m_runner)
        m_runner->interrupt(signalNumber);
    for (PortHolderClient &forwarder : m_forwarders)
        forwarder.interrupt(signalNumber);
    m_interruption.finish(Error::cancelled(tr("Interrupted.")));
}

// Interrupts the job if the pipe's reader has left or, for `watch`, on any failure to print.
void CommandRun::print(const QString &line)
{
    if (!m_output.print(line) && (readerHasLeft() || m_invocation.verb == u"watch"))
        QMetaObject::invokeMethod(this, [this] { interrupt(0); }, Qt::QueuedConnection);
}

Task<Outcome> CommandRun::open(Use use)
{
    const Invocation &asked = m_invocation;
    const bool needsFile =
        asked.namesWorkspace && !asked.config && !asked.computer
        && !QStringList{u"history"_s, u"activities"_s, u"stop"_s, u"quit"_s, u"add"_s}.contains(
            asked.verb);
    if (needsFile && !QFileInfo::exists(asked.workspacePath)) {
        const QString sent = co_await sendOffsLeftBehind(&m_clock, realPathOf(asked.workspacePath));
        co_return withRemark(
            Error::badInput(tr("There is no workspace %1: \"add\" a board to make it.")
                                .arg(asked.workspacePath)),
            sent);
    }

    m_backend = std::make_unique<WorkspaceBackend>(m_clock, use, mqtt::makeBridge);
    if (m_isPlainAllOff)
        m_backend->doWithoutBoards();
    m_isClosing = false;
    connect(m_backend.get(), &Backend::alarm, this,
            [this](const Alarm &alarm) { m_output.remark(alarm.text); });
    connect(m_backend.get(), &Backend::noticed, this,
            [this](const QString &text) { m_output.remark(text); });
    connect(m_backend.get(), &WorkspaceBackend::stationQuit, this, [this] { interrupt(0); });

    const bool isSimulated = asked.config && !asked.computer
                             && tidyPort(asked.config->port) == simulatedPort
                             && asked.verb != u"add" && asked.verb != u"history";
    Outcome outcome = Done();
    if (isSimulated) {
        outcome = m_backend->openUnsaved({});
    } else {
        const Reply opening = asked.computer ? m_backend->open(*asked.computer)
                                             : m_backend->open(asked.workspacePath);
        const Reply openedOrInterrupted = firstOf(this, opening, m_interruption.future());
        outcome = co_await openedOrInterrupted;
        co_await Sleep(m_clock, 0ms);
    }
    if (!outcome && outcome.error().kind == Error::Kind::BadInput && !asked.computer
        && (use == Use::AllOff || asked.verb == u"scan"))
        outcome = co_await openSalvaged(outcome.error());
    if (!outcome)
        co_return outcome;

    const StationStatus &status = m_backend->status();
    m_output.setMode(use == Use::Serves                      ? Output::Mode::Log
                     : m_backend->isHost() && status.isBrief ? Output::Mode::Held
                                                             : Output::Mode::Direct);
    if (!std::exchange(m_hasShownWarnings, true)) {
        const QString alarm = m_backend->isHost() ? status.latestAlarm.text : QString();
        for (const QString &warning : status.warnings + QStringList{status.workspaceTrouble, alarm})
            m_output.remark(warning);
    }
    co_return co_await chooseBoard();
}

// A damaged workspace must not stop All off, so use whichever boards can still be read.
Task<Outcome> CommandRun::openSalvaged(Error damage)
{
    Outcome outcome = m_backend->openUnsaved({});
    if (m_invocation.config)
        co_return outcome;
    for (const BoardConfig &config : salvageBoards(m_invocation.workspacePath)) {
        if (m_invocation.boardName.isEmpty()
            || nameKey(config.name) == nameKey(m_invocation.boardName))
            m_backend->ask(request::JoinBoard{config});
    }
    m_damage = Error::badInput(tr("%1 All off went to the boards in what could be read of it and "
                                  "of its backup, and may have missed one.")
                                   .arg(damage.message));
    co_return m_backend->boards().isEmpty() ? damage : outcome;
}

// A board named by its port is the workspace's board, if that has one there.
Task<Outcome> CommandRun::chooseBoard()
{
    Result<QString> board = QString();
    if (worksOnNamedBoard(m_invocation)) {
        const Future<Result<QString>> joining = m_backend->join(*m_invocation.config);
        board = co_await joining;
    } else if (!m_invocation.boardName.isEmpty() && m_invocation.verb != u"history" && !m_damage) {
        board = m_backend->workspace().boardNamed(m_invocation.boardName);
    }
    if (!board)
        co_return board.error();
    m_board = *board;
    co_return Done();
}

Task<Outcome> CommandRun::close()
{
    if (!m_backend)
        co_return Done();
    co_await Sleep(m_clock, 0ms); // Let the code that has just answered return first.
    m_isClosing = true;
    const Reply closing = m_backend->close();
    const Outcome outcome = co_await closing;
    co_await Sleep(m_clock, 0ms);
    if (m_invocation.verb != u"serve")
        m_output.setMode(Output::Mode::Direct);
    co_return outcome;
}

Task<Outcome> CommandRun::runVerb(Verb verb)
{
    // Open the workspace here first: a background station could not report what is wrong with it.
    Outcome outcome = co_await open(verb.use == Use::Waits ? Use::Brief : verb.use);
    if (outcome && verb.use == Use::Waits && m_backend->status().isBrief) {
        outcome = co_await close();
        outcome = co_await open(Use::Waits);
    }
    if (!outcome)
        co_return outcome;
    Task<Outcome> running =
        verb.run({*m_backend, m_invocation, m_board, m_output, m_interruption.future()});
    co_return co_await std::move(running);
}

request::Prepare CommandRun::preparationFor(const Job &job) const
{
    request::Prepare prepare{
        .board = m_board, .claimsPorts = true, .assume = m_invocation.assumption};
    if (const auto *command = std::get_if<Command>(&job))
        prepare.command = *command;
    else if (const auto *get = std::get_if<job::Get>(&job))
        prepare.command = command::Status{get->board};
    else if (const auto *script = std::get_if<job::RunScript>(&job))
        prepare.script = script->request.text;
    return prepare;
}

Task<Outcome> CommandRun::runJob()
{
    const QString &verb = m_invocation.verb;
    const Instant latest = m_clock.now() + WorkspaceBackend::turnPatience;
    for (Use use = verb == u"serve"                            ? Use::Serves
                   : verb == u"all-off"                        ? Use::AllOff
                   : verb == u"watch" && m_invocation.computer ? Use::Watches
                                                               : Use::Brief;
         ;) {
        Outcome outcome = co_await open(use);
        if (!outcome)
            co_return outcome;
        const Result<Job> job = parseJob(m_text, m_backend->workspaceOf(m_board), m_board);
        if (!job)
            co_return job.error();
        if (m_backend->boards().isEmpty() && !m_backend->lacksBoards() && verb != u"serve"
            && verb != u"diagnose")
            co_return Catalog().defaultBoard(std::nullopt).error();
        const Future<Result<Preparation>> preparing = m_backend->ask(preparationFor(*job));
        const Result<Preparation> prepared = co_await preparing;
        if (m_backend->lacksBoards() && (!prepared || !prepared->held.isEmpty())) {
            m_isPlainAllOff = false;
            outcome = co_await close();
            continue;
        }
        const auto *script = std::get_if<job::RunScript>(&*job);
        if (!prepared)
            co_return prepared.error().at(script ? script->fileName : QString());
        if (use == Use::AllOff)
            co_return co_await switchAllOff(*job, *prepared);

        const Board *held =
            prepared->held.isEmpty() ? nullptr : m_backend->findBoard(prepared->held.first().board);
        if (held && m_invocation.computer)
            co_return Error::unreachable(prepared->held.first().message);
        const bool watches = std::holds_alternative<job::Watch>(*job);
        // Long jobs move to a background station, unless ours has no file and so blocks nobody.
        const bool needsOtherStation =
            use == Use::Brief && !m_invocation.computer && !m_backend->status().path.isEmpty()
            && (watches || (m_backend->status().isBrief && (script || prepared->mayWait)));
        if (!held && !needsOtherStation)
            co_return co_await runHere(*job);

        const Board *scope = m_backend->workspace().config().boards.size() == 1 && m_board.isEmpty()
                                 ? held
                                 : m_backend->findBoard(m_board);
        PortHolderClient *forwarder = held ? &forwarderFor(*held, scope, m_text) : nullptr;
        outcome = co_await close();
        if (!forwarder) {
            use = watches ? Use::Watches : Use::Waits;
            continue;
        }
        const Future<std::optional<int>> forwarding = forwarder->start();
        const std::optional<int> code = co_await forwarding;
        m_forwardedExitCode = code.value_or(0);
        if (code)
            co_return Done();
        if (m_clock.now() >= latest)
            co_return Error::unreachable(prepared->held.first().message);
        co_await Sleep(m_clock, portTurnStep);
        m_forwarders.clear();
    }
}

PortHolderClient &CommandRun::forwarderFor(const Board &held, const Board *scope,
                                           const JobText &text)
{
    PortHolderClient &forwarder =
        m_forwarders.emplace_back(*m_backend, held, scope, text, m_invocation.assumption);
    connect(&forwarder, &PortHolderClient::printed, this, &CommandRun::print);
    connect(&forwarder, &PortHolderClient::remarked, this,
            [this](const QString &line) { m_output.remark(line); });
    return forwarder;
}

Task<Outcome> CommandRun::runHere(Job job, QStringList skippedBoards)
{
    if (m_interruption.future().isFinished() && m_invocation.verb != u"all-off")
        co_return m_interruption.future().result();
    m_runner = std::make_unique<JobRunner>(*m_backend, m_board, m_text.json);
    m_runner->skip(skippedBoards);
    connect(m_runner.get(), &JobRunner::printed, this, &CommandRun::print);
    connect(m_runner.get(), &JobRunner::remarked, this,
            [this](const QString &line) { m_output.remark(line); });
    const Reply running = m_runner->start(job);
    if (std::holds_alternative<job::Serve>(job)) {
        connect(m_backend.get(), &Backend::statusChanged, this, [this, told = QString()]() mutable {
            if (const QString &trouble = m_backend->status().historyTrouble;
                told.isEmpty() && !trouble.isEmpty())
                m_output.remark(told = trouble);
        });
        // A board outside the workspace is served alone.
        if (m_board.isEmpty() || m_backend->workspace().findBoard(m_board))
            m_backend->runAutomation();
    }
    co_return co_await running;
}

// Each board's port may have a different holder, and no holder may hold up the other boards.
Task<Outcome> CommandRun::switchAllOff(Job job, Preparation preparation)
{
    QStringList held;
    for (const Preparation::HeldBoard &board : std::as_const(preparation.held))
        held.append(board.board);
    std::list<Task<Outcome>> tasks;
    tasks.push_back(runHere(job, held));
    const bool pauses = m_invocation.flags.contains(u"pause-rules"_s)
                        && !m_backend->workspace().automation().rules.isEmpty();
    const Reply paused = pauses ? m_backend->edit(edit::PauseRules()) : Reply::ready(Done());
    for (const QString &board : std::as_const(held))
        tasks.push_back(switchOffHeld(board));

    QList<Reply> outcomes;
    for (Task<Outcome> &task : tasks) {
        const Outcome outcome = co_await std::move(task);
        outcomes.append(Reply::ready(outcome));
    }
    // If we host the station, closing it saves the workspace.
    const Reply saved =
        pauses && !m_backend->isHost() ? m_backend->ask(request::Save()) : Reply::ready(Done());
    const Reply pausing =
        transformed(this, allOf(this, {paused, saved}), [](const Outcome &outcome) {
            return outcome ? outcome : outcome.error().at(tr("The rules may not stay paused"));
        });
    const Reply whole =
        allOf(this, outcomes << pausing << Reply::ready(m_damage ? Outcome(*m_damage) : Done()));
    co_return co_await whole;
}

Task<Outcome> CommandRun::switchOffHeld(QString board)
{
    const JobText text{m_text.words};
    for (const Instant latest = m_clock.now() + allOffTurnPatience; m_clock.now() < latest;) {
        const Board *held = m_backend->findBoard(board);
        if (!held || m_invocation.computer)
            break;
        const Future<std::optional<int>> forwarding = forwarderFor(*held, held, text).start();
        const std::optional<int> code = co_await forwarding;
        if (code) {
            m_forwardedExitCode = std::max(m_forwardedExitCode, *code);
            co_return Done();
        }
        const Future<Result<Preparation>> claiming =
            m_backend->ask(request::Prepare{.board = board, .claimsPorts = true});
        const Result<Preparation> claimed = co_await claiming;
        if (!claimed || claimed->held.isEmpty())
            break;
        co_await Sleep(m_clock, portTurnStep);
    }
    const Reply here = m_backend->execute(command::AllOff{board});
    co_return co_await here;
}

} // namespace relaydeck
