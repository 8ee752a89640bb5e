#include "protocols/loxone/simulatedinputs.h"

#include "protocols/common/firmware.h"
#include "protocols/loxone/codec.h"

namespace relaydeck::loxone {

std::optional<Instant> SimulatedInputs::Digital::due() const
{
    return code == counterCode || level == reported ? std::nullopt
                                                    : std::optional(changedAt + timeOf(code));
}

std::optional<Instant> SimulatedInputs::Analog::due() const
{
    if (mode >= firstAverageCode)
        return reportedAt + averagingPeriodOf(mode);
    return std::abs(level - reported) > mode ? std::optional(reportedAt + interval) : std::nullopt;
}

void SimulatedInputs::Analog::sumUntil(Instant now)
{
    sum += level * (now - std::exchange(summedUntil, now)).count();
}

void SimulatedInputs::configure(const DigitalInputSetup &setup)
{
    for (int slot = 0; slot < 4; ++slot)
        m_digital.at(setup.group * 4 + slot).code = setup.values.at(slot);
}

void SimulatedInputs::configure(const AnalogInputSetup &setup, Instant now)
{
    for (int slot = 0; slot < 4; slot += 2) {
        Analog &input = m_analog.at(setup.pair * 2 + slot / 2);
        input = {setup.values.at(slot),
                 timeOf(setup.values.at(slot + 1)),
                 input.level,
                 input.level,
                 now,
                 0,
                 now};
    }
}

void SimulatedInputs::forgetConfiguration()
{
    for (Digital &input : m_digital)
        input.code = 0;
    for (Analog &input : m_analog)
        input = {.level = input.level, .reported = input.level};
}

void SimulatedInputs::setDigital(int index, bool on, Instant now)
{
    Digital &input = m_digital.at(index);
    if (std::exchange(input.level, on) == on)
        return;
    input.changedAt = now;
    input.edges += on && input.code == counterCode ? 1 : 0;
    update(now);
}

void SimulatedInputs::setAnalog(int index, int counts, Instant now)
{
    m_analog.at(index).sumUntil(now);
    m_analog.at(index).level = counts;
    update(now);
}

std::optional<Instant> SimulatedInputs::nextDeadline() const
{
    std::optional<Instant> next;
    for (const Digital &input : m_digital)
        next = earlierOf(next, input.due());
    for (const Analog &input : m_analog)
        next = earlierOf(next, input.due());
    return next;
}

void SimulatedInputs::update(Instant now)
{
    bool digitalNews = false;
    for (Digital &input : m_digital) {
        if (input.due().value_or(Instant::max()) <= now) {
            input.reported = input.level;
            digitalNews = true;
        }
    }
    bool analogNews = false;
    for (Analog &input : m_analog) {
        if (input.due().value_or(Instant::max()) > now)
            continue;
        input.sumUntil(now);
        input.reported = input.mode >= firstAverageCode
                             ? static_cast<int>(input.sum / (now - input.reportedAt).count())
                             : input.level;
        input.reportedAt = now;
        input.sum = 0;
        analogNews = true;
    }
    if (digitalNews)
        reportDigital();
    if (analogNews)
        reportAnalog();
}

void SimulatedInputs::reportFrequencies(bool forced)
{
    Frequencies frame;
    for (int index = 0; index < inputCount; ++index) {
        Digital &input = m_digital.at(index);
        const int hertz = std::min(input.steadyHertz + std::exchange(input.edges, 0), 0xFF);
        if (input.code == counterCode
            && (std::exchange(input.reportedHertz, hertz) != 0 || hertz != 0 || forced))
            frame.readings.append({index, hertz});
        if (frame.readings.size() == 4 || (index == inputCount - 1 && !frame.readings.isEmpty()))
            m_report(std::exchange(frame, {}));
    }
}

void SimulatedInputs::reportLevels()
{
    reportAnalog();
    reportDigital();
}

void SimulatedInputs::reportDigital()
{
    DigitalInputs frame;
    for (int index = 0; const Digital &input : m_digital)
        frame.on.set(index++, input.reported && input.code != counterCode);
    m_report(frame);
}

void SimulatedInputs::reportAnalog()
{
    AnalogInputs frame{};
    for (int index = 0; const Analog &input : m_analog)
        frame.counts.at(index++) = static_cast<quint16>(input.reported);
    m_report(frame);
}

} // namespace relaydeck::loxone
