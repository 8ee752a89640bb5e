#include "tests/plant/setups.h"

#include "app/core/duration.h"

namespace relaydeck::test {

QList<Rule> rulesFor(const Job &job, LevelSetup setup)
{
    const QString isLow = u"analog %1 below %2%3"_s.arg(job.gauge).arg(job.low).arg(job.unit);
    const QString isHigh = u"analog %1 above %2%3"_s.arg(job.gauge).arg(job.high).arg(job.unit);
    Rule rule{job.name, isLow,
              u"on %1\nwait-for %2 --timeout %3\noff %1"_s.arg(job.relay, isHigh,
                                                               durationWord(longestRun)),
              true, Rule::Again::Ignore};
    switch (setup) {
    case LevelSetup::OneRule:
        break;
    case LevelSetup::WithSensorLostRule:
        return {rule,
                {job.name + u": sensor lost"_s, u"offline "_s + job.sensorBoard,
                 u"off "_s + job.relay}};
    case LevelSetup::EveryMinute:
        rule.when = u"every 1min"_s;
        rule.conditions = {isLow};
        rule.again = Rule::Again::Restart;
        break;
    case LevelSetup::WithFloatSwitch:
        return {rule, {u"Overflow"_s, u"input Float on"_s, u"off "_s + job.relay}};
    }
    return {rule};
}

edit::PutController controllerFor(const Job &job)
{
    return {.item = {.name = job.name,
                     .relays = job.relay,
                     .conditions = {u"analog %1 below %2%4 until %3%4"_s.arg(
                         job.gauge, QString::number(job.low), QString::number(job.high), job.unit)},
                     .leastOn = 8s,
                     .leastOff = 30s,
                     .overrideTime = overrideTime},
            .setsLimit = true,
            .limit = longestRun};
}

QList<Rule> rulesFor(ValveSetup setup)
{
    const QString period = u"every "_s + durationWord(wateringPeriod);
    if (setup == ValveSetup::Pulse)
        return {{u"Watering"_s, period, u"pulse Valve "_s + durationWord(wateringTime)}};
    if (setup == ValveSetup::OnWaitOff)
        return {{u"Watering"_s, period,
                 u"on Valve\nwait %1\noff Valve"_s.arg(durationWord(wateringTime))}};
    QList<Rule> rules;
    const auto add = [&rules](const QString &word, Millis time) {
        const QString at = QTime(0, 0).addMSecs(static_cast<int>(time / 1ms)).toString(u"HH:mm");
        rules.append({u"Valve %1 %2"_s.arg(word, at), u"at "_s + at, word + u" Valve"_s});
    };
    for (Millis time = 0ms; time < 24h; time += wateringPeriod) {
        add(u"on"_s, time);
        add(u"off"_s, time + wateringTime);
    }
    return rules;
}

} // namespace relaydeck::test
