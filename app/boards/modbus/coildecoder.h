#pragma once

#include "app/boards/modbus/options.h"
#include "app/device/unreadabletimers.h"

namespace relaydeck::modbus {

/// Reports the relays from the bytes of a read. While the order of those bytes is not known, a
/// relay that reads differently in the two orders is unknown. A write that changes a relay reveals
/// the order.
class CoilDecoder
{
public:
    CoilDecoder(BoardState &state, UnreadableTimers &timers, const Layout &layout);

    /// If false, read right before a write, so that only the write can have changed a relay.
    bool knowsOrder() const { return m_order.has_value(); }
    /// Records a write. The next `report()` is taken as its read-back.
    void noteWrite(RelayMask relays, bool on) { m_write = {relays, on}; }
    void report(const QByteArray &bytes);

private:
    struct Write {
        RelayMask relays;
        bool on;
    };

    void learnOrder(const QByteArray &before, const QByteArray &after, const Write &write);

    BoardState &m_state;
    UnreadableTimers &m_timers;
    std::optional<CoilOrder> m_order;
    QByteArray m_lastBytes;
    std::optional<Write> m_write;
};

} // namespace relaydeck::modbus
