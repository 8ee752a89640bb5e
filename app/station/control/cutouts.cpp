#include "app/station/control/cutouts.h"

#include "app/command/sentence.h"
#include "app/station/conditions.h"
#include "app/station/scripteffects.h"

namespace relaydeck {
namespace {

bool isAFault(const When &trigger)
{
    return std::visit(Overloaded{[](const when::Changes &change) { return change.to.has_value(); },
                                 [](const when::Link &link) { return !link.online; },
                                 [](const when::Crosses &) { return true; },
                                 [](const when::Lost &) { return true; },
                                 [](const auto &) { return false; }},
                      trigger);
}

/// Whether the present values alone say that the rule would have fired.
bool isPlainToSee(const When &trigger)
{
    return std::holds_alternative<when::Changes>(trigger)
           || (std::holds_alternative<when::Crosses>(trigger) && lastingOf(trigger) == 0ms);
}

Outputs offsBeforeAnyWait(const Script &script, const ScriptEffects &effects)
{
    Outputs offs;
    for (qsizetype place = 0; place < script.lines.size(); ++place) {
        if (!std::holds_alternative<Command>(script.lines.at(place).statement))
            break;
        offs |= effects.lines.at(place).offs;
    }
    return offs;
}

bool areOppositeEdges(const When &one, const When &other)
{
    const auto *first = std::get_if<when::Changes>(&one);
    const auto *second = std::get_if<when::Changes>(&other);
    return first && second && subjectOf(one) == subjectOf(other) && first->to != second->to;
}

bool hasRelay(const Outputs &outputs, const Subject &relay)
{
    return outputs.value({relay.board}).has(relay.channel->index);
}

/// A button that cannot be asked may stay unknown for ever.
bool willBeKnown(const Device *device, ChannelKind kind)
{
    return !device || !device->state().isUsable() || isMeasured(kind)
           || (kind == ChannelKind::Input ? device->model().readsInputs()
                                          : device->model().readsOutputs());
}

bool isBeingReached(const Device *device, ChannelId id)
{
    return !device || device->state().link() == LinkState::Connecting
           || (device->state().link() == LinkState::Online
               && device->state().channel(id).certainty == Certainty::Unknown
               && !device->state().channel(id).noValue);
}

} // namespace

QList<CutOut> findCutOuts(const Workspace &workspace, const Executor &executor)
{
    QList<CutOut> cutOuts;
    QList<std::pair<When, Outputs>> ons;
    for (const Rule &rule : workspace.automation().rules) {
        const Result<ParsedRule> parsed =
            rule.enabled ? ParsedRule::from(rule, workspace) : Error();
        if (!parsed || !isAFault(parsed->when))
            continue;
        CutOut &cutOut = cutOuts.emplace_back(CutOut{rule.name, *parsed});
        const Result<ScriptEffects> effects = ScriptEffects::of(parsed->script, executor);
        if (effects && isPlainToSee(parsed->when))
            cutOut.offAtOnce = offsBeforeAnyWait(parsed->script, *effects) & effects->leftOff();
        if (effects && !effects->leftOn.isEmpty() && !parsed->script.waits()
            && parsed->conditions.isEmpty())
            ons.append({parsed->when, effects->leftOn});
    }
    for (CutOut &cutOut : cutOuts) {
        for (const auto &[trigger, outputs] : std::as_const(ons)) {
            if (areOppositeEdges(cutOut.parsed.when, trigger))
                cutOut.following |= outputs;
        }
    }
    return cutOuts;
}

RuleHolds judgeHolds(const Subject &relay, const QList<CutOut> &cutOuts, const QStringList &before,
                     const BoardSet &boards, const Workspace &workspace)
{
    const Surroundings surroundings = Surroundings::of(boards, workspace.automation().location);
    RuleHolds holds;
    for (const CutOut &cutOut : cutOuts) {
        const bool didHold = before.contains(cutOut.rule);
        if ((!didHold && !hasRelay(cutOut.offAtOnce, relay)) || hasRelay(cutOut.following, relay))
            continue;
        holds.mayChange = true;
        const When &trigger = cutOut.parsed.when;
        const Subject sensor = *subjectOf(trigger);
        const Device *device = boards.find(sensor.board);
        const Outcome isTrue =
            didHold ? checkTrigger(trigger, boards, true) : checkCondition(trigger, surroundings);
        // While its sensor is away, a leak may well go on.
        const bool isInDoubt = !isTrue && isTrue.error().kind == Error::Kind::Unreachable
                               && (!sensor.channel || willBeKnown(device, sensor.channel->kind));
        const auto isMet = [&](const When &when) {
            return bool(checkCondition(when, surroundings));
        };
        const QString state = stateInWords(trigger, workspace.catalog());
        if (didHold ? isTrue || isInDoubt
                    : isTrue && std::ranges::all_of(cutOut.parsed.conditions, isMet)) {
            holds.rules.append(cutOut.rule);
            holds.reason =
                Text::tr("Off by %1, for as long as %2.").arg(Rule::authorOf(cutOut.rule), state);
        } else if (isInDoubt && isBeingReached(device, *sensor.channel)) {
            holds.awaited = Text::tr("It waits to learn whether %1.").arg(state);
        }
    }
    return holds;
}

} // namespace relaydeck
