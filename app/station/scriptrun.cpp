#include "app/station/scriptrun.h"

#include "app/core/duration.h"
#include "app/core/replies.h"
#include "app/station/offwrite.h"
#include "app/station/waitfor.h"

namespace relaydeck {
namespace {

constexpr Millis shortestPulseCheck = 10ms;
constexpr Millis longestPulseCheck = 250ms;
constexpr Millis boardCheckInterval = 20ms;
/// Time for the contacts to open between two pulses.
constexpr Millis restBetweenPulses = 50ms;
/// If the commands between two waits take less than this, their time is taken off the second wait.
constexpr Millis longestCatchUp = 250ms;
/// A timeout that has passed during a gap gets what was left of it, unless that is less than this.
constexpr Millis shortestRemainder = 1min;

/// Whether giving the command twice does no more than giving it once.
bool isRepeatable(const Command &command)
{
    return !lengthOf(command) && !std::holds_alternative<command::Toggle>(command)
           && !std::holds_alternative<command::Hold>(command)
           && !std::holds_alternative<command::Perform>(command)
           && !std::holds_alternative<command::SendRaw>(command);
}

} // namespace

ScriptRun::ScriptRun(Clock &clock, Executor &executor, Activities &activities,
                     Future<Result<Script>> script, ActivityPtr activity, OffOnStop offOnStop)
    : m_clock(clock),
      m_executor(executor),
      m_activities(activities),
      m_parsing(std::move(script)),
      m_offOnStop(offOnStop),
      m_issuer{std::move(activity), clock.now()}
{
    m_issuer.activity->hasLaterSteps = true;
    m_issuer.activity->leavesOn = offOnStop == OffOnStop::Nothing;
}

void ScriptRun::resumeFrom(const RunProgress &progress, std::function<Reply()> save)
{
    m_progress = progress;
    m_save = std::move(save);
}

Reply ScriptRun::start(const std::shared_ptr<ScriptRun> &run)
{
    Activities &activities = run->m_activities;
    const ActivityPtr activity = run->m_issuer.activity;
    const Reply ended = activities.start(activity, [run, &activities, activity] {
        return activities.attach(*activity, run->run());
    });
    return transformed(&activities, ended, [weak = std::weak_ptr(run)](const Outcome &outcome) {
        const std::shared_ptr<ScriptRun> alive = weak.lock();
        return outcome || !alive
                   ? outcome
                   : Error{outcome.error().kind, outcome.error().message + alive->relaysLeftText()};
    });
}

QString ScriptRun::relaysLeftText() const
{
    const auto sentence = [this](const QString &text, const Outputs &switched, bool isOn) {
        QStringList parts;
        for (const auto &[bank, outputs] : switched.asKeyValueRange()) {
            const Device *device = m_executor.boards().find(bank.board);
            const RelayMask on = device ? outputs & mayBeOn(*device, bank.kind) : RelayMask();
            if (const RelayMask left = isOn ? on : outputs - on; device && left.any())
                parts.append(outputsInWords(*device, bank.kind, left));
        }
        return parts.isEmpty() ? QString() : u' ' + text.arg(parts.join(u"; "));
    };
    return sentence(tr("It leaves on: %1."), m_issuer.activity->switchedOn, true)
           + sentence(tr("It leaves off: %1."), m_switchedOff, false);
}

RunProgress ScriptRun::progress() const
{
    RunProgress progress = m_progress;
    if (progress.deadline > m_clock.now())
        progress.left = *progress.deadline - m_clock.now();
    return progress;
}

void ScriptRun::setProgress(const RunProgress &progress)
{
    m_progress = progress;
    emit progressed(progress);
}

// A board that has come back may refuse for another reason, which the next try must report.
void ScriptRun::blame(const Command &command, const Error &error)
{
    m_obstacle = [&executor = m_executor, command,
                  wasAway = error.kind == Error::Kind::Unreachable] {
        return !(wasAway ? executor.canReach(command) : executor.isReadyFor(command));
    };
}

Task<Outcome> ScriptRun::prepare()
{
    Activity &activity = *m_issuer.activity;
    const Result<Script> script = co_await m_parsing;
    if (!script)
        co_return script.error();
    m_script = *script;
    const Result<ScriptEffects> effects = co_await ScriptEffects::inSlices(m_script, &m_executor);
    if (activity.stopReason)
        co_return *activity.stopReason;
    if (!effects || m_script.lines.isEmpty())
        co_return effects ? Outcome(Done()) : effects.error();
    activity.boards += effects->boards;
    m_offs.emplace(m_executor.boards(), m_executor.dueOffs(), activity, *effects, m_offOnStop);
    // Nobody would see a rule refused, so its offs are due from the first moment.
    if (activity.origin.cause == Cause::Rule)
        m_offs->begin();

    const Reply learning = m_executor.learnLockedRelays(effects->boardsWithLocks);
    Outcome outcome = co_await learning;
    if (m_patience > 0ms)
        outcome = co_await awaitBoards();
    co_return co_await checkLocks();
}

Task<Outcome> ScriptRun::awaitBoards()
{
    for (const Instant latest = m_clock.now() + m_patience;;) {
        QStringList missing;
        for (const QString &board : std::as_const(m_issuer.activity->boards)) {
            if (const Device *device = m_executor.boards().find(board);
                device && !device->state().isUsable())
                missing.append(device->name());
        }
        if (missing.isEmpty() || m_clock.now() >= latest) {
            missing.sort();
            if (!missing.isEmpty())
                emit boardsMissing(missing);
            m_issuer.wantedAt = m_clock.now();
            co_return Done();
        }
        co_await Sleep(m_clock, boardCheckInterval);
    }
}

Task<Outcome> ScriptRun::checkLocks()
{
    return visitPlans(m_script, &m_executor, [this](qsizetype place, const Plan &plan) -> Outcome {
        if (m_issuer.activity->stopReason)
            return *m_issuer.activity->stopReason;
        const Outcome allowed = m_executor.guard().check(plan);
        if (allowed)
            return allowed;
        blame(std::get<Command>(m_script.lines.at(place).statement), allowed.error());
        // An off that meets a lock does not hold back the other offs.
        if (m_offs->effects().lines.at(place).isPlainOff)
            m_offs->begin();
        return allowed;
    });
}

// Passes the lines that an earlier run has done, and switches on again what its offs have undone.
Task<Outcome> ScriptRun::catchUp(ScriptCursor *cursor)
{
    Outputs held;
    std::map<qsizetype, command::Analog> levels;
    for (; m_step < m_progress.step && !cursor->isAtEnd(); ++m_step, cursor->advance()) {
        const ScriptEffects::Line &line = m_offs->effects().lines.at(cursor->place());
        const auto *command = std::get_if<Command>(&cursor->line().statement);
        held -= line.offs;
        if (command && isRepeatable(*command))
            held |= line.ons;
        if (const auto *analog = std::get_if<command::Analog>(command))
            levels[cursor->place()] = *analog;
    }
    if (m_step == 0 || cursor->isAtEnd() || m_issuer.activity->stopReason)
        co_return Done();

    held = held & m_offs->furtherDown(cursor->place());

    QList<Command> commands;
    for (const auto &[place, analog] : levels) {
        if (const Outputs &ons = m_offs->effects().lines.at(place).ons;
            !ons.isEmpty() && (ons - held).isEmpty())
            commands.append(analog);
    }
    command::Switch on{.on = true};
    for (const auto &[bank, relays] : held.asKeyValueRange()) {
        if (bank.kind == ChannelKind::Relay)
            on.relays.append({bank.board, relays});
    }
    if (!on.relays.isEmpty())
        commands.append(on);

    const bool isTimeout = std::holds_alternative<Script::WaitFor>(cursor->line().statement);
    Outcome outcome = Done();
    if (isTimeout && m_progress.deadline && !on.relays.isEmpty()) {
        const Reply reaching = m_executor.reach(on);
        outcome = co_await reaching;
        if (!outcome) {
            blame(on, outcome.error());
            co_return outcome;
        }
        if (m_issuer.activity->stopReason)
            co_return Done();
        deductTimeOn(on.relays);
    }
    if (m_progress.deadline && resumedEnd(longestDuration, isTimeout) <= m_clock.now())
        co_return Done();

    const Reply booking = m_offs->resumeAt(cursor->place(), held);
    outcome = co_await booking;
    for (qsizetype place = 0; outcome && place < commands.size(); ++place) {
        Task<Outcome> running = runCommand(commands.at(place));
        outcome = co_await std::move(running);
    }
    co_return outcome;
}

// A relay whose off came late has gone on using up the timeout. One that was found off has not.
void ScriptRun::deductTimeOn(const ChannelList &relays)
{
    for (const BoardChannels &part : relays) {
        for (const int index : part.channels.indices()) {
            const Channel &relay = m_executor.boards().find(part.board)->state().relay(index);
            const Cause cause = relay.lastChange.cause;
            if (!relay.isOn() && cause != Cause::Rule && cause != Cause::Timer)
                continue;
            const Millis sinceOff(relay.isOn() ? 0
                                               : relay.lastChange.time.msecsTo(m_clock.wallTime()));
            m_progress.left = std::clamp(*m_progress.deadline - m_clock.now() + sinceOff, 0ms,
                                         m_progress.left.value_or(0ms));
        }
    }
}

Task<Outcome> ScriptRun::run()
{
    Outcome outcome = co_await prepare();
    ScriptCursor cursor(m_script);
    if (outcome && m_offs)
        outcome = co_await catchUp(&cursor);

    ActivityInfo &info = m_issuer.activity->info;
    std::optional<command::Pulse> lastPulse;
    const double total = m_script.stepCount();
    for (; outcome && !cursor.isAtEnd() && !m_issuer.activity->stopReason;
         ++m_step, cursor.advance()) {
        const Script::Line &line = cursor.line();
        std::tie(info.round, info.rounds) = cursor.round();
        info.line = line.number;
        info.share = static_cast<double>(m_step) / total;
        m_activities.noteProgress();
        if (const auto *pulse = std::get_if<command::Pulse>(std::get_if<Command>(&line.statement)))
            lastPulse = *pulse;

        outcome = co_await runLine(cursor.place());
        if (!outcome) {
            const QString round =
                info.rounds > 0
                    ? u' ' + tr("That was in round %1 of %2.").arg(info.round).arg(info.rounds)
                    : QString();
            co_return Script::errorAt(line.number,
                                      {outcome.error().kind, outcome.error().message + round});
        }
    }

    if (outcome && m_outlastsPulses && lastPulse && pulseLeft(lastPulse->relays)
        && !m_issuer.activity->stopReason) {
        m_offs->finish();
        m_pulse = lastPulse;
        emit startedWaiting();
        outcome = co_await awaitPulses(lastPulse->relays);
        m_pulse.reset();
    }
    co_return outcome ? Done() : outcome;
}

Task<Outcome> ScriptRun::runLine(qsizetype place)
{
    const Script::Statement statement = m_script.lines.at(place).statement;
    if (m_progress.step != m_step)
        setProgress({m_step});
    const Reply booking = m_offs->reach(place);
    Outcome outcome = co_await booking;
    if (m_issuer.activity->stopReason)
        co_return *m_issuer.activity->stopReason;

    if (const auto *command = std::get_if<Command>(&statement)) {
        Task<Outcome> running = runCommand(*command);
        outcome = co_await std::move(running);
        if (outcome) {
            const ScriptEffects::Line &line = m_offs->effects().lines.at(place);
            m_switchedOff -= line.ons;
            m_switchedOff |= line.offs;
            emit lineDone(*command, *outcome);
        }
    } else if (const auto *pause = std::get_if<Script::Wait>(&statement)) {
        outcome = co_await wait(pause->duration);
    } else if (const auto *until = std::get_if<Script::WaitFor>(&statement)) {
        Task<Outcome> waiting = waitFor(*until);
        outcome = co_await std::move(waiting);
    } else if (std::holds_alternative<Script::End>(statement)) {
        co_await Sleep(m_clock, 0ms); // Even an empty loop lets the event loop turn.
    }
    co_return outcome;
}

// The end of a wait that an earlier run has begun.
Instant ScriptRun::resumedEnd(Millis length, bool isTimeout) const
{
    const Instant now = m_clock.now();
    if (m_progress.deadline > now)
        return std::min(*m_progress.deadline, now + length);
    const Millis left = m_progress.left.value_or(0ms);
    return isTimeout && left >= shortestRemainder ? now + std::min(left, length) : now;
}

Task<Outcome> ScriptRun::wait(Millis duration)
{
    // Counted from the end of the last wait, so that a thousand rounds do not drift.
    const Instant now = m_clock.now();
    const bool onTime = m_waitEnd && now - *m_waitEnd <= std::min(longestCatchUp, duration / 2);
    if (m_progress.deadline)
        startWait(duration, resumedEnd(duration, false));
    else
        startWait(duration, (onTime ? *m_waitEnd : now) + duration);
    m_wait = duration;
    emit startedWaiting();
    do {
        co_await Sleep(m_clock, *m_waitEnd - m_clock.now());
    } while (m_clock.now() < *m_waitEnd);
    endWait();
    m_issuer.wantedAt = *m_waitEnd;
    co_return Done();
}

Task<Outcome> ScriptRun::waitFor(Script::WaitFor wanted)
{
    BoardSet &boards = m_executor.boards();
    m_waitEnd.reset();
    if (const std::optional<Millis> timeout = wanted.timeout)
        startWait(*timeout,
                  m_progress.deadline ? resumedEnd(*timeout, true) : m_clock.now() + *timeout);
    const WaitFor waiting(boards, wanted, m_executor.workspace().automation().location, m_waitEnd);
    m_isWaitingFor = true;
    m_offs->setWatching(true);
    emit watching(subjectOf(wanted.when));
    emit startedWaiting();
    const Reply ending = waiting.ended();
    const Outcome outcome = co_await ending;

    m_offs->setWatching(false);
    emit watching(std::nullopt);
    endWait();
    m_waitEnd.reset();
    m_issuer.wantedAt = m_clock.now();
    m_hasTimedOut = !outcome && outcome.error().kind == Error::Kind::Rejected;
    if (!outcome && outcome.error().kind == Error::Kind::Unreachable)
        m_obstacle = [&boards, subject = *subjectOf(wanted.when)] {
            return !whyMissing(subject, boards).isEmpty();
        };
    co_await Sleep(m_clock, 0ms); // Let the reporting board's code return first.
    co_return outcome;
}

void ScriptRun::startWait(Millis length, Instant end)
{
    ActivityInfo &info = m_issuer.activity->info;
    info.length = length;
    info.end = m_waitEnd = end;
    setProgress({m_step, end});
    m_activities.noteProgress();
}

void ScriptRun::endWait()
{
    m_wait.reset();
    m_isWaitingFor = false;
    m_issuer.activity->info.end.reset();
}

void ScriptRun::restartWait()
{
    if (m_wait) {
        startWait(*m_wait, m_clock.now() + *m_wait);
    } else if (m_pulse) {
        m_issuer.activity->info.end.reset();
        m_activities.noteProgress();
        m_issuer.wantedAt = m_clock.now();
        m_reply = m_executor.perform(*m_pulse, m_issuer);
    }
}

void ScriptRun::reclaimOffs()
{
    if (m_offs && !m_issuer.activity->stopReason)
        m_offs->reclaim();
}

std::optional<Millis> ScriptRun::pulseLeft(const ChannelList &relays) const
{
    std::optional<Millis> left;
    for (const BoardChannels &part : relays) {
        const Device *device = m_executor.boards().find(part.board);
        if (!device)
            continue;
        for (const int index : (part.channels & m_pulsed.value(part.board)).indices()) {
            if (const std::optional<Countdown> &timer = device->state().relay(index).countdown();
                timer && !timer->switchesOn)
                left = std::max(left.value_or(0ms), timer->remaining(m_clock.now()));
        }
    }
    return left;
}

// Waits for the latest command's reply, and for this script's pulses on these relays to end.
Task<Outcome> ScriptRun::awaitPulses(ChannelList relays)
{
    for (;;) {
        const Reply reply = m_reply;
        [[maybe_unused]] const Outcome perhapsOvertaken = co_await reply;
        if (!m_reply.isFinished())
            continue;
        const std::optional<Millis> left = pulseLeft(relays);
        ActivityInfo &info = m_issuer.activity->info;
        if (!m_reply.result() || !left) {
            info.end.reset();
            co_return m_reply.result();
        }
        if (const Instant end = m_clock.now() + *left; *left > 0ms && info.end != end) {
            info.end = end;
            info.length = *left;
            m_activities.noteProgress();
        }
        // Poll, since a button or another command may end the pulse early.
        const Millis pause = std::clamp(*left, shortestPulseCheck, longestPulseCheck);
        m_issuer.wantedAt = m_clock.now() + pause;
        co_await Sleep(m_clock, pause);
    }
}

Task<Outcome> ScriptRun::runCommand(Command command)
{
    const auto *pulse = std::get_if<command::Pulse>(&command);
    if (pulse) {
        // Wait for the script's earlier pulse on these relays to end: a second pulse would only
        // prolong it.
        const Outcome earlier = co_await awaitPulses(pulse->relays);
        if (!earlier)
            co_return earlier;
        bool mustRest = false;
        for (const BoardChannels &part : pulse->relays) {
            mustRest = mustRest || (m_pulsed.value(part.board) & part.channels).any();
            m_pulsed[part.board] |= part.channels;
        }
        if (mustRest)
            co_await Sleep(m_clock, restBetweenPulses);
    }

    // Such a command counts as done from the moment that it may reach its board.
    if (m_save && !isRepeatable(command)) {
        const Reply reaching = m_executor.reach(command);
        Outcome reached = co_await reaching;
        if (!reached) {
            blame(command, reached.error());
            co_return reached;
        }
        setProgress({m_step + 1});
        const Reply saving = m_save();
        reached = co_await saving;
    }

    const Result<Plan> steps = m_executor.plan(command);
    const bool waits = pulse && steps && std::ranges::any_of(*steps, [](const Step &step) {
                           return RelayWriter::computerTimes(*step.device, *step.relays);
                       });
    m_reply = m_executor.perform(command, m_issuer);
    if (waits) {
        m_pulse = *pulse;
        emit startedWaiting();
    }
    const ChannelList none;
    const Instant started = m_clock.now();
    const Outcome outcome = co_await awaitPulses(none);
    m_pulse.reset();
    if (waits)
        m_issuer.wantedAt = started + *pulse->length;
    if (!outcome)
        blame(command, outcome.error());
    co_return outcome;
}

} // namespace relaydeck
