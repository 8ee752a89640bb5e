#pragma once

#include "app/device/event.h"
#include "protocols/common/relaymask.h"

namespace relaydeck {

/// The air and the tank of the demo's greenhouse. Its channels are those of resources/demo.json.
struct Greenhouse {
    static constexpr auto relayBoard = "relays"_L1;
    static constexpr auto sensorBoard = "sensor"_L1;
    enum Relay { Heater, Lights, Fan, Refill, Zone1, Zone2 };
    enum Gauge { Air, Humidity, Tank };

    double air = 20;
    double tank = 70;

    /// Lets this much time pass, up to `now`, with these relays on.
    void pass(Millis time, const QDateTime &now, RelayMask relays);
    /// By Gauge, rounded as the sensor does.
    std::array<double, 3> readings() const;
    /// Lives through the week up to `now` as the demo's automation would run it. The events have
    /// ids and numbers, but no names.
    QList<Event> liveAWeek(const QDateTime &now);
};

} // namespace relaydeck
