#pragma once

#include "protocols/common/firmware.h"
#include "protocols/k8090/codec.h"

namespace relaydeck::k8090 {

/// A simulated K8090, with the habits of real cards: it is silent when nothing changes, never
/// acknowledges a setting, and gives garbage for the remaining time of an idle timer.
class SimulatedCard final : public Firmware
{
public:
    SimulatedCard();

    Terminals terminals() const override { return {.buttons = relayCount}; }
    void receive(QByteArrayView bytes) override;
    void powerCycle() override;
    void setInput(int index, bool on) override;
    std::optional<Instant> nextDeadline() const override { return m_timers.earliest(); }
    QList<Fault> faults() const override;

private:
    void handleDeadline() override;
    void handle(const Request &request);
    void answer(QueryDelay query);
    void applyButton(int index, bool pressed);
    void startTimers(RelayMask timed, Seconds delay);
    void switchTo(RelayMask next);
    void restoreFactorySettings();

    std::unique_ptr<Framer> m_framer = makeFramer();
    ButtonModes m_modes;
    std::array<Seconds, relayCount> m_delays{};
    RelayDeadlines m_timers;
    RelayMask m_buttonsDown;
    Instant m_busyUntil = Instant::min();
};

} // namespace relaydeck::k8090
