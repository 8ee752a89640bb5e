#include "app/demo/demo.h"

#include "app/sim/simulator.h"
#include "app/workspace/workspacefile.h"

namespace relaydeck {
namespace {

constexpr Millis tickInterval = 1s;
constexpr auto plantRoom = "plant-room"_L1;

} // namespace

WorkspaceConfig demoConfig()
{
    return *WorkspaceConfig::fromJson(readWorkspace(u":/demo.json"_s)->json);
}

Outcome Demo::open()
{
    const WorkspaceConfig config = demoConfig();
    const Workspace workspace = *Workspace::from(config);
    m_station.recorder().recordEverything();
    for (Event &event : m_house.liveAWeek(m_station.clock().wallTime())) {
        const BoardEntry &board = *workspace.findBoard(event.boardId);
        event.board = board.config.name;
        event.name = board.channels.at(*event.channel()).name;
        m_station.recorder().record(event);
    }
    if (Outcome stored = m_station.store().replace(config); !stored)
        return stored;
    for (const QString &line :
         {u"analog 1 6.4"_s, u"analog 2 4.1"_s, u"analog 3 9.12"_s, u"analog 4 0.35"_s})
        std::ignore = simulatorOf(plantRoom)->control(line);
    showReadings();
    m_timer.start(tickInterval);
    return Done();
}

Simulator *Demo::simulatorOf(const QString &board) const
{
    const Device *device = m_station.boards().find(board);
    return device ? device->simulator() : nullptr;
}

void Demo::tick()
{
    m_timer.start(tickInterval);
    const Simulator *relays = simulatorOf(Greenhouse::relayBoard);
    const Simulator *sensor = simulatorOf(Greenhouse::sensorBoard);
    if (!relays || !sensor)
        return;
    // The user may have moved a sensor's slider.
    for (const auto &[gauge, value] :
         {std::pair(Greenhouse::Air, &m_house.air), std::pair(Greenhouse::Tank, &m_house.tank)}) {
        if (const double level = sensor->levelOf(gauge).value_or(*value);
            std::abs(level - *value) > 0.5)
            *value = level;
    }
    m_house.pass(timeLapse * tickInterval, m_station.clock().wallTime(), relays->relays());
    showReadings();
}

void Demo::showReadings()
{
    // It fails only if the user has given the sensor other registers.
    for (int number = 0; const double reading : m_house.readings())
        std::ignore = simulatorOf(Greenhouse::sensorBoard)
                          ->control(u"analog %1 %2"_s.arg(++number).arg(reading));
}

} // namespace relaydeck
