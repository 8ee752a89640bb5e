#include "app/station/control/controllers.h"

#include "app/command/sentence.h"

namespace relaydeck {
namespace {

bool hasRelayOn(const ControllerRunner &runner, const QSet<QString> &boards)
{
    return std::ranges::any_of(runner.parsed().relays, [&boards](const Subject &relay) {
        return boards.contains(relay.board);
    });
}

Alarm alarmOfTrip(const Controller &controller, const QString &reason)
{
    return {Controllers::tr("Controller \"%1\" has tripped, and is off until it is put back to "
                            "auto. %2")
                .arg(controller.name, reason),
            Alarm::Kind::Tripped, controller.id};
}

} // namespace

Controllers::Controllers(Executor &executor, Activities &activities, RunLog &log)
    : m_executor(executor), m_activities(activities), m_log(log)
{
    connect(&executor.writer(), &RelayWriter::written, this,
            [this](const Order &order, bool wasStartingState) {
                forEachRelay(order.board, order.on | order.off, [&](ControlledRelay &relay) {
                    relay.noteOrder(order, wasStartingState);
                });
            });
    connect(&executor.dueOffs(), &DueOffs::sending, this, [this](const DueOffs::Entry &off) {
        if (off.bank.kind == ChannelKind::Relay)
            forEachRelay(off.bank.board, off.outputs,
                         [&off](ControlledRelay &relay) { relay.noteDueOff(off); });
    });
    connect(&executor, &Executor::givenBack, this, &Controllers::giveBack);
    connect(&executor, &Executor::switchingAllOff, this,
            [this](const QSet<QString> &boards, bool isEverywhere, bool staysOff) {
                if (staysOff)
                    noteAllOff(boards, isEverywhere);
            });
}

void Controllers::forEachRelay(const QString &board, RelayMask relays,
                               const std::function<void(ControlledRelay &)> &action)
{
    if (m_relays.empty())
        return;
    for (const Subject &relay : relaysIn({{board, relays}})) {
        if (const auto found = m_relays.find(relay); found != m_relays.end())
            action(*found->second);
    }
}

Controllers::Runners Controllers::makeRunners(const Workspace &workspace,
                                              QList<Problem> *problems) const
{
    Runners runners;
    for (const Controller &controller : workspace.automation().controllers) {
        const Result<ParsedController> parsed = ParsedController::from(controller, workspace);
        const auto former = m_runners.find(controller.id);
        if (!parsed && problems)
            problems->append({ItemKind::Controller, controller.name, parsed.error().message});
        if (parsed && controller.enabled)
            runners[controller.id] = std::make_unique<ControllerRunner>(
                m_executor.boards(), workspace, controller, *parsed,
                former == m_runners.end() ? nullptr : former->second.get());
    }
    return runners;
}

Voice Controllers::voiceOf(const ControllerRunner &runner, const Workspace &workspace) const
{
    KeptOfController kept = m_log.control().controllers.value(runner.controller().id);
    const bool areRulesPaused = workspace.automation().rulesPaused;
    if (areRulesPaused != m_workspace.automation().rulesPaused)
        kept.pause = Pause::WithRules;
    return {runner.controller(), runner.demand(), kept.isPaused(areRulesPaused), kept.trip};
}

QList<Voice> Controllers::voicesOf(const Subject &relay, const Runners &runners,
                                   const Workspace &workspace) const
{
    QList<Voice> voices;
    for (const auto &[id, runner] : runners) {
        if (runner->parsed().relays.contains(relay))
            voices.append(voiceOf(*runner, workspace));
    }
    return voices;
}

ControlledRelay::Parts Controllers::partsFor(const Subject &relay) const
{
    return {m_executor,
            m_activities,
            m_log,
            [this, relay] { return voicesOf(relay, m_runners, m_workspace); },
            [this] {
                if (!m_cutOuts)
                    m_cutOuts = findCutOuts(m_workspace, m_executor);
                return *m_cutOuts;
            },
            [this] { return m_isRunning && !m_isAsleep; }};
}

void Controllers::addRelay(const Subject &relay)
{
    const ControlledRelay *added =
        (m_relays[relay] = std::make_unique<ControlledRelay>(partsFor(relay), relay)).get();
    connect(added, &ControlledRelay::controlChanged, this, [this] { m_statusTimer.start(0ms); });
    connect(added, &ControlledRelay::mustTrip, this,
            [this, relay](const QString &reason) { trip(relay, reason); });
    connect(added, &ControlledRelay::troubled, this,
            [this, added, relay](const QString &text, bool needsState) {
                const QString &name = added->control().controller;
                raise(name, relay.board,
                      {tr("Controller \"%1\" cannot switch %2. %3")
                           .arg(name, wordsFor(relay, m_workspace.catalog()), text),
                       Alarm::Kind::ControllerStuck, text, relay.board, relay.channel,
                       needsState ? relay.board : QString()});
            });
}

void Controllers::applyWorkspace()
{
    const Workspace former = std::exchange(m_workspace, m_executor.workspace());
    m_cutOuts.reset();
    const Automation &automation = m_workspace.automation();
    if (automation.controllers.isEmpty() && former.automation().controllers.isEmpty())
        return;
    const QList<Problem> known = std::exchange(m_problems, {});
    m_runners = makeRunners(m_workspace, &m_problems);

    QList<Subject> wanted;
    for (const auto &[id, owned] : m_runners) {
        const ControllerRunner *runner = owned.get();
        wanted += runner->parsed().relays;
        connect(runner, &ControllerRunner::demandChanged, this, [this, runner] {
            for (const Subject &relay : runner->parsed().relays)
                m_relays.at(relay)->wake();
            m_statusTimer.start(0ms);
        });
        connect(runner, &ControllerRunner::wentMissing, this, [this, runner] {
            const QString &name = runner->controller().name;
            if (m_isRunning && voiceOf(*runner, m_workspace).isActive())
                raise(name, runner->parsed().relays.first().board,
                      {tr("Controller \"%1\" is off, since %2 has had no good value for a minute.")
                           .arg(name, runner->demand().missing),
                       Alarm::Kind::ControllerBlind, runner->controller().id});
        });
    }
    std::erase_if(m_relays, [&wanted](const auto &entry) {
        if (!wanted.contains(entry.first))
            entry.second->release(tr("its controller no longer runs"));
        return !wanted.contains(entry.first);
    });
    for (const Subject &relay : std::as_const(wanted)) {
        if (!m_relays.contains(relay))
            addRelay(relay);
        m_relays.at(relay)->watch();
    }

    for (const Problem &problem : std::as_const(m_problems)) {
        if (m_isRunning && !known.contains(problem)
            && findNamed(automation.controllers, problem.name)->enabled)
            emit alarm(problem.alarm());
    }
    // The first workspace is no change: what was stored stands.
    if (former.automation().rulesPaused != automation.rulesPaused
        && !former.config().boards.isEmpty()) {
        pauseAsTheRulesAre();
        if (automation.rulesPaused)
            loaded().then(this, [this](const Outcome &) { remindOfThoseAtRest(); });
    }
    if (!former.automation().controllers.isEmpty())
        changeKept({}, {});
    m_statusTimer.start(0ms);
}

void Controllers::setRunning(bool isRunning)
{
    m_isRunning = isRunning;
    if (isRunning) {
        m_runners.clear();
        m_problems.clear();
        applyWorkspace();
        loaded().then(this, [this](const Outcome &) { remindOfThoseAtRest(); });
        return;
    }
    // At once, so that these offs go before a quit action's ons.
    for (const auto &[subject, relay] : m_relays)
        relay->decideNow();
}

void Controllers::setAsleep(bool isAsleep)
{
    m_isAsleep = isAsleep;
    for (const auto &[subject, relay] : m_relays)
        relay->wake();
}

void Controllers::clear()
{
    m_relays.clear();
    m_runners.clear();
}

Reply Controllers::loaded() const
{
    return m_workspace.automation().controllers.isEmpty() ? Reply::ready(Done()) : m_log.load();
}

// Also drops what is kept of controllers and relays that are gone.
void Controllers::changeKept(const Selector &isChosen,
                             const std::function<void(KeptOfController &)> &action)
{
    m_log.load().then(this, [this, isChosen, action](const Outcome &) {
        ControlMemory memory = m_log.control();
        memory.controllers.removeIf([this](const auto &entry) {
            return std::ranges::count(m_workspace.automation().controllers, entry.key(),
                                      &Controller::id)
                   == 0;
        });
        // An off outlasts a controller that is disabled for a while.
        memory.relays.removeIf([this](const auto &entry) {
            const std::optional<Override> &byHand = entry.value().byHand;
            return !m_relays.contains(entry.key())
                   && (!byHand || byHand->on || byHand->end < m_executor.boards().clock().now());
        });
        for (const auto &[id, runner] : m_runners) {
            if (!isChosen || !isChosen(*runner))
                continue;
            action(memory.controllers[id]);
            runner->countGapAfresh();
        }
        const ControlMemory before = m_log.control();
        m_log.setControl(memory);
        if (m_log.control() == before)
            return;
        m_log.saveAtOnce();
        for (const auto &[subject, relay] : m_relays)
            relay->wake();
        m_statusTimer.start(0ms);
    });
}

void Controllers::pauseAsTheRulesAre()
{
    if (!m_runners.empty())
        changeKept([](const ControllerRunner &) { return true; },
                   [](KeptOfController &kept) { kept.pause = Pause::WithRules; });
}

// Pausing or resuming holds also if the rules were so already.
void Controllers::noteEdit(const Edit &edit)
{
    if (std::holds_alternative<edit::PauseRules>(edit))
        pauseAsTheRulesAre();
}

void Controllers::noteAllOff(const QSet<QString> &boards, bool isEverywhere)
{
    const Selector isReached = [boards, isEverywhere](const ControllerRunner &runner) {
        return isEverywhere || hasRelayOn(runner, boards);
    };
    if (std::ranges::none_of(m_runners,
                             [&](const auto &entry) { return isReached(*entry.second); }))
        return;
    changeKept(isReached, [](KeptOfController &kept) { kept.pause = Pause::Paused; });
    for (const auto &[subject, relay] : m_relays) {
        if ((isEverywhere || boards.contains(subject.board)) && relay->control().byHand != false)
            relay->forget(false);
    }
    m_log.load().then(this, [this](const Outcome &) { remindOfThoseAtRest(); });
}

void Controllers::giveBack(const ChannelList &relays)
{
    const QList<Subject> given = relaysIn(relays);
    changeKept(
        [given](const ControllerRunner &runner) {
            return std::ranges::find_first_of(runner.parsed().relays, given)
                   != runner.parsed().relays.end();
        },
        [this](KeptOfController &kept) {
            kept = {m_workspace.automation().rulesPaused ? Pause::Exempt : Pause::WithRules};
        });
    for (const auto &[board, own] : relays)
        forEachRelay(board, own, [](ControlledRelay &relay) { relay.forget(true); });
}

// Any other controller of that relay would only run it again.
void Controllers::trip(const Subject &relay, const QString &reason)
{
    for (const Voice &voice : voicesOf(relay, m_runners, m_workspace)) {
        if (voice.trip.isEmpty())
            raise(voice.controller.name, relay.board, alarmOfTrip(voice.controller, reason));
    }
    changeKept(
        [relay](const ControllerRunner &runner) { return runner.parsed().relays.contains(relay); },
        [reason](KeptOfController &kept) { kept.trip = reason; });
}

// Frost protection that is off must not be forgotten.
void Controllers::remindOfThoseAtRest()
{
    QStringList paused;
    for (const auto &[id, runner] : m_runners) {
        const Voice voice = voiceOf(*runner, m_workspace);
        if (!voice.trip.isEmpty())
            emit alarm(alarmOfTrip(voice.controller, voice.trip));
        else if (voice.isPaused)
            paused.append(voice.controller.name);
    }
    if (!paused.isEmpty())
        emit alarm(
            {tr("These controllers are paused, and keep nothing on until they are resumed: %1.")
                 .arg(paused.join(u", ")),
             Alarm::Kind::Paused});
}

bool Controllers::isOver(const Alarm &alarm) const
{
    if (alarm.kind == Alarm::Kind::ControllerStuck) {
        const auto relay = m_relays.find({alarm.board, alarm.channel});
        return relay == m_relays.end() || !relay->second->isHeldUp();
    }
    return std::ranges::none_of(m_runners, [&](const auto &entry) {
        const Voice voice = voiceOf(*entry.second, m_workspace);
        if (alarm.kind == Alarm::Kind::Paused)
            return voice.isPaused;
        return entry.first == alarm.subject
               && (alarm.kind == Alarm::Kind::Tripped ? !voice.trip.isEmpty()
                                                      : !voice.demand.missing.isEmpty());
    });
}

// It is also an event, filed under that board.
void Controllers::raise(const QString &controller, const QString &board, const Alarm &raised)
{
    const Device *device = m_executor.boards().find(board);
    emit happened({.time = m_executor.boards().clock().wallTime(),
                   .board = device ? device->name() : QString(),
                   .kind = EventKind::Error,
                   .name = controller,
                   .value = u"failed"_s,
                   .cause = Cause::Controller,
                   .detail = raised.text,
                   .boardId = device ? board : QString()});
    emit alarm(raised);
}

ControllerStatus Controllers::statusOf(const Controller &controller) const
{
    ControllerStatus status{controller.id, controller.name, ControlState::Disabled,
                            tr("Disabled.")};
    const auto runner = m_runners.find(controller.id);
    if (runner == m_runners.end()) {
        const auto problem = std::ranges::find(m_problems, controller.name, &Problem::name);
        if (controller.enabled && problem != m_problems.end())
            return {controller.id, controller.name, ControlState::Broken, problem->message};
        return status;
    }

    const Voice voice = voiceOf(*runner->second, m_workspace);
    std::tie(status.state, status.reason) = voice.ownState();
    for (const Subject &relay : runner->second->parsed().relays) {
        const RelayControl &control = m_relays.at(relay)->control();
        if (!voice.isActive()) {
            if (control.byHand == true)
                status.reason +=
                    u" %1: %2"_s.arg(wordsFor(relay, m_workspace.catalog()), control.reason);
            continue;
        }
        const bool holdsThisUp =
            control.state == ControlState::Waiting
            && (!m_isRunning || voice.demand.isMet || control.controller == controller.name);
        if (control.state == ControlState::Overridden || holdsThisUp)
            return {controller.id, controller.name, control.state, control.reason};
        if (control.state == ControlState::On && !voice.demand.isMet
            && control.controller != controller.name)
            status.reason += u' '
                             + tr("\"%1\" keeps %2 on.")
                                   .arg(control.controller, wordsFor(relay, m_workspace.catalog()));
    }
    return status;
}

QList<ControllerStatus> Controllers::status() const
{
    QList<ControllerStatus> all;
    for (const Controller &controller : m_workspace.automation().controllers)
        all.append(statusOf(controller));
    return all;
}

std::map<Subject, Decision> Controllers::foresee(const Workspace &workspace) const
{
    std::map<Subject, Decision> decisions;
    const Runners runners = makeRunners(workspace);
    for (const auto &[id, runner] : runners) {
        for (const Subject &relay : runner->parsed().relays) {
            const QList<Voice> voices = voicesOf(relay, runners, workspace);
            const auto known = m_relays.find(relay);
            decisions[relay] =
                known != m_relays.end()
                    ? known->second->foresee(voices, workspace)
                    : ControlledRelay(partsFor(relay), relay).foresee(voices, workspace);
        }
    }
    for (const auto &[relay, controlled] : m_relays)
        decisions.emplace(relay, Decision{Move::SwitchOff});
    return decisions;
}

} // namespace relaydeck
