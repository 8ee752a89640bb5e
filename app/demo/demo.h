#pragma once

#include "app/demo/greenhouse.h"
#include "app/station/station.h"

namespace relaydeck {

/// A greenhouse and a workshop on simulated boards.
WorkspaceConfig demoConfig();

/// Gives a station that saves nothing the demo's workspace and a past, and from then on moves the
/// greenhouse's simulated sensors as its simulated relays would.
class Demo
{
public:
    /// So that a heater's effect shows within seconds.
    static constexpr int timeLapse = 20;

    explicit Demo(Station &station) : m_station(station) {}

    Outcome open();

private:
    Simulator *simulatorOf(const QString &board) const;
    void tick();
    void showReadings();

    Station &m_station;
    Greenhouse m_house;
    Timer m_timer{m_station.clock(), [this] { tick(); }};
};

} // namespace relaydeck
