#pragma once

#include "tests/plant/plant.h"
#include "tests/plant/setups.h"

namespace relaydeck::test {

/// Judges as the plant's owner would: by the water, the air and the alarms alone.
class Owner
{
public:
    /// How long an output may be wrongly on while its board answers and the computer runs. A Loxone
    /// takes 5 s to be missed, and a reading may then be missing for 5 s more.
    static constexpr Millis margin = 15s;
    /// How long after a fault a low level may wait for its relay. One setup looks once a minute.
    static constexpr Millis recovery = 80s;

    /// How long a level may be too low with no word of why: a minute until a fault is an alarm, and
    /// another if the allowance of messages is spent.
    static constexpr Millis silence = 135s;

    static Job tank() { return {u"Refill"_s, u"Tank"_s, u"Level"_s, u"Pump"_s, 20, 80, u"%"_s}; }
    static Job room() { return {u"Warm"_s, u"Air"_s, u"Climate"_s, u"Heater"_s, 18, 22, u"°C"_s}; }

    Owner(const Clock &clock, const Plant &plant) : m_clock(clock), m_plant(plant) {}

    /// A line that has reached the owner's phone.
    void noteMessage(const QString &line);

    /// What the owner has switched by hand.
    struct ByHand {
        bool on = false;
        Instant end{};
        /// Relaydeck has said that it is done.
        bool isTaken = false;
    };
    void noteOverride(const Job &job, const ByHand &byHand);

    struct Verdict {
        QString breach{};
        /// A job that is not being done, with an alarm that says so: the owner must see to it.
        QString stalledJob{};
    };
    struct Situation {
        /// No power cut has stopped Relaydeck. A kill is no excuse for an output that stays on.
        bool computerRuns = true;
        /// The valve's off is a rule of its own, and nothing runs the rules.
        bool valveIsUnwatched = false;
        /// Its interlock partner is on.
        bool pumpMustWait = false;
        /// If not, only a heartbeat could tell.
        bool automationRuns = true;
        bool isCalm = false;
    };
    /// Call it at each step of the plant.
    Verdict look(const Situation &situation);

    int wateringCount() const { return m_valve.starts; }
    int pumpCount() const { return m_pump.starts; }
    int heaterCount() const { return m_heater.starts; }

private:
    struct Output {
        int starts = 0;
        /// The level has left its lower mark since the output came on.
        bool hasRisen = false;
        ByHand byHand{};
        /// Up to when an earlier override may still be in force.
        Instant excusedUntil{};
        std::optional<Instant> onSince{};
        std::optional<Instant> wrongSince{};
        std::optional<Instant> neededSince{};
        std::optional<Instant> unexplainedSince{};
    };

    /// How long the condition has been true without a break.
    Millis lasting(std::optional<Instant> &since, bool isSo) const;
    Millis timeOn(Output &output, bool isOn) const;
    Verdict judge(const Job &job, Output &output, double value, bool isOn, Plant::Part board,
                  Plant::Part sensor);
    QString judgeValve();

    const Clock &m_clock;
    const Plant &m_plant;
    Situation m_now;
    QStringList m_alarms;
    Output m_pump;
    Output m_heater;
    Output m_valve;
    qint64 m_period = 0;
    Instant m_wateringDue;
};

} // namespace relaydeck::test
