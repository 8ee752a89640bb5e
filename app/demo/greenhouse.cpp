#include "app/demo/greenhouse.h"

#include <cmath>
#include <numbers>

namespace relaydeck {
namespace {

// The air loses this share of its lead over the outside in a minute. The others are for a minute
// too.
constexpr double loss = 1.0 / 300;
constexpr double lossWithFan = 1.0 / 60;
constexpr double heating = 0.09;
constexpr double watering = 1.2;
constexpr double refilling = 2;

double outsideAt(const QDateTime &time)
{
    const double day = time.time().msecsSinceStartOfDay() / 86'400'000.0;
    const double days = static_cast<double>(time.toSecsSinceEpoch()) / 86'400;
    return 12 + 6 * std::sin(2 * std::numbers::pi * (day - 0.35)) + 2 * std::sin(days);
}

RelayMask automated(const Greenhouse &house, RelayMask were, QTime time)
{
    const auto isWithin = [time](QTime from, QTime to) { return from <= time && time < to; };
    RelayMask relays;
    relays.set(Greenhouse::Heater, house.air < (were.has(Greenhouse::Heater) ? 22 : 18));
    relays.set(Greenhouse::Refill, house.tank < (were.has(Greenhouse::Refill) ? 90 : 30));
    relays.set(Greenhouse::Lights, isWithin({6, 0}, {20, 0}));
    relays.set(Greenhouse::Zone1, isWithin({7, 30}, {7, 40}));
    relays.set(Greenhouse::Zone2, isWithin({7, 40}, {7, 50}));
    return relays;
}

} // namespace

void Greenhouse::pass(Millis time, const QDateTime &now, RelayMask relays)
{
    const double minutes = std::chrono::duration<double, std::ratio<60>>(time).count();
    const auto when = [relays](Relay relay, double rate) { return relays.has(relay) ? rate : 0; };
    air +=
        minutes
        * ((outsideAt(now) - air) * (relays.has(Fan) ? lossWithFan : loss) + when(Heater, heating));
    tank += minutes * (when(Refill, refilling) - when(Zone1, watering) - when(Zone2, watering));
    tank = std::clamp(tank, 0.0, 100.0);
}

std::array<double, 3> Greenhouse::readings() const
{
    return {std::round(air * 10) / 10, std::clamp(std::round(920 - 20 * air) / 10, 0.0, 100.0),
            std::round(tank)};
}

QList<Event> Greenhouse::liveAWeek(const QDateTime &now)
{
    constexpr Millis step = 2min;
    QList<Event> events;
    RelayMask relays;
    std::array<double, 3> shown{};
    for (QDateTime time = now.addDays(-7); time <= now; time = time.addMSecs(step.count())) {
        // The last step has every channel too, or its lack of events would show as a gap.
        const bool isAnEnd = events.isEmpty() || time == now;
        const auto note = [&](QLatin1StringView board, EventKind kind, int index,
                              const QString &value) {
            events.append({.time = time,
                           .kind = kind,
                           .number = numberOf(index),
                           .value = value,
                           .cause = isAnEnd ? Cause::Connect : Cause::Unknown,
                           .detail = Text::tr("simulated"),
                           .learnedAtConnect = isAnEnd,
                           .boardId = board});
        };
        pass(step, time, relays);
        const RelayMask were = std::exchange(relays, automated(*this, relays, time.time()));
        for (const int index : (isAnEnd ? RelayMask::first(Zone2 + 1) : were ^ relays).indices())
            note(relayBoard, EventKind::Relay, index, relays.has(index) ? u"on"_s : u"off"_s);
        const std::array<double, 3> before = std::exchange(shown, readings());
        for (const Gauge gauge : {Air, Humidity, Tank}) {
            if (shown.at(gauge) == before.at(gauge) && !isAnEnd)
                continue;
            note(sensorBoard, EventKind::AnalogInput, gauge, QString::number(shown.at(gauge)));
            events.last().ownUnit = gauge == Air ? u"°C"_s : u"%"_s;
        }
    }
    return events;
}

} // namespace relaydeck
