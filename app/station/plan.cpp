#include "app/station/plan.h"

#include "app/core/duration.h"
#include "app/core/text.h"
#include "app/record/hex.h"
#include "app/workspace/parsedcontroller.h"
#include "app/workspace/scenes.h"

#include <cmath>

namespace relaydeck {
namespace {

constexpr Millis defaultHoldTimeout = 5s;

Result<const Setting *> settingNamed(const Device &device, const QString &key)
{
    if (const Setting *setting = device.state().findSetting(key))
        return setting;
    return Error::badInput(Text::tr("%1 has no setting \"%2\": \"config\" lists those that it has.")
                               .arg(device.name(), key));
}

/// Puts the warning on the step. Fails if consent is always needed and has not been given.
Outcome noteWarning(Step &step, const QString &warning, Consent consent, bool agreed)
{
    if (consent == Consent::Implied)
        return Done();
    step.reach = std::max(step.reach, Step::Reach::Board);
    step.warning = warning;
    step.needsRelaysOff = !agreed;
    // With a locked relay, let the guard refuse instead: the lock is the more important reason.
    const bool hasLock = step.device->state().lockedRelays().any();
    if (consent == Consent::Always && !agreed && !hasLock)
        return Error::badInput(Text::tr("%1 Add --yes to go ahead.").arg(warning));
    return Done();
}

Result<QList<qint64>> parseActionArguments(const Action &action, const QStringList &texts)
{
    QStringList usage{u"do"_s, action.key};
    for (const Setting &argument : action.arguments)
        usage.append(argument.key.toUpper());
    if (texts.size() != action.arguments.size())
        return Error::badInput(Text::tr("Write it as: %1").arg(usage.join(u' ')));
    QList<qint64> values;
    for (const Setting &argument : action.arguments) {
        const Result<qint64> value = argument.parse(texts.at(values.size()));
        if (!value)
            return value.error();
        values.append(*value);
    }
    return values;
}

Step readingStep(Device *device)
{
    return {.device = device,
            .operation = {.run = [device] { return device->model().readEverything(); }}};
}

/// For an operation that may change any output.
Step openEndedStep(Device *device, const std::function<Task<Outcome>()> &run)
{
    return {.device = device, .operation = {.run = run, .write = {.isOpenEnded = true}}};
}

Result<Step> stepFor(const command::Assume &assume, Device *device)
{
    return Step{.device = device,
                .operation = {.run = [device, assume] {
                    return finishedTask(device->assumptions().assume(assume.assume));
                }}};
}

Result<Step> stepFor(const command::ReadSettings &read, Device *device)
{
    if (const auto setting = settingNamed(*device, read.key); !setting && !read.key.isEmpty())
        return setting.error();
    return readingStep(device);
}

Result<Step> stepFor(const command::WriteSettings &write, Device *device)
{
    Step step = openEndedStep(device, {});
    SettingValues values;
    for (const auto &[key, text] : write.changes) {
        const Result<const Setting *> found = settingNamed(*device, key);
        if (!found)
            return found.error();
        const Setting &setting = **found;
        if (setting.readOnly)
            return Error::badInput(Text::tr("%1 can only be read.").arg(setting.key));
        const Result<qint64> value = setting.parse(text);
        if (const Outcome agreed =
                value ? noteWarning(step, setting.warning, setting.consent, write.agreed)
                      : value.error();
            !agreed)
            return agreed.error();
        if (setting.invertsOutputs)
            step.reach = Step::Reach::InvertsBoard;
        const qint64 held = setting.held(*value);
        values.insert(setting.key, held);
        if (held != *value)
            step.note = (step.note + u' '
                         + Text::tr("The nearest %1 that the board can hold is %2.")
                               .arg(setting.key, setting.format(held)))
                            .trimmed();
    }
    step.operation.run = [device, values] { return device->writeSettings(values); };
    return step;
}

Result<Step> stepFor(const command::Perform &perform, Device *device)
{
    QStringList known;
    for (const Action &action : device->actions()) {
        known.append(action.key);
        if (action.key.compare(perform.action, Qt::CaseInsensitive) != 0)
            continue;
        const Result<QList<qint64>> arguments = parseActionArguments(action, perform.arguments);
        if (!arguments)
            return arguments.error();
        Step step = openEndedStep(device, [device, key = action.key, values = *arguments] {
            return device->model().perform(key, values);
        });
        if (action.reachesLine)
            step.reach = Step::Reach::Line;
        else if (action.invertsOutputs)
            step.reach = Step::Reach::InvertsBoard;
        const Outcome agreed = noteWarning(step, action.warning, action.consent, perform.agreed);
        return agreed ? Result(step) : agreed.error();
    }
    if (known.isEmpty())
        return Error::badInput(Text::tr("%1 offers no actions.").arg(device->name()));
    return Error::badInput(Text::tr("Name an action that %1 offers: %2.")
                               .arg(device->name(), listAlternatives(known)));
}

Result<Step> stepFor(const command::SendRaw &send, Device *device)
{
    const Result<QByteArray> typed = parseHex(send.hex, device->type());
    const Result<QByteArray> request = typed ? device->type().completeRequest(*typed) : typed;
    if (!request)
        return request.error();
    Step step = openEndedStep(
        device, [device, bytes = *request] { return device->model().sendRaw(bytes); });
    step.operation.maySwitchOn = true;
    step.reach = Step::Reach::RawFrame;
    const Outcome agreed =
        noteWarning(step, Text::tr("A raw frame can switch or change any board on the line."),
                    Consent::Always, send.agreed);
    return agreed ? Result(step) : agreed.error();
}

class Planner
{
public:
    Planner(const BoardSet &boards, const Workspace &workspace)
        : m_boards(boards), m_workspace(workspace)
    {
    }

    Result<Plan> operator()(const command::Status &status) const
    {
        Result<Plan> plan = onEveryBoard(status.board, readingStep);
        if (plan && status.board.isEmpty())
            plan->removeIf([](const Step &step) { return step.device->isGuest(); });
        return plan;
    }

    // `Executor::switchAllOff()` does the work.
    Result<Plan> operator()(const command::AllOff &allOff) const
    {
        Result<Plan> plan = onEveryBoard(allOff.board, [](Device *device) {
            Step step{device};
            for (const ChannelId id : device->state().outputs())
                step.operation.write.values[id] = 0;
            return step;
        });
        if (plan)
            plan->removeIf([](const Step &step) { return !step.device->type().isWired(); });
        return plan;
    }

    Result<Plan> operator()(const command::Switch &given) const
    {
        return onRelays(given.relays, [&given](RelayRequest &request, const Device &) {
            request.after = given.after;
            if (!given.on)
                std::swap(request.on, request.off);
            return Done();
        });
    }

    Result<Plan> operator()(const command::Toggle &given) const
    {
        return onRelays(given.relays, [](RelayRequest &request, const Device &) {
            request.kind = RelayRequest::Kind::Toggle;
            return Done();
        });
    }

    Result<Plan> operator()(const command::Set &given) const
    {
        return onRelays(given.relays, [](RelayRequest &request, const Device &device) {
            request.off = device.state().allRelays() - request.on;
            return Done();
        });
    }

    Result<Plan> operator()(const command::Pulse &given) const
    {
        return onRelays(given.relays,
                        [&given](RelayRequest &request, const Device &device) -> Outcome {
                            request.kind = RelayRequest::Kind::Pulse;
                            request.length = given.length;
                            if (given.length || device.model().storesPulseLength())
                                return Done();
                            return Error::badInput(
                                Text::tr("%1 stores no delay: give a duration, as in pulse 1 5s.")
                                    .arg(device.name()));
                        });
    }

    Result<Plan> operator()(const command::Cycle &given) const
    {
        const Millis length = given.length.value_or(command::Cycle::defaultLength);
        const Result<Plan> pulses = (*this)(command::Pulse{given.relays, length});
        if (!pulses)
            return pulses;
        Plan plan;
        for (Step pulse : *pulses) {
            // A pulse is what takes the power away from a load that is wired normally closed.
            const RelayMask open = pulse.relays->on - pulse.device->state().normallyClosedRelays();
            pulse.relays->on -= open;
            if (pulse.relays->on.any())
                plan.append(pulse);
            if (open.none())
                continue;
            plan.append({pulse.device, RelayRequest{.off = open}});
            plan.append(
                {pulse.device, RelayRequest{.on = open, .after = length, .endsACycle = true}});
        }
        return plan;
    }

    Result<Plan> operator()(const command::Hold &given) const
    {
        return onRelays(
            given.relays, [&given](RelayRequest &request, const Device &device) -> Outcome {
                request.kind = RelayRequest::Kind::Hold;
                request.length = given.timeout.value_or(defaultHoldTimeout);
                if (given.isPressed && (request.on & device.state().normallyClosedRelays()).any())
                    return Error::unsafe(Text::tr("That relay is wired normally closed, so letting "
                                                  "go would start its load."));
                if (given.isPressed && !device.model().restartsTimers()) {
                    request.longestHold = command::Hold::longestPress;
                    return Done();
                }
                if (!device.model().restartsTimers())
                    return Error::unsafe(Text::tr("%1 has no timer that is known to restart, so it "
                                                  "cannot hold: use a pulse.")
                                             .arg(device.name()));
                if (*request.length < command::Hold::shortestTimeout
                    || device.model().boardPulse(*request.length) != request.length)
                    return Error::badInput(Text::tr(
                        "The timeout must be whole seconds, from 2 to what the board can time."));
                return Done();
            });
    }

    Result<Plan> operator()(const command::Override &given) const
    {
        if (const Outcome controlled = checkControlled(given.relays); !controlled)
            return controlled.error();
        return onRelays(given.relays, [&given](RelayRequest &request, const Device &) {
            request.overrideTime = given.duration;
            if (!given.on)
                std::swap(request.on, request.off);
            return Done();
        });
    }

    // It needs no board, so `Executor::run()` only passes it on to the controllers.
    Result<Plan> operator()(const command::Auto &given) const
    {
        Plan plan;
        for (const BoardChannels &part : given.relays) {
            const Result<Device *> device = find(part);
            if (!device)
                return device.error();
            plan.append({.device = *device, .operation = {.maySwitchOn = true}});
        }
        // As in "auto all", the relays that have no controller are passed over.
        const QList<Subject> relays = relaysIn(given.relays);
        if (std::ranges::any_of(relays, [this](const Subject &relay) {
                return !controllersOf(relay, m_workspace).isEmpty();
            }))
            return plan;
        return Error::badInput(
            Text::tr("No enabled controller has that relay: see \"controller list\"."));
    }

    // For what is checked beforehand. `Blinds` finds the real runs as it goes.
    Result<Plan> operator()(const command::Move &given) const
    {
        const QList<Blind> &blinds = m_workspace.automation().blinds;
        const auto blind = std::ranges::find(blinds, given.blind, &Blind::id);
        if (blind == blinds.end())
            return noSuchName(given.blind, namesOf(blinds));
        if (const int target = given.target.value_or(0); target < 0 || target > 100)
            return command::Move::badTarget();
        const auto [up, down] = *blind->relaysIn(m_workspace.catalog());
        if (!given.target)
            return (*this)(command::Switch{channelListOf({up, down}), false});
        return (*this)(
            command::Pulse{channelListOf({given.target == 0 ? up : down}), blind->travel});
    }

    Result<Plan> operator()(const command::RaiseAlarm &given) const
    {
        if (given.text.isEmpty() || given.text.size() > Alarm::longestText)
            return Error::badInput(
                Text::tr("An alarm has 1 to %1 characters.").arg(Alarm::longestText));
        return Plan();
    }

    Result<Plan> operator()(const command::ApplyScene &given) const
    {
        const QList<Scene> &scenes = m_workspace.automation().scenes;
        const auto scene = std::ranges::find(scenes, given.scene, &Scene::id);
        const Result<QList<BoardOutputs>> outputs = scene == scenes.end()
                                                        ? noSuchName(given.scene, namesOf(scenes))
                                                        : outputsOf(*scene, m_workspace);
        if (!outputs)
            return outputs.error();
        Plan plan;
        for (const BoardOutputs &own : *outputs) {
            const Result<Device *> device = find({own.board, own.on | own.off});
            if (!device)
                return device.error();
            const command::Analog levels{{{own.board, own.analogOutputs()}}, own.levels.values()};
            const Result<Plan> analog = own.levels.isEmpty() ? Plan() : (*this)(levels);
            if (!analog)
                return analog;
            if ((own.on | own.off).any())
                plan.append({*device, RelayRequest{.on = own.on, .off = own.off}});
            plan += *analog;
        }
        return plan;
    }

    Result<Plan> operator()(const command::Analog &given) const
    {
        if (const Outcome matching = given.checkCounts(); !matching)
            return matching.error();
        Plan plan;
        for (const BoardChannels &part : given.outputs) {
            const Result<Device *> device = find(part, ChannelKind::AnalogOutput);
            if (!device)
                return device.error();
            Operation &operation = plan.emplace_back(Step{*device}).operation;
            AnalogValues values;
            for (const int index : part.channels.indices()) {
                const ChannelId id{ChannelKind::AnalogOutput, index};
                const Range &range = (*device)->state().channel(id).range;
                const double level =
                    range.rounded(given.levels.value(values.size(), given.levels.first()));
                if (std::isnan(level) || level < range.low || level > range.high)
                    return Error::badInput(
                        Text::tr("That output takes %1 to %2.")
                            .arg(QString::number(range.low), range.format(range.high)));
                values.insert(index, operation.write.values[id] = level);
                operation.maySwitchOn = operation.maySwitchOn || level > 0;
            }
            operation.run = [board = *device, values] { return board->writeAnalog(values); };
        }
        return plan;
    }

    template <typename ForOneBoard>
    Result<Plan> operator()(const ForOneBoard &given) const
    {
        const Result<Device *> device = find({given.board});
        const Result<Step> step = device ? stepFor(given, *device) : device.error();
        return step ? Result(Plan{*step}) : step.error();
    }

private:
    Outcome checkControlled(const ChannelList &relays) const
    {
        for (const Subject &relay : relaysIn(relays)) {
            if (relay.isIn(m_workspace.catalog()) && !controllersOf(relay, m_workspace).isEmpty())
                continue;
            const Result<Device *> device =
                find({relay.board, RelayMask::only(relay.channel->index)});
            if (!device)
                return device.error();
            return Error::badInput(
                Text::tr("%1 has no enabled controller, so there is nothing to override: use on, "
                         "off or pulse.")
                    .arg((*device)->state().channel(*relay.channel).name));
        }
        return Done();
    }

    Result<Device *> find(const BoardChannels &part, ChannelKind kind = ChannelKind::Relay) const
    {
        Device *device = m_boards.find(part.board);
        if (!device) {
            const BoardEntry *entry = m_workspace.findBoard(part.board);
            return entry ? Error::unreachable(
                               Text::tr("%1 is being connected anew.").arg(entry->config.name))
                         : Error::badInput(Text::tr("The board \"%1\" is gone.").arg(part.board));
        }
        const RelayMask missing = part.channels - RelayMask::first(device->state().count(kind));
        if (missing.any())
            return Error::badInput(
                Text::tr("%1 has no channel %2.").arg(device->name(), missing.toText()));
        return device;
    }

    Result<Plan> onEveryBoard(const QString &only, const std::function<Step(Device *)> &step) const
    {
        if (!only.isEmpty()) {
            const Result<Device *> device = find({only});
            return device ? Result(Plan{step(*device)}) : device.error();
        }
        Plan plan;
        for (Device *device : m_boards.devices())
            plan.append(step(device));
        if (plan.isEmpty() && m_workspace.config().boards.isEmpty())
            return Catalog().defaultBoard(std::nullopt).error();
        return plan;
    }

    /// Plans a step for each board. `shape` adjusts a request that at first switches the relays on.
    Result<Plan> onRelays(const ChannelList &relays,
                          const std::function<Outcome(RelayRequest &, const Device &)> &shape) const
    {
        Plan plan;
        for (const BoardChannels &part : relays) {
            const Result<Device *> device = find(part);
            RelayRequest request{.on = part.channels};
            if (const Outcome shaped = device ? shape(request, **device) : device.error(); !shaped)
                return shaped.error();
            if ((request.on | request.off).none())
                return Error::badInput(
                    Text::tr("Name at least one relay; only \"set\" takes none."));
            for (const std::optional<Millis> &time :
                 {request.length, request.after, request.overrideTime}) {
                if (time && (*time <= 0ms || *time > longestDuration))
                    return Error::badInput(Text::tr("A duration must be from 1 ms to 365 days."));
            }
            plan.append({*device, request});
        }
        return plan;
    }

    const BoardSet &m_boards;
    const Workspace &m_workspace;
};

} // namespace

RelayMask Step::ons(ChannelKind kind) const
{
    RelayMask outputs = relays && kind == ChannelKind::Relay ? relays->on : RelayMask();
    for (const auto &[id, value] : operation.write.values) {
        if (id.kind == kind && value != 0)
            outputs.set(id.index);
    }
    return outputs;
}

RelayMask Step::offs(ChannelKind kind) const
{
    RelayMask outputs = relays && kind == ChannelKind::Relay ? relays->off : RelayMask();
    for (const auto &[id, value] : operation.write.values) {
        if (id.kind == kind && value == 0)
            outputs.set(id.index);
    }
    return outputs;
}

bool Step::mayStartALoad() const
{
    return operation.maySwitchOn || reach != Reach::Nobody || ons(ChannelKind::Relay).any()
           || (offs(ChannelKind::Relay) & device->state().normallyClosedRelays()).any();
}

Result<Plan> planCommand(const Command &command, const BoardSet &boards, const Workspace &workspace)
{
    return std::visit(Planner(boards, workspace), command);
}

} // namespace relaydeck
