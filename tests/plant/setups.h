#pragma once

// The ways in which the manual, of this release or an earlier one, sets a Plant up.

#include "app/workspace/edit.h"

namespace relaydeck::test {

/// The longest that the pump or the heater may run.
constexpr Millis longestRun = 5min;

/// How long a controller leaves its relay to a plain switch by hand.
constexpr Millis overrideTime = 2min;

/// The valve opens for `wateringTime` at each full `wateringPeriod`.
constexpr Millis wateringPeriod = 30min;
constexpr Millis wateringTime = 4min;

/// Keeps a gauge between two levels with a relay.
struct Job {
    QString name;
    QString gauge;
    QString sensorBoard;
    QString relay;
    double low;
    double high;
    QString unit;
};

enum class Automatic { ByRules, ByControllers };
enum class LevelSetup { OneRule, WithSensorLostRule, EveryMinute, WithFloatSwitch };
enum class ValveSetup { Pulse, OnWaitOff, TwoRules };

/// The rule that switches the relay on comes first, and has the job's name.
QList<Rule> rulesFor(const Job &job, LevelSetup setup);
QList<Rule> rulesFor(ValveSetup setup);
/// It has the job's name, and gives the relay its longest time on.
edit::PutController controllerFor(const Job &job);

} // namespace relaydeck::test
