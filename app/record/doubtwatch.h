#pragma once

#include "app/device/board.h"

#include <set>

namespace relaydeck {

/// Makes the Slicer's marks for the channels whose value is not known although their board is
/// online. No event says that, and without the marks their last value would be drawn on.
class DoubtWatch final : public QObject
{
    Q_OBJECT

public:
    /// It is destroyed with the board.
    DoubtWatch(Clock &clock, Board &board);

signals:
    void marked(const relaydeck::Event &mark);

private:
    bool hasChanged(ChannelId id) const;
    void look();

    Clock &m_clock;
    const Board &m_board;
    std::set<ChannelId> m_doubted;
    /// So that a board which is going offline has said so first.
    Timer m_timer{m_clock, [this] { look(); }};
};

} // namespace relaydeck
