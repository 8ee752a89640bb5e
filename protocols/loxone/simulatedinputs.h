#pragma once

#include "protocols/loxone/messages.h"

#include <functional>

namespace relaydeck::loxone {

/// The inputs of a simulated Extension, and when they are reported: debouncing, counting, dead
/// bands, intervals and averages.
class SimulatedInputs
{
public:
    explicit SimulatedInputs(std::function<void(const Message &)> report)
        : m_report(std::move(report))
    {
    }

    void configure(const DigitalInputSetup &setup);
    void configure(const AnalogInputSetup &setup, Instant now);
    void forgetConfiguration();

    void setDigital(int index, bool on, Instant now);
    void setFrequency(int index, int hertz) { m_digital.at(index).steadyHertz = hertz; }
    void setAnalog(int index, int counts, Instant now);

    std::optional<Instant> nextDeadline() const;
    /// Reports the inputs whose debounce time, interval or averaging period has ended.
    void update(Instant now);
    /// Ends a second of counting. A zero is reported once, unless forced.
    void reportFrequencies(bool forced);
    void reportLevels();

private:
    struct Digital {
        quint16 code = 0;
        bool level = false;
        bool reported = false;
        Instant changedAt{};
        int edges = 0;
        int steadyHertz = 0;
        int reportedHertz = 0;

        std::optional<Instant> due() const;
    };
    struct Analog {
        quint16 mode = 0;
        Millis interval = 0ms;
        int level = 0;
        int reported = 0;
        Instant reportedAt{};
        /// The sum of counts times milliseconds, from the last report until `summedUntil`.
        qint64 sum = 0;
        Instant summedUntil{};

        std::optional<Instant> due() const;
        void sumUntil(Instant now);
    };
    void reportDigital();
    void reportAnalog();

    std::function<void(const Message &)> m_report;
    std::array<Digital, inputCount> m_digital{};
    std::array<Analog, analogCount> m_analog{};
};

} // namespace relaydeck::loxone
