#include "app/station/scripteffects.h"

namespace relaydeck {
namespace {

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
    line.isPlainOff = onlySwitchesOff && !line.offs.isEmpty();
    return line;
}

} // namespace

Outcome visitPlans(const Script &script, const Executor &executor,
                   const std::function<Outcome(qsizetype, const Plan &)> &visitor)
{
    for (qsizetype place = 0; place < script.lines.size(); ++place) {
        const Result<Plan> plan = planOf(script.lines[place].statement, executor);
        if (const Outcome visited = plan ? visitor(place, *plan) : plan.error(); !visited)
            return Script::errorAt(script.lines[place].number, visited.error());
    }
    return Done();
}

Result<ScriptEffects> ScriptEffects::of(const Script &script, const Executor &executor)
{
    ScriptEffects effects;
    const Outcome planned = visitPlans(script, executor, [&](qsizetype, const Plan &plan) {
        effects.lines.append(effectOf(plan));
        effects.boards += executor.boardsOf(plan);
        effects.mayStartALoad =
            effects.mayStartALoad || std::ranges::any_of(plan, &Step::mayStartALoad);
        return Done();
    });
    return planned ? Result(effects) : planned.error();
}

Outputs ScriptEffects::switched() const
{
    Outputs all;
    for (const Line &line : lines) {
        all |= line.ons;
        all |= line.offs;
    }
    return all;
}

Outputs ScriptEffects::leftOff() const
{
    Outputs off;
    for (const Line &line : lines)
        off |= line.offs;
    for (const Line &line : lines)
        off -= line.ons;
    return off;
}

} // namespace relaydeck
