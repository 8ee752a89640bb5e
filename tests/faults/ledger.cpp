#include "tests/faults/ledger.h"

namespace relaydeck::test {

void Ledger::license(RelayMask relays, Edge edge, Millis beyondRound)
{
    for (const int index : relays.indices())
        m_licences.push_back({index, edge, beyondRound});
}

void Ledger::oweEnds(RelayMask relays)
{
    m_owedEnds |= relays;
}

void Ledger::record(int index, bool on)
{
    m_on.set(index, on);
    ++m_edges.at(index);
    m_lastEdge.at(index) = m_clock.now();
}

bool Ledger::noteEdge(int index, bool on)
{
    record(index, on);
    // The narrowest licence goes first, so that a toggle's is left for the toggle.
    for (const Edge edge : {on ? Edge::Rise : Edge::Fall, Edge::Either}) {
        if (edge == Edge::Either && !on && m_owedEnds.has(index))
            return true;
        for (Licence &licence : m_licences) {
            if (licence.index == index && licence.edge == edge
                && m_clock.now() <= licence.expiry.value_or(Instant::max())
                && !std::exchange(licence.used, true))
                return licence.usedInThisRound = true;
        }
    }
    return false;
}

void Ledger::noteEdgeByHand(int index, bool on)
{
    record(index, on);
    m_touched.set(index);
    for (Licence &licence : m_licences)
        licence.used = licence.used && licence.index != index;
}

void Ledger::endRound()
{
    // A toggle's edge may have used the licence of a delayed command, which must outlast the round.
    for (Licence &toggle : m_licences) {
        const auto borrowed = std::ranges::find_if(m_licences, [&toggle](const Licence &other) {
            return other.index == toggle.index && other.used && other.usedInThisRound
                   && other.edge != Edge::Either && other.beyondRound > toggle.beyondRound;
        });
        if (toggle.edge == Edge::Either && !toggle.used && borrowed != m_licences.end())
            std::swap(toggle.used, borrowed->used);
    }
    for (Licence &licence : m_licences) {
        licence.expiry = licence.expiry.value_or(m_clock.now() + licence.beyondRound);
        licence.usedInThisRound = false;
    }
    m_licences.remove_if(
        [this](const Licence &licence) { return *licence.expiry <= m_clock.now(); });
    m_edges = {};
    m_touched = {};
}

RelayMask Ledger::haveBeen(bool on, Instant since) const
{
    RelayMask relays;
    for (int index = 0; index < RelayMask::capacity; ++index)
        relays.set(index, m_on.has(index) == on || m_lastEdge.at(index) >= since);
    return relays;
}

} // namespace relaydeck::test
