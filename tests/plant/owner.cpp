#include "tests/plant/owner.h"

namespace relaydeck::test {

Millis Owner::lasting(std::optional<Instant> &since, bool isSo) const
{
    since = isSo ? std::optional(since.value_or(m_clock.now())) : std::nullopt;
    return m_clock.now() - since.value_or(m_clock.now());
}

Millis Owner::timeOn(Output &output, bool isOn) const
{
    output.starts += isOn && !output.onSince ? 1 : 0;
    return lasting(output.onSince, isOn);
}

void Owner::noteMessage(const QString &line)
{
    // An alarm's words may have been brought up to date since it was sent.
    const auto subjectOf = [](const QString &text) { return text.section(u' ', 0, 2); };
    if (!line.startsWith(u"Ended: "))
        return m_alarms.append(line);
    const QString ended = subjectOf(line.section(u' ', 1));
    m_alarms.removeIf([&](const QString &alarm) { return subjectOf(alarm) == ended; });
}

void Owner::noteOverride(const Job &job, const ByHand &byHand)
{
    Output &output = job.name == tank().name ? m_pump : m_heater;
    output.byHand = byHand;
    output.excusedUntil = std::max(output.excusedUntil, byHand.end);
}

Owner::Verdict Owner::judge(const Job &job, Output &output, double value, bool isOn,
                            Plant::Part board, Plant::Part sensor)
{
    const double slack = (job.high - job.low) / 20;
    const bool isInReach = m_now.computerRuns && m_plant.answers(board);
    // A level that has fallen anew while nobody could act is a new job, with its own time.
    if (output.hasRisen && value < job.low && !isInReach && isOn)
        output.onSince = m_clock.now();
    else
        output.hasRisen =
            isOn && (value > job.low + slack || (output.hasRisen && value >= job.low));
    const bool isByHand = m_clock.now() < output.excusedUntil;
    if (isOn && output.byHand.isTaken && !output.byHand.on
        && m_clock.now() + 2 * Plant::step < output.byHand.end)
        return {u"%1 comes on against its owner's off"_s.arg(job.relay)};
    QString wrong;
    if (timeOn(output, isOn) > longestRun)
        wrong = u"past its time"_s;
    else if (isOn && !isByHand && !m_plant.readsTrue(sensor))
        wrong = u"without a good reading"_s;
    else if (isOn && !isByHand && value > job.high + slack)
        wrong = u"at %1 %2"_s.arg(value).arg(job.unit);
    if (lasting(output.wrongSince, isInReach && !wrong.isEmpty()) > margin)
        return {u"%1 stays on %2"_s.arg(job.relay, wrong)};

    const auto isAboutIt = [&](const QString &alarm) {
        return alarm.contains(job.name)
               || std::ranges::any_of(std::array{board, sensor}, [&](Plant::Part part) {
                      return alarm.startsWith(m_plant.board(part).entry.config.name
                                              + u" has been"_s);
                  });
    };
    const bool isWanted = m_now.automationRuns && !isOn && value < job.low - slack && !isByHand
                          && (board != Plant::Water || !m_now.pumpMustWait);
    if (lasting(output.unexplainedSince, isWanted && std::ranges::none_of(m_alarms, isAboutIt))
        > silence)
        return {u"%1 is off at %2 %3, and nothing has been sent"_s.arg(job.relay).arg(value).arg(
            job.unit)};

    if (lasting(output.neededSince, isWanted && m_now.isCalm) <= recovery)
        return {};
    output.neededSince.reset();
    const auto saysWhy = [&job](const QString &alarm) {
        return alarm.contains(job.name)
               && (alarm.contains(u"is not tried again") || alarm.contains(u"tripped")
                   || alarm.contains(u"starting state"));
    };
    if (m_alarms.removeIf(saysWhy) > 0)
        return {.stalledJob = job.name};
    return {
        u"%1 stays off at %2 %3, and no alarm says why"_s.arg(job.relay).arg(value).arg(job.unit)};
}

// Setting the clock may start the next watering, which then has its own time.
QString Owner::judgeValve()
{
    const Millis timeOfPeriod = Millis(m_clock.wallTime().toMSecsSinceEpoch()) % wateringPeriod;
    // A watering may begin up to a minute late.
    const qint64 period = Millis(m_clock.wallTime().toMSecsSinceEpoch()) / wateringPeriod;
    if (std::exchange(m_period, period) != period && timeOfPeriod < 1min)
        m_wateringDue = m_clock.now();
    const bool isWrong = timeOn(m_valve, m_plant.isWatering()) > wateringTime
                         && std::min(timeOfPeriod, m_clock.now() - m_wateringDue) > wateringTime;
    const bool isInReach =
        m_now.computerRuns && !m_now.valveIsUnwatched && m_plant.answers(Plant::Water);
    return lasting(m_valve.wrongSince, isInReach && isWrong) > margin
               ? u"Valve stays on past its time"_s
               : QString();
}

Owner::Verdict Owner::look(const Situation &situation)
{
    m_now = situation;
    if (const QString breach = judgeValve(); !breach.isEmpty())
        return {breach};
    const Verdict water =
        judge(tank(), m_pump, m_plant.level, m_plant.isPumping(), Plant::Water, Plant::Level);
    if (!water.breach.isEmpty() || !water.stalledJob.isEmpty())
        return water;
    return judge(room(), m_heater, m_plant.air, m_plant.isHeating(), Plant::Heat, Plant::Climate);
}

} // namespace relaydeck::test
