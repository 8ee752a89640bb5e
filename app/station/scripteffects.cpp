#include "app/station/scripteffects.h"

#include "app/core/background.h"

namespace relaydeck {
namespace {

/// Each takes a few milliseconds.
constexpr qsizetype linesInASlice = 500;
constexpr qsizetype shortText = 2000;

/// A `wait-for` reads the board that it watches.
Result<Plan> planOf(const Script::Statement &statement, const Executor &executor)
{
    if (const auto *command = std::get_if<Command>(&statement))
        return executor.plan(*command);
    const auto *wait = std::get_if<Script::WaitFor>(&statement);
    if (!wait)
        return Plan();
    if (const std::optional<Subject> subject = subjectOf(wait->when))
        return executor.plan(command::Status{subject->board});
    const Outcome located =
        checkLocationFor(wait->when, executor.workspace().automation().location);
    return located ? Result(Plan()) : located.error();
}

ScriptEffects::Line effectOf(const Plan &plan)
{
    ScriptEffects::Line line;
    bool onlySwitchesOff = true;
    for (const Step &step : plan) {
        const bool isTimed = step.relays
                             && (step.relays->kind == RelayRequest::Kind::Pulse
                                 || step.relays->kind == RelayRequest::Kind::Hold);
        for (const ChannelKind kind : outputKinds) {
            const Bank bank{step.device->id(), kind};
            if (step.ons(kind).any() && !isTimed)
                line.ons[bank] |= step.ons(kind);
            if (step.offs(kind).any())
                line.offs[bank] |= step.offs(kind);
            onlySwitchesOff = onlySwitchesOff && step.ons(kind).none();
        }
        if (step.relays && step.relays->kind != RelayRequest::Kind::Write)
            line.endings[{step.device->id()}] |= step.relays->on;
        onlySwitchesOff = onlySwitchesOff && (!step.relays || step.relays->isPlain());
    }
    // An off that the same line undoes is neither.
    const Outputs undone = line.ons & line.offs;
    line.ons -= undone;
    line.offs -= undone;
    line.isPlainOff = onlySwitchesOff && !line.offs.isEmpty();
    return line;
}

} // namespace

Task<Outcome> visitPlans(Script script, const Executor *executor,
                         std::function<Outcome(qsizetype, const Plan &)> visitor)
{
    for (qsizetype place = 0; place < script.lines.size(); ++place) {
        if (place % linesInASlice == linesInASlice - 1)
            co_await Sleep(executor->boards().clock(), 1ms);
        const Script::Line &line = script.lines.at(place);
        const Result<Plan> plan = planOf(line.statement, *executor);
        if (const Outcome visited = plan ? visitor(place, *plan) : plan.error(); !visited)
            co_return Script::errorAt(line.number, visited.error());
    }
    co_return Done();
}

Future<Result<Script>> parseScript(const QString &text, const Workspace &workspace,
                                   const QString &board)
{
    const auto parse = [=] { return Script::parse(text, workspace.vocabulary(board)); };
    return text.size() < shortText ? Future<Result<Script>>::ready(parse())
                                   : inBackground<Result<Script>>(parse);
}

void ScriptEffects::add(const Plan &plan, const Executor &executor)
{
    const Line line = effectOf(plan);
    const Outputs ended = line.offs | (line.endings & leftOn);
    for (const auto &[bank, outputs] : ended.asKeyValueRange()) {
        for (const int index : outputs.indices())
            lastOffs[{bank, index}] = lines.size();
    }
    lines.append(line);
    leftOn = (leftOn | line.ons) - ended;
    ons |= line.ons;
    offs |= line.offs;
    boards += executor.boardsOf(plan);
    boardsWithLocks += Executor::boardsWithUnknownLocks(plan);
    mayStartALoad = mayStartALoad || std::ranges::any_of(plan, &Step::mayStartALoad);
    mayWait = mayWait || executor.mayWait(plan);
}

Result<ScriptEffects> ScriptEffects::of(const Script &script, const Executor &executor)
{
    ScriptEffects effects;
    for (const Script::Line &line : script.lines) {
        const Result<Plan> plan = planOf(line.statement, executor);
        if (!plan)
            return Script::errorAt(line.number, plan.error());
        effects.add(*plan, executor);
    }
    return effects;
}

Task<Result<ScriptEffects>> ScriptEffects::inSlices(Script script, const Executor *executor)
{
    ScriptEffects effects;
    const auto add = [&effects, executor](qsizetype, const Plan &plan) {
        effects.add(plan, *executor);
        return Done();
    };
    Task<Outcome> planning = visitPlans(script, executor, add);
    const Outcome planned = co_await std::move(planning);
    if (!planned)
        co_return planned.error();
    for (const QString &board : std::as_const(effects.boards)) {
        if (!executor->boards().find(board))
            co_return Error::unreachable(Text::tr("The board \"%1\" is gone.").arg(board));
    }
    co_return effects;
}

} // namespace relaydeck
