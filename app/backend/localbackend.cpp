#include "app/backend/localbackend.h"

#include "app/backend/portwork.h"
#include "app/boards/portnames.h"
#include "app/boards/portspelling.h"
#include "app/core/background.h"
#include "app/core/keptby.h"
#include "app/core/replies.h"
#include "app/sim/simulator.h"
#include "app/workspace/workspacefile.h"

#include <QDir>

namespace relaydeck {
namespace {

Error noSuchBoard(const QString &id)
{
    return Error::badInput(LocalBackend::tr("The board \"%1\" is gone.").arg(id));
}

template <typename T>
Future<Result<T>> asFuture(const Result<T> &result)
{
    return Future<Result<T>>::ready(result);
}

template <typename T>
Future<Result<T>> asFuture(const Future<Result<T>> &future)
{
    return future;
}

Error notSaved()
{
    return Error::badInput(LocalBackend::tr("This workspace is saved nowhere: save it first."));
}

OffOnStop offOnStopOf(const request::RunScript &run)
{
    if (run.offWhenStopped)
        return run.rule ? OffOnStop::WhatItSwitchesOffLater : OffOnStop::Everything;
    return run.rule || run.sequence || run.leavesOn ? OffOnStop::Nothing
                                                    : OffOnStop::WhatItSwitchesOffLater;
}

bool hasOutput(const Command &command, const Done &done)
{
    return !done.note.isEmpty() || !done.table.isEmpty()
           || std::holds_alternative<command::Status>(command)
           || std::holds_alternative<command::ReadSettings>(command)
           || std::holds_alternative<command::WriteSettings>(command);
}

QString descriptionOf(const request::RunScript &run)
{
    if (run.rule)
        return LocalBackend::tr("test of %1").arg(Rule::authorOf(*run.rule));
    if (run.isBareLine)
        return run.text;
    return run.sequence.value_or(QString()).isEmpty() ? LocalBackend::tr("a script")
                                                      : *run.sequence;
}

} // namespace

Future<Result<LoginState>> askLoginService(const QString &path, std::optional<bool> enable)
{
    return inBackground<Result<LoginState>>([path, enable]() -> Result<LoginState> {
        const LoginService service = loginServiceFor(path);
        if (path.isEmpty())
            return notSaved();
        const Outcome outcome = enable ? service.setEnabled(*enable) : Done();
        return outcome ? Result(LoginState{service.isEnabled(), service.name()}) : outcome.error();
    });
}

LocalBackend::LocalBackend(Station &station, const Client &client)
    : Backend(station.clock()),
      m_station(&station),
      m_description(client),
      m_client(station.attach(client)),
      m_passesFrames(!client.isInOtherProgram)
{
    connect(&station.keeper(), &BoardKeeper::reconciled, this, &LocalBackend::showBoards);
    connect(&station.boards(), &BoardSet::removed, this, &LocalBackend::showBoards);
    connect(&station, &Station::statusChanged, this, [this] { setStatus(m_station->status()); });
    connect(&station.activities(), &Activities::changed, this,
            [this] { setActivities(m_station->activities().list(workspace().catalog())); });
    connect(&station, &Station::happened, this, [this](const Event &event) {
        if (shows(event.boardId))
            emit happened(event);
    });
    connect(&station, &Station::alarm, this, &Backend::alarm);
    connect(&station, &Station::noticed, this, &Backend::noticed);
    connect(&station.runLog(), &RunLog::changed, this, &Backend::runsChanged);
    connect(&station, &Station::raiseRequested, this, &Backend::raiseRequested);
    connect(&station.executor(), &Executor::finished, this, &Backend::commandFinished);
    connect(&station.executor(), &Executor::switchingAllOff, this, &Backend::switchingAllOff);
    connect(&station.boards().ports(), &PortPool::traffic, this, [this](const Traffic &frame) {
        if (m_passesFrames)
            emit traffic(frame);
    });
    showBoards();
    setStatus(station.status());
    setActivities(station.activities().list(workspace().catalog()));
}

LocalBackend::~LocalBackend()
{
    disconnect();
    if (m_station)
        leave();
}

bool LocalBackend::shows(const QString &board) const
{
    return m_description.role != Client::Role::LoneWindow || m_adopted.contains(board);
}

void LocalBackend::showBoards()
{
    // These windows run no automation, which would keep their boards online.
    const bool watches =
        m_description.role == Client::Role::LoneWindow
        || (m_description.role == Client::Role::Window && m_description.isOnOtherComputer);
    QList<Board *> shown;
    for (Device *device : m_station->boards().devices()) {
        if (!shows(device->id()))
            continue;
        shown.append(device);
        if (watches && !m_hasLeft && !m_station->isShuttingDown())
            std::ignore = handle(0, request::Watch{device->id()});
    }
    setWorkspace(m_station->store().current());
    setBoards(shown);
}

void LocalBackend::adopt(const QString &board)
{
    m_adopted.insert(board);
    showBoards();
}

void LocalBackend::renewLeases()
{
    m_station->executor().writer().holds().renewLeases(m_client);
}

Reply LocalBackend::leave()
{
    m_hasLeft = true;
    for (Device *device : std::exchange(m_assuming, {})) {
        if (device)
            device->assumptions().assumeForNow(Assumption::Nothing);
    }
    return m_station->detach(m_client);
}

template <typename T>
LocalBackend::Answer LocalBackend::answerWith(const Future<Result<T>> &future)
{
    const Promise<Result<Response>> promise;
    future.then(this, [this, promise](const Result<T> &result) {
        setActivities(m_station->activities().list(workspace().catalog()));
        promise.finish(result ? Result<Response>(*result) : result.error());
    });
    return promise.future();
}

template <typename T, typename Work>
Future<Result<T>> LocalBackend::withAlarms(Work work)
{
    const Promise<Result<T>> promise;
    m_station->alarms().load().then(this, [this, work, promise](const Outcome &) {
        asFuture(work(m_station->alarms())).then(this, [promise](const Result<T> &result) {
            promise.finish(result);
        });
    });
    return promise.future();
}

Future<Result<Response>> LocalBackend::askAny(RequestId id, const Request &asked)
{
    using namespace request;
    const Effect effect = effectOf(asked);
    const bool startsWork = effect == Effect::StartsWork || effect == Effect::Stands;
    if (!m_station || m_hasLeft || (m_station->isShuttingDown() && startsWork))
        return Answer::ready(Error::unreachable(tr("The station is shutting down.")));
    Station &station = *m_station;
    const auto handler = Overloaded{
        [&](const auto &other) { return handle(id, other); },
        [&](const JoinBoard &join) { return keptBy(this, joinBoard(join)); },
        [&](const ApplyEdit &apply) { return keptBy(this, editWorkspace(id, apply)); },
        [&](const RunAutomation &run) {
            const QByteArray zone = run.timeZone.toLatin1();
            if (!zone.isEmpty() && !status().runsAutomation && zone != timeZone().id())
                clock().setTimeZone(zone);
            station.startAutomation(m_client, run.resumes);
            return Outcome(Done());
        },
        [&](const Preview &preview) {
            const Result<Edited> edited = applyEdit(workspace(), preview.edit);
            return edited ? Outcome(Done{station.automation().remarkOn(preview.edit)})
                          : edited.error();
        },
        [&](const Save &) {
            return station.store().hasUnsavedChanges() ? station.store().synchronise()
                                                       : Reply::ready(Done());
        },
        [&](const Stop &stop) { return station.stop(stop.activity, originOfStop()); },
        [&](const Cancel &cancel) {
            return station.activities().stop(
                [&](const Activity &activity) {
                    return activity.info.client == m_client
                           && activity.info.request == cancel.request;
                },
                Error::cancelled(tr("Interrupted.")),
                cancel.isHangUp ? std::nullopt : std::optional(originOfStop()));
        },
        [&](const FindProblems &) { return Result(station.automation().findProblems()); },
        [&](const ReadRuns &) {
            const Promise<Result<QList<RunRecord>>> records;
            station.runLog().load().then(this, [this, records](const Outcome &) {
                records.finish(m_station->runLog().records());
            });
            return records.future();
        },
        [&](const ScanPort &scan) {
            return PortWork(station, newActivity(id, true))
                .scan(scan, this,
                      [this, id](const Progress &found) { emit progressed(id, found); });
        },
        [&](const ReadRegisters &read) {
            return PortWork(station, newActivity(id, true)).readRegisters(read);
        },
        [&](const TestBoard &test) { return PortWork(station, newActivity(id, true)).test(test); },
        [](const ListPorts &) { return inBackground<Result<QList<PortInfo>>>(inspectPorts); },
        [&](const WantFrames &want) {
            m_passesFrames = want.wanted || !m_description.isInOtherProgram;
            return Outcome(Done());
        },
        [&](const ReadEvents &read) { return station.recorder().history().page(read.query); },
        [&](const ReadSpan &read) {
            return station.recorder().history().span(read.from, read.to, std::max(read.points, 1));
        },
        [&](const ReadChart &read) { return station.recorder().history().chart(read.query); },
        [&](const ReadRelayUse &) { return station.recorder().history().relayUse(); },
        [&](const ReadHistorySize &) { return station.recorder().history().size(); },
        [&](const PruneHistory &) { return station.recorder().history().prune(); },
        [&](const AtLogin &login) { return askLoginService(station.store().path(), login.enable); },
        [&](const ReadMqtt &) {
            return station.bridge() ? station.bridge()->report() : asFuture<MqttReport>(notSaved());
        },
        [&](const SetMqtt &set) {
            return station.bridge() ? station.bridge()->configure(set.config)
                                    : Reply::ready(notSaved());
        },
        [&](const TestMqtt &test) {
            return station.bridge() ? station.bridge()->test(test.config)
                                    : Reply::ready(notSaved());
        },
        [&](const ReadAlarms &) {
            return withAlarms<QList<Alarm>>([](Alarms &alarms) { return Result(alarms.list()); });
        },
        [&](const Acknowledge &given) { return station.alarms().acknowledge(given.alarm); },
        [&](const ReadTargets &) {
            return withAlarms<TargetsReport>(
                [](Alarms &alarms) { return Result(alarms.messenger().report()); });
        },
        [&](const AddTarget &add) {
            return withAlarms<Done>(
                [add](Alarms &alarms) { return alarms.messenger().add(add.target); });
        },
        [&](const RemoveTarget &remove) {
            return withAlarms<Done>(
                [remove](Alarms &alarms) { return alarms.messenger().remove(remove.name); });
        },
        [&](const TestTarget &test) {
            return withAlarms<Done>(
                [test](Alarms &alarms) { return alarms.messenger().test(test.target); });
        },
        [&](const SetHeartbeat &set) {
            return withAlarms<Done>(
                [set](Alarms &alarms) { return alarms.messenger().setHeartbeat(set.heartbeat); });
        },
        [&](const RaiseWindow &) {
            emit station.raiseRequested();
            return Outcome(Done());
        },
        [&](const Quit &quit) {
            emit station.quitRequested(quit.keepsOffsDue);
            return station.ended();
        },
        [&](const Leave &) { return leave(); },
    };
    return std::visit([&](const auto &given) { return answerWith(asFuture(handler(given))); },
                      asked);
}

Activity LocalBackend::newActivity(RequestId id, bool endsWithWindow) const
{
    const bool isShell = m_description.role == Client::Role::Command;
    const Cause byHand = isShell ? Cause::CommandLine : Cause::User;
    return {.info = {.owner = m_description.name, .client = m_client, .request = id},
            .origin = {m_description.role == Client::Role::Bridge ? Cause::Mqtt : byHand},
            .endsWithClient = endsWithWindow || isShell,
            .isLeased = m_description.isInOtherProgram};
}

Origin LocalBackend::originOfStop() const
{
    const Cause cause = newActivity(0, false).origin.cause;
    return {cause, tr("%1, by a stop").arg(wordsFor(cause))};
}

Reply LocalBackend::handle(RequestId id, const request::Execute &execute)
{
    Activity activity = newActivity(id, std::holds_alternative<command::Hold>(execute.command));
    activity.endsWithClient = activity.endsWithClient && !outlivesCaller(execute.command);
    activity.latestOn = execute.latestOn;
    return m_station->execute(execute.command, activity, execute.skippedBoards);
}

Reply LocalBackend::handle(RequestId id, const request::RunScript &run)
{
    Future<Result<Script>> script =
        parseScript(run.text, m_station->keeper().workspaceOf(run.board), run.board);
    if (script.isFinished() && !script.result())
        return Reply::ready(script.result().error());
    if (run.isBareLine && script.isFinished() && script.result()->lines.size() == 1)
        script =
            Future<Result<Script>>::ready(Script{{{0, script.result()->lines.first().statement}}});
    const auto activity = std::make_shared<Activity>(newActivity(id, false));
    activity->info.kind = run.sequence ? ActivityKind::Sequence : ActivityKind::Script;
    activity->info.description = descriptionOf(run);
    if (run.rule)
        activity->origin.author = activity->info.description;
    else if (run.sequence && activity->origin.cause == Cause::User)
        activity->origin = {Cause::Sequence, Sequence::authorOf(*run.sequence)};
    const auto running =
        std::make_shared<ScriptRun>(clock(), m_station->executor(), m_station->activities(), script,
                                    activity, offOnStopOf(run));
    connect(running.get(), &ScriptRun::lineDone, this,
            [this, id](const Command &command, const Done &done) {
                if (hasOutput(command, done))
                    emit progressed(id, LineDone{command, done});
            });
    const Reply reply = ScriptRun::start(running);
    if (run.rule)
        m_station->runLog().follow(RunLog::Kind::Rule, *run.rule, reply, true);
    else if (run.sequence)
        m_station->runLog().follow(RunLog::Kind::Sequence, *run.sequence, reply);
    m_station->use(m_client, activity->boards);
    return reply;
}

Future<Result<Preparation>> LocalBackend::handle(RequestId /*id*/, const request::Prepare &prepare)
{
    if (prepare.script)
        return keptBy(this, prepareScript(prepare));
    const Executor &executor = m_station->executor();
    Result<Plan> plan = executor.plan(prepare.command.value_or(command::Status{prepare.board}));
    if (!plan && !prepare.command)
        plan = Plan();
    if (const Outcome allowed = plan ? executor.guard().check(*plan) : plan.error(); !allowed)
        return asFuture<Preparation>(allowed.error());
    return asFuture<Preparation>(claim(prepare, executor.boardsOf(*plan), executor.mayWait(*plan)));
}

Task<Result<Preparation>> LocalBackend::prepareScript(request::Prepare prepare)
{
    const Future<Result<Script>> parsing =
        parseScript(*prepare.script, m_station->keeper().workspaceOf(prepare.board), prepare.board);
    const Result<Script> script = co_await parsing;
    if (!script)
        co_return script.error();
    const Result<ScriptEffects> effects =
        co_await ScriptEffects::inSlices(*script, &m_station->executor());
    if (!effects)
        co_return effects.error();
    co_return claim(prepare, effects->boards, effects->mayWait);
}

Preparation LocalBackend::claim(const request::Prepare &prepare, const QSet<QString> &boards,
                                bool mayWait)
{
    Preparation preparation{.mayWait = mayWait};
    const QSet<QString> needed = prepare.claimsPorts ? boards : QSet<QString>();
    m_station->use(m_client, needed);
    for (const Device *device : m_station->boards().devices()) {
        const Outcome claimed =
            needed.contains(device->id()) ? m_station->keeper().claim(*device) : Done();
        if (claimed)
            continue;
        BoardConfig config = device->config();
        config.port = portInFolder(device->link().port(), QDir::currentPath());
        preparation.held.append({device->id(), claimed.error().message, config});
    }
    const Result<Plan> scope = m_station->executor().plan(command::Status{prepare.board});
    if (scope && prepare.assume != Assumption::Nothing) {
        for (const Step &step : *scope)
            m_assuming.emplace_back(step.device)->assumptions().assumeForNow(prepare.assume);
    }
    return preparation;
}

Outcome LocalBackend::handle(RequestId /*id*/, const request::Watch &watch)
{
    Device *device = m_station->boards().find(watch.board);
    if (!device)
        return noSuchBoard(watch.board);
    m_station->use(m_client, {watch.board});
    device->keepEverythingRead();
    return Done();
}

Task<Result<QString>> LocalBackend::joinBoard(request::JoinBoard join)
{
    const Future<QString> spelling =
        knownSpellingOf(join.config.port, m_station->boards().devices());
    join.config.port = co_await spelling;
    join.config.assumption = Assumption::Nothing;
    const Result<QString> board = m_station->keeper().join(join.config, join.folder);
    if (!board)
        co_return board;
    if (!m_station->store().current().findBoard(*board))
        m_station->use(m_client, {*board});
    adopt(*board);
    co_return board;
}

Task<Outcome> LocalBackend::editWorkspace(RequestId id, request::ApplyEdit apply)
{
    if (BoardConfig *config = boardConfigIn(apply.edit)) {
        const auto *change = std::get_if<edit::ChangeBoard>(&apply.edit);
        const Future<QString> spelling =
            knownSpellingOf(portInFolder(tidyPort(config->port), QDir::currentPath()),
                            m_station->boards().devices(), change ? change->board : QString());
        config->port = co_await spelling;
    }
    const Workspace before = m_station->store().current();
    const Reply applying = m_station->edit(apply.edit, apply.atOnce);
    if (apply.isUndoable) {
        const Difference difference = Difference::between(before, m_station->store().current());
        if (!difference.changes.isEmpty())
            emit progressed(id, EditApplied{editInWords(apply.edit, before), difference});
    }
    const Outcome outcome = co_await applying;
    if (outcome && std::holds_alternative<edit::AddBoard>(apply.edit)
        && !workspace().config().boards.isEmpty())
        adopt(workspace().config().boards.last().config.id);
    co_return outcome;
}

Reply LocalBackend::handle(RequestId /*id*/, const request::SaveCopy &copy)
{
    WorkspaceConfig config = copy.boards.isEmpty() ? workspace().config() : WorkspaceConfig();
    for (const QString &id : copy.boards) {
        const Device *device = m_station->boards().find(id);
        if (!device)
            return Reply::ready(noSuchBoard(id));
        BoardConfig &stored = config.boards.emplace_back(entryOf(*device)).config;
        stored.port = device->link().port();
        stored.id = device->isGuest() ? idFromName(stored.name, copy.boards) : id;
    }
    return m_station->store().saveCopy(copy.path, config);
}

Outcome LocalBackend::handle(RequestId /*id*/, const request::ControlSimulator &control)
{
    Device *device = m_station->boards().find(control.board);
    if (!device || !device->simulator())
        return noSuchBoard(control.board);
    return device->simulator()->control(control.line);
}

Outcome LocalBackend::handle(RequestId /*id*/, const request::ForgetExtremes &forget)
{
    Device *device = m_station->boards().find(forget.board);
    if (!device || !device->state().channelIds().contains(forget.channel))
        return noSuchBoard(forget.board);
    device->writableState().updateChannel(forget.channel,
                                          [](Channel &channel) { channel.extremes.reset(); });
    return Done();
}

} // namespace relaydeck
