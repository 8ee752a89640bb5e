#include "app/station/presstrigger.h"

namespace relaydeck {

PressTrigger::PressTrigger(BoardSet &boards, const when::Pressed &wanted,
                           std::function<bool()> awaitsDouble)
    : m_kind(wanted.kind),
      m_awaitsDouble(std::move(awaitsDouble)),
      m_input(boards, when::Changes{wanted.board, ChannelId::input(wanted.index), true}),
      m_releaseTimer(boards.clock(), [this] { endPress(); }),
      m_longTimer(boards.clock(), [this] { noteLongPress(); }),
      m_doubleTimer(boards.clock(), [this] { report(Kind::Short); })
{
    connect(&m_input, &StateTrigger::changed, this, &PressTrigger::handle);
    connect(&m_input, &StateTrigger::wentMissing, this, &PressTrigger::wentMissing);
}

void PressTrigger::handle(const StateTrigger::Change &change)
{
    if (change.kind != StateTrigger::Change::Kind::Seen) {
        m_press.reset();
    } else if (m_input.state() == false) {
        m_releaseTimer.start(longestBounce);
    } else if (m_releaseTimer.isActive()) {
        m_releaseTimer.stop();
    } else {
        m_press = m_doubleTimer.isActive() ? Kind::Double : Kind::Short;
        m_doubleTimer.stop();
        m_longTimer.start(longPress);
    }
}

void PressTrigger::endPress()
{
    m_longTimer.stop();
    const std::optional<Kind> press = std::exchange(m_press, std::nullopt);
    if (press == Kind::Short && (m_kind == Kind::Double || m_awaitsDouble()))
        m_doubleTimer.start(doublePress - longestBounce);
    else if (press)
        report(*press);
}

void PressTrigger::noteLongPress()
{
    if (m_releaseTimer.isActive()) // Only its end tells a release from a bounce.
        return m_longTimer.start(longestBounce);
    if (std::exchange(m_press, std::nullopt) && m_input.isTrue())
        report(Kind::Long);
}

void PressTrigger::report(Kind kind)
{
    if (kind == m_kind)
        emit fired();
}

} // namespace relaydeck
