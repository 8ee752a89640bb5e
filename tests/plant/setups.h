#pragma once

// The ways in which the manual, of this release or an earlier one, sets a Plant up.

#include "app/workspace/automation.h"

namespace relaydeck::test {

/// The longest that the pump or the heater may run.
constexpr Millis longestRun = 5min;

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

enum class LevelSetup { OneRule, WithSensorLostRule, EveryMinute, WithFloatSwitch };
enum class ValveSetup { Pulse, OnWaitOff, TwoRules };

/// The rule that switches the relay on comes first, and has the job's name.
QList<Rule> rulesFor(const Job &job, LevelSetup setup);
QList<Rule> rulesFor(ValveSetup setup);

} // namespace relaydeck::test
