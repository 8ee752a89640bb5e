#pragma once

#include "protocols/common/firmware.h"
#include "protocols/hidrelay/codec.h"

namespace relaydeck::hidrelay {

/// A simulated dcttech board. Each call of `receive()` is one packet.
class SimulatedBoard final : public Firmware
{
public:
    explicit SimulatedBoard(int relays) : m_count(relays) {}

    Terminals terminals() const override { return {}; }
    void receive(QByteArrayView bytes) override;
    void powerCycle() override { setRelays({}); }
    std::optional<Instant> nextDeadline() const override { return std::nullopt; }
    QList<Fault> faults() const override;

private:
    void handleDeadline() override {}

    int m_count;
    /// The name that most real boards are sold with.
    QString m_name = u"BITFT"_s;
    int m_reads = 0;
};

} // namespace relaydeck::hidrelay
