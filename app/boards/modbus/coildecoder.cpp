#include "app/boards/modbus/coildecoder.h"

namespace relaydeck::modbus {
namespace {

RelayMask relaysIn(QByteArray bytes, CoilOrder order)
{
    if (order == CoilOrder::Reversed)
        std::ranges::reverse(bytes);
    return bitsIn(bytes);
}

} // namespace

CoilDecoder::CoilDecoder(BoardState &state, UnreadableTimers &timers, const Layout &layout)
    : m_state(state), m_timers(timers), m_order(state.options().known<CoilOrder>(coilOrderKey))
{
    if (!m_order && (!layout.dialect().mayReverseCoils || layout.relays <= 8))
        m_order = CoilOrder::Standard;
}

void CoilDecoder::report(const QByteArray &bytes)
{
    const std::optional<Write> write = std::exchange(m_write, std::nullopt);
    const QByteArray before = std::exchange(m_lastBytes, bytes);
    if (!m_order && write && !before.isEmpty())
        learnOrder(before, bytes, *write);
    const RelayMask on = relaysIn(bytes, m_order.value_or(CoilOrder::Standard));
    const RelayMask doubtful =
        (on ^ relaysIn(bytes, m_order.value_or(CoilOrder::Reversed))) & m_state.allRelays();
    for (const int index : m_state.allRelays().indices()) {
        if (!doubtful.has(index))
            m_timers.report(index, on.has(index), Certainty::Confirmed);
        else
            m_state.updateChannel(ChannelId::relay(index),
                                  [](Channel &relay) { relay.certainty = Certainty::Unknown; });
    }
    m_state.setNotice(
        coilOrderKey,
        doubtful.none()
            ? QString()
            : Text::tr("The order in which this board reports its relays is not known yet, so some "
                       "are unknown. Switch any relay over, and the order is detected."));
}

void CoilDecoder::learnOrder(const QByteArray &before, const QByteArray &after, const Write &write)
{
    const auto fits = [&](CoilOrder order) {
        const RelayMask on = relaysIn(after, order);
        const RelayMask moved = relaysIn(before, order) ^ on;
        return moved.any() && write.relays.hasAll(moved)
               && (on & moved) == (write.on ? moved : RelayMask());
    };
    if (fits(CoilOrder::Standard) == fits(CoilOrder::Reversed))
        return;
    m_order = fits(CoilOrder::Standard) ? CoilOrder::Standard : CoilOrder::Reversed;
    m_state.setOption(coilOrderKey, static_cast<qint64>(*m_order));
}

} // namespace relaydeck::modbus
