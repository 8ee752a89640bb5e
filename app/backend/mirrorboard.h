#pragma once

#include "app/backend/protocol/messages.h"

namespace relaydeck {

/// A local copy of a board that a station in another program runs, as last reported.
class MirrorBoard final : public Board
{
    Q_OBJECT

public:
    /// Null if the board is of a kind that this program does not know.
    static std::unique_ptr<MirrorBoard> create(Clock &clock, const message::BoardChanged &whole);
    MirrorBoard(Clock &clock, const BoardType &type, const BoardConfig &config,
                const OptionValues &options);

    BoardTraits traits() const override { return m_traits; }
    QList<Action> actions() const override { return m_actions; }

    /// Whether this full description has the same type, options and number of channels as this
    /// board.
    bool canTake(const message::BoardChanged &whole) const;
    void take(const message::BoardChanged &change);
    /// Shows these relays as pending until the station reports them so, or until `stopExpecting()`
    /// is called with the returned mark.
    int expect(RelayMask relays, bool on);
    void stopExpecting(int mark);
    /// Makes everything stale, and drops what was pending or being timed.
    void loseStation(const Error &reason);

private:
    struct Expectation {
        int mark;
        double value;
        /// The pending value that the station last reported, restored by `stopExpecting()`.
        std::optional<double> stations;
    };

    std::map<ChannelId, Expectation> m_expected;
    int m_lastMark = 0;
    BoardTraits m_traits;
    QList<Action> m_actions;
};

} // namespace relaydeck
