#pragma once

#include "protocols/bv4111/codec.h"
#include "protocols/common/firmware.h"

namespace relaydeck::bv4111 {

/// A simulated BV4111, with the firmware of July 2013 unless a fault makes it that of 2012.
class SimulatedBoard final : public Firmware
{
public:
    explicit SimulatedBoard(Address address = factoryAddress, Delimiters marks = {});

    Terminals terminals() const override { return {}; }
    void receive(QByteArrayView bytes) override;
    void powerCycle() override;
    std::optional<Instant> nextDeadline() const override;
    QList<Fault> faults() const override;

private:
    void handleDeadline() override;
    bool understands(char byte);
    void handleLine(const QByteArray &line);
    std::optional<Response> handle(const Order &order);
    void switchRelay(SwitchRelay order);
    void restoreFactoryContents();
    void say(QByteArray bytes);
    Delimiters marks() const;
    Millis tick() const;

    std::array<quint8, eeprom::size> m_stored{};
    /// The EEPROM as it was at the last reset.
    std::array<quint8, eeprom::size> m_active{};
    QByteArray m_line;
    RelayDeadlines m_timers;
    RelayMask m_timersSwitchOn;
    std::optional<Instant> m_discoveryReply;
    int m_returnsHeard = 0;
    int m_detectedSpeed = 0;
    bool m_inverted = false;
    bool m_askedBefore = false;
};

} // namespace relaydeck::bv4111
