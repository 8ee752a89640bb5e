#pragma once

#include "app/core/clock.h"
#include "protocols/common/relaymask.h"

#include <list>

namespace relaydeck::test {

/// The model that a board's true relays are held against. Every edge needs a licence, which it uses
/// up, so an edge that is unasked or doubled finds none. It knows nothing of how Relaydeck works.
class Ledger
{
public:
    enum class Edge { Rise, Fall, Either };

    explicit Ledger(const Clock &clock) : m_clock(clock) {}

    /// Good until the end of the round, and for so long after it.
    void license(RelayMask relays, Edge edge, Millis beyondRound = 0ms);
    /// The off edge of a pulse may come however late, until `forgiveEnds`.
    void oweEnds(RelayMask relays);
    void forgiveEnds(RelayMask relays) { m_owedEnds -= relays; }
    RelayMask owedEnds() const { return m_owedEnds; }

    /// False if it had no licence.
    bool noteEdge(int index, bool on);
    /// A button or a power cut needs none, and a command that is still trying may undo it.
    void noteEdgeByHand(int index, bool on);

    void endRound();
    /// How often this relay has switched in this round.
    int edgesOf(int index) const { return m_edges.at(index); }
    RelayMask touchedByHand() const { return m_touched; }
    /// Those that have been on, or off, at some moment since the given one.
    RelayMask haveBeen(bool on, Instant since) const;

private:
    struct Licence {
        int index;
        Edge edge;
        Millis beyondRound;
        std::optional<Instant> expiry{};
        bool used = false;
        bool usedInThisRound = false;
    };

    void record(int index, bool on);

    const Clock &m_clock;
    std::list<Licence> m_licences;
    RelayMask m_owedEnds;
    RelayMask m_on;
    RelayMask m_touched;
    std::array<int, RelayMask::capacity> m_edges{};
    std::array<Instant, RelayMask::capacity> m_lastEdge{};
};

} // namespace relaydeck::test
