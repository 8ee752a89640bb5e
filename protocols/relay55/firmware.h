#pragma once

#include "protocols/common/firmware.h"
#include "protocols/relay55/codec.h"

namespace relaydeck::relay55 {

/// A simulated 55h board: one with all functions, or one that knows only SetAll.
class SimulatedBoard final : public Firmware
{
public:
    struct Build {
        Address address = 1;
        int relays = 8;
        int inputs = 0;
        bool knowsOnlySetAll = false;
    };

    explicit SimulatedBoard(Build build) : m_build(build) {}

    Terminals terminals() const override { return {.inputs = m_build.inputs}; }
    void receive(QByteArrayView bytes) override;
    void powerCycle() override;
    void setInput(int index, bool on) override { m_inputs.set(index, on); }
    std::optional<Instant> nextDeadline() const override { return m_timers.earliest(); }
    QList<Fault> faults() const override;

private:
    void handleDeadline() override;
    /// Returns false if the board ignores the function.
    bool handle(const Function &function);
    void change(Change change, RelayMask chosen);

    Build m_build;
    std::unique_ptr<Framer> m_framer = makeFramer();
    RelayMask m_inputs;
    RelayDeadlines m_timers;
    RelayMask m_timersSwitchOn;
    std::optional<Instant> m_poweredUp;
};

} // namespace relaydeck::relay55
