#include "app/station/scriptrunner.h"

#include "app/boards/boardset.h"
#include "app/station/plan.h"

namespace relaydeck {
namespace {

constexpr Millis pulseCheckInterval = 10ms;
/// Time for the contacts to open between two pulses.
constexpr Millis restBetweenPulses = 50ms;

/// Commands that take less than this between two waits are counted into the second.
constexpr Millis longestCatchUp = 250ms;

} // namespace

Outcome checkScript(const QString &text, Executor &executor)
{
    const Result<Script> script = Script::parse(text, executor.vocabulary());
    return script ? ScriptRunner(executor, *script, {}).check() : script.error();
}

ScriptRunner::ScriptRunner(Executor &executor, Script script, Origin origin)
    : m_executor(executor),
      m_clock(executor.boardSet().clock()),
      m_script(std::move(script)),
      m_origin(origin)
{
}

ScriptRunner::~ScriptRunner()
{
    stop();
}

Outcome ScriptRunner::check()
{
    for (const Script::Line &line : std::as_const(m_script.lines)) {
        const auto *command = std::get_if<Command>(&line.statement);
        if (!command)
            continue;
        const Result<QList<Device *>> boards = m_executor.check(*command, m_origin);
        if (!boards)
            return Script::errorAt(line.number, boards.error());
        m_boards.unite({boards->begin(), boards->end()});
    }
    return Done();
}

Reply ScriptRunner::start()
{
    if (const Outcome checked = check(); !checked)
        return Reply::ready(checked);
    connect(&m_executor, &Executor::switchingAllOff, this, [this](Device *board) {
        if (m_boards.contains(board) && !m_givingCommand)
            abort(tr("All off stopped the script."));
    });
    connect(&m_executor.boardSet(), &BoardSet::removed, this, [this](Device *board) {
        m_used.erase(board);
        if (m_boards.contains(board)) {
            m_current.reset();
            abort(tr("%1 was removed.").arg(board->name()));
        }
    });
    m_task = run();
    m_task->then([this](const Outcome &outcome) { conclude(outcome); });
    return m_promise.future();
}

void ScriptRunner::stop()
{
    abort(tr("The script was stopped."));
}

void ScriptRunner::abort(const QString &reason)
{
    m_task.reset();
    if (const std::optional<Command> command = std::exchange(m_current, std::nullopt))
        m_executor.abandon(*command, m_origin);
    conclude(Error::cancelled(reason));
}

void ScriptRunner::conclude(const Outcome &outcome)
{
    const std::map<Device *, RelayMask> used = std::exchange(m_used, {});
    if (outcome || used.empty())
        return m_promise.finish(outcome);
    QStringList relays;
    for (const auto &[board, mask] : used) {
        const RelayMask on = mask & board->state().relaysOn();
        relays.append(
            board->name() + u'/' + mask.toText()
            + (m_offWhenStopped ? QString() : tr(" (last seen on: %1)").arg(on.toText())));
        if (m_offWhenStopped)
            m_executor.execute(command::Switch{{{board->name(), mask}}, false},
                               {m_origin.cause, board, m_origin.author});
    }
    const QString state = m_offWhenStopped
                              ? tr("The relays that it used are being switched off: %1.")
                              : tr("The relays that it used stay as they are: %1.");
    m_promise.finish(Error{outcome.error().kind,
                           outcome.error().message + u' ' + state.arg(relays.join(u", "))});
}

Task<Outcome> ScriptRunner::run()
{
    struct Loop {
        qsizetype start;
        int left;
    };
    QList<Loop> loops;
    std::optional<Instant> lastWaitEnd;
    const double total = m_script.stepCount();
    double done = 0;
    for (qsizetype at = 0; at < m_script.lines.size(); ++at) {
        const Script::Line &line = m_script.lines.at(at);
        emit advanced(line.number, done++ / total);
        if (const auto *command = std::get_if<Command>(&line.statement)) {
            const Outcome outcome = co_await runCommand(*command);
            if (!outcome)
                co_return Script::errorAt(line.number, outcome.error());
            emit commandDone(*command, *outcome);
        } else if (const auto *wait = std::get_if<Script::Wait>(&line.statement)) {
            // Counted from the end of the last wait, so that a thousand rounds do not drift.
            const Instant now = m_clock.now();
            const bool onTime =
                lastWaitEnd && now - *lastWaitEnd <= std::min(longestCatchUp, wait->duration / 2);
            lastWaitEnd = (onTime ? *lastWaitEnd : now) + wait->duration;
            co_await Sleep(m_clock, *lastWaitEnd - now);
        } else if (const auto *repeat = std::get_if<Script::Repeat>(&line.statement)) {
            loops.append({at, repeat->times});
        } else if (--loops.last().left > 0) {
            at = loops.last().start;
            co_await Sleep(m_clock, 0ms); // Even an empty loop lets the event loop turn.
        } else {
            loops.removeLast();
        }
    }
    co_return Done();
}

// Ten pulses are ten pulses: a second one would only prolong the first, so it waits for its end.
Task<Outcome> ScriptRunner::runCommand(Command command)
{
    if (const auto *pulse = std::get_if<command::Pulse>(&command)) {
        bool mustRest = false;
        for (bool pulsing = true; pulsing;) {
            // Selected anew after each wait, since a board may have been removed meanwhile.
            const Result<QList<BoardRelays>> selection =
                findBoards(pulse->relays, m_executor.boardSet());
            if (!selection)
                co_return selection.error();
            pulsing = false;
            for (const BoardRelays &part : *selection) {
                mustRest = mustRest || (m_pulsed[part.device] & part.relays).any();
                pulsing = pulsing || stillPulsing(*part.device, part.relays).any();
            }
            if (pulsing) {
                co_await Sleep(m_clock, pulseCheckInterval);
                continue;
            }
            for (const BoardRelays &part : *selection)
                m_pulsed[part.device] |= part.relays;
        }
        if (mustRest)
            co_await Sleep(m_clock, restBetweenPulses);
    }
    if (const Result<Plan> plan = planCommand(command, m_executor, m_origin)) {
        for (const Step &step : *plan) {
            if (!step.order)
                continue;
            if (const RelayMask used =
                    step.order->on | (m_offWhenStopped ? RelayMask() : step.order->off);
                used.any())
                m_used[step.device] |= used;
        }
    }
    m_current = command;
    m_givingCommand = true;
    const Reply reply = m_executor.execute(command, m_origin);
    m_givingCommand = false;
    const Outcome outcome = co_await reply;
    m_current.reset();
    co_return outcome;
}

RelayMask ScriptRunner::stillPulsing(Device &device, RelayMask relays) const
{
    const auto pulsed = m_pulsed.find(&device);
    if (pulsed == m_pulsed.end())
        return {};
    return relays & pulsed->second & device.state().relaysWhere([](const Channel &relay) {
        return relay.countdown() && !relay.countdown()->switchesOn;
    });
}

} // namespace relaydeck
