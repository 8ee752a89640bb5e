#pragma once

#include "protocols/common/firmware.h"
#include "protocols/lcus/codec.h"

namespace relaydeck::lcus {

/// A simulated LCUS board of any kind.
class SimulatedBoard final : public Firmware
{
public:
    SimulatedBoard(Kind kind, int relays) : m_kind(kind), m_count(relays) {}

    Terminals terminals() const override { return {}; }
    void receive(QByteArrayView bytes) override;
    void powerCycle() override;
    std::optional<Instant> nextDeadline() const override { return std::nullopt; }
    QList<Fault> faults() const override;

private:
    void handleDeadline() override {}
    void handle(const Request &request);
    void switchRelay(int index, bool on);
    /// Right after a write, a query still gets the old state.
    RelayMask reported() const;

    Kind m_kind;
    int m_count;
    std::unique_ptr<Framer> m_framer = makeFramer();
    RelayMask m_before;
    std::optional<Instant> m_lastWrite;
};

} // namespace relaydeck::lcus
