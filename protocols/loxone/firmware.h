#pragma once

#include "protocols/common/firmware.h"
#include "protocols/loxone/codec.h"
#include "protocols/loxone/simulatedinputs.h"

namespace relaydeck::loxone {

/// A simulated Extension or Relay Extension, by the type in its serial. It takes and sends whole
/// CAN packets. Its outputs hold while it is parked or has lost its master.
class SimulatedExtension final : public Firmware
{
public:
    explicit SimulatedExtension(Serial serial) : m_serial(serial) {}
    Q_DISABLE_COPY_MOVE(SimulatedExtension)
    ~SimulatedExtension() override = default;

    Terminals terminals() const override;
    void receive(QByteArrayView packet) override;
    void powerCycle() override;
    void setInput(int index, bool on) override { m_inputs.setDigital(index, on, now()); }
    void setQuantity(Quantity quantity, int index, double value) override;
    std::optional<Instant> nextDeadline() const override;
    QList<Fault> faults() const override;

private:
    enum class Phase { Searching, Parked, Configuring, Online };

    void handleDeadline() override;
    void handle(const Message &message, bool addressed);
    void handle(Signal signal, bool addressed);
    void gatherReceipt(quint16 bits);
    void say(const Message &message) { send(encodeFrom(m_serial, message)); }
    void sayPresence(Presence::Kind kind);
    void sayTemperature();
    void passSecond();
    void watchTemperature();
    void moveInputs();
    void fade();
    int hardware() const { return defaultHardwareOf(typeOf(m_serial)); }
    quint32 version() const;

    Serial m_serial;
    Phase m_phase = Phase::Searching;
    bool m_muted = false;
    bool m_asked = false;
    quint16 m_receipt = 0;
    SimulatedInputs m_inputs{[this](const Message &message) {
        if (m_asked || (m_phase == Phase::Online && !m_muted))
            say(message);
    }};

    AnalogOutputSetup m_outputSetup;
    TenBitValues m_targets{};
    std::array<double, analogCount> m_levels{};
    /// The output levels last passed to `announce()`, with the perception curve applied.
    std::array<int, analogCount> m_terminals{};

    double m_celsius = 40;
    double m_reportedCelsius = 40;
    int m_hotSeconds = 0;
    bool m_shutDown = false;

    qint64 m_seconds = 0;
    Instant m_nextSecond;
    Instant m_nextAlive;
    std::optional<Instant> m_aliveDeadline;
    std::optional<Instant> m_nextFade;
};

} // namespace relaydeck::loxone
