#include "app/station/plan.h"

#include "app/device/relaycontrol.h"
#include "app/station/planner.h"

namespace relaydeck {

Result<Plan> planCommand(const Command &command, Executor &executor, const Origin &origin)
{
    return std::visit(Planner(executor, origin), command);
}

Planner::Planner(Executor &executor, const Origin &origin)
    : m_executor(executor),
      m_boardSet(executor.boardSet()),
      m_scope(origin.board),
      m_cause(origin.cause)
{
}

Result<Plan> Planner::onEveryBoard(const std::function<Reply(Device &)> &request) const
{
    if (m_boardSet.devices().isEmpty())
        return defaultBoard(m_boardSet, m_scope).error();
    Plan plan;
    for (Device *device : m_scope ? QList{m_scope} : m_boardSet.devices())
        plan.append({device, [device, request] { return request(*device); }});
    return plan;
}

Result<Plan> Planner::operator()(const command::Status & /*status*/) const
{
    return onEveryBoard([](Device &device) { return device.readEverything(); });
}

Result<Plan> Planner::operator()(const command::AllOff & /*allOff*/) const
{
    return onEveryBoard(
        [cause = m_cause](Device &device) { return device.relays().allOff(cause); });
}

Result<Plan> Planner::operator()(const command::Assume &wish) const
{
    const Result<Device *> device = defaultBoard(m_boardSet, m_scope);
    if (!device)
        return device.error();
    return Plan{{*device, [board = *device, wish] { return board->assume(wish.assumption); }}};
}

Result<Plan> Planner::operator()(const command::Analog &wish) const
{
    const Outcome matching = wish.checkCounts();
    const Result<QList<BoardRelays>> selection =
        matching ? findBoards(wish.outputs, m_boardSet, ChannelKind::AnalogOutput)
                 : matching.error();
    if (!selection)
        return selection.error();
    Plan plan;
    for (const BoardRelays &part : *selection) {
        QMap<int, double> values;
        for (const int index : part.relays.indices())
            values.insert(
                index, std::round(wish.volts.value(values.size(), wish.volts.first()) * 100) / 100);
        plan.append({part.device, [part, values, cause = m_cause] {
                         return part.device->writeAnalog(values, cause);
                     }});
    }
    return plan;
}

} // namespace relaydeck
