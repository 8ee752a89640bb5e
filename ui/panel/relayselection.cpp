#include "ui/panel/relayselection.h"

namespace relaydeck {

int RelaySelection::count() const
{
    int total = 0;
    for (const BoardChannels &part : m_relays)
        total += part.channels.count();
    return total;
}

bool RelaySelection::contains(const QString &board, int index) const
{
    return std::ranges::any_of(m_relays, [&](const BoardChannels &part) {
        return part.board == board && part.channels.has(index);
    });
}

RelayMask &RelaySelection::maskOf(const QString &board)
{
    const auto found = std::ranges::find(m_relays, board, &BoardChannels::board);
    return (found == m_relays.end() ? m_relays.emplace_back(BoardChannels{board}) : *found)
        .channels;
}

void RelaySelection::toggle(const QString &board, int index)
{
    const bool selects = !contains(board, index);
    maskOf(board).set(index, selects);
    m_relays.removeIf([](const BoardChannels &part) { return part.channels.none(); });
    m_anchor = {board, index};
    emit changed();
}

void RelaySelection::extendTo(const QString &board, int index, RelayMask shown)
{
    const int anchor = m_anchor.first == board ? m_anchor.second : index;
    const RelayMask range =
        RelayMask::first(std::max(anchor, index) + 1) - RelayMask::first(std::min(anchor, index));
    maskOf(board) |= (range & shown) | RelayMask::only(index);
    emit changed();
}

void RelaySelection::clear()
{
    m_anchor = {};
    if (!std::exchange(m_relays, {}).isEmpty())
        emit changed();
}

} // namespace relaydeck
