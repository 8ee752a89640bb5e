// The commands that switch relays, and so pass the Guard.

#include "app/device/holds.h"
#include "app/station/planner.h"
#include "app/station/scenes.h"

namespace relaydeck {

Result<Plan> Planner::onRelays(const ChannelList &relays,
                               const std::function<void(RelayOrder &)> &shape) const
{
    const Result<QList<BoardRelays>> selection = findBoards(relays, m_boardSet);
    if (!selection)
        return selection.error();
    Plan plan;
    QList<RelayOrder> orders;
    for (const BoardRelays &part : *selection) {
        RelayOrder &order = orders.emplace_back(
            RelayOrder{.device = part.device, .on = part.relays, .cause = m_cause});
        shape(order);
        if ((order.on | order.off).none())
            return Error::badInput(Text::tr("Name at least one relay; only \"set\" takes none."));
        plan.append({part.device,
                     [guard = &m_executor.guard(), order] { return guard->execute(order); },
                     order});
    }
    const Outcome allowed = m_executor.guard().check(orders);
    return allowed ? Result(plan) : allowed.error();
}

Result<Plan> Planner::operator()(const command::Switch &wish) const
{
    return onRelays(wish.relays, [&wish](RelayOrder &order) {
        order.after = wish.after;
        if (!wish.on)
            std::swap(order.on, order.off);
    });
}

Result<Plan> Planner::operator()(const command::Toggle &wish) const
{
    return onRelays(wish.relays, [](RelayOrder &order) { order.kind = RelayOrder::Kind::Toggle; });
}

Result<Plan> Planner::operator()(const command::Set &wish) const
{
    return onRelays(wish.relays, [](RelayOrder &order) {
        order.off = order.device->state().allRelays() - order.on;
    });
}

Result<Plan> Planner::operator()(const command::Pulse &wish) const
{
    Result<Plan> plan = onRelays(wish.relays, [&wish](RelayOrder &order) {
        order.kind = RelayOrder::Kind::Pulse;
        order.length = wish.length;
    });
    if (!plan || wish.length)
        return plan;
    for (const Step &step : *plan) {
        if (!step.device->storesPulseLength())
            return Error::badInput(
                Text::tr("%1 stores no delay: give a duration, as in pulse 1 5s.")
                    .arg(step.device->name()));
    }
    return plan;
}

Result<Plan> Planner::operator()(const command::Hold &wish) const
{
    const Millis timeout = wish.timeout.value_or(Holds::defaultTimeout);
    Result<Plan> plan = onRelays(wish.relays, [timeout](RelayOrder &order) {
        order.kind = RelayOrder::Kind::Hold;
        order.length = timeout;
    });
    for (const Step &step : plan ? *plan : Plan()) {
        if (!step.device->holds().areOffered())
            return Error::unsafe(
                Text::tr(
                    "%1 has no timer that is known to restart, so it cannot hold: use a pulse.")
                    .arg(step.device->name()));
        if (!step.device->holds().canTime(timeout))
            return Error::badInput(
                Text::tr("The timeout must be whole seconds, from 2 to what the board can time."));
    }
    return plan;
}

Result<Plan> Planner::operator()(const command::ApplyScene &wish) const
{
    const Result<Scene> scene = findNamed(m_executor.automation().scenes, wish.name);
    const auto commands = scene ? commandsOf(*scene, m_boardSet) : scene.error();
    if (!commands)
        return commands.error();
    Plan plan;
    QList<RelayOrder> orders;
    for (const auto &[board, command] : *commands) {
        const Result<Plan> part = std::visit(Planner(m_executor, {m_cause, board}), command);
        if (!part)
            return part.error();
        plan.append({.device = board, .order = part->first().order});
        if (plan.last().order)
            orders.append(*plan.last().order);
    }
    const Outcome allowed = m_executor.guard().check(orders);
    return allowed ? Result(plan) : allowed.error();
}

} // namespace relaydeck
