#include "app/record/doubtwatch.h"

#include "app/record/slicer.h"

namespace relaydeck {

DoubtWatch::DoubtWatch(Clock &clock, Board &board) : QObject(&board), m_clock(clock), m_board(board)
{
    connect(&board.state(), &BoardState::conditionChanged, this, [this] {
        if (m_board.state().link() == LinkState::Online)
            m_timer.start(0ms);
        else
            m_doubted.clear();
    });
    connect(&board.state(), &BoardState::channelChanged, this, [this](ChannelId id) {
        if (hasChanged(id))
            m_timer.start(0ms);
    });
}

// An output that cannot be read is in doubt during each of our own writes, which is no gap.
bool DoubtWatch::hasChanged(ChannelId id) const
{
    const Channel &channel = m_board.state().channel(id);
    return m_board.state().link() == LinkState::Online && !channel.pending && !channel.isAbsent
           && channel.isKnown() == m_doubted.contains(id);
}

void DoubtWatch::look()
{
    for (const ChannelId id : m_board.state().channelIds()) {
        if (!hasChanged(id))
            continue;
        const bool isKnown = m_doubted.erase(id) > 0;
        if (!isKnown)
            m_doubted.insert(id);
        emit marked({.time = m_clock.wallTime(),
                     .board = m_board.name(),
                     .kind = EventKind::Link,
                     .number = numberOf(id.index),
                     .name = keyOf(id.kind),
                     .value = isKnown ? Slicer::knownMark : Slicer::unknownMark,
                     .boardId = m_board.id()});
    }
}

} // namespace relaydeck
