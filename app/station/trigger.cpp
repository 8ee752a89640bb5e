#include "app/station/trigger.h"

#include "app/station/conditions.h"

namespace relaydeck {
namespace {

/// Nothing tells us when the clock is set, so it is read this often at least.
constexpr Millis clockCheckInterval = 10s;

} // namespace

Trigger::Trigger(BoardSet &boards, When when, std::optional<Location> location, Counts counts)
    : m_boards(boards),
      m_when(std::move(when)),
      m_subject(subjectOf(m_when)),
      m_location(location),
      m_counts(counts),
      m_timer(boards.clock(), [this] { m_subject ? endWait() : lookAtClock(); })
{
    if (!m_subject) {
        m_next = nextAfter(boards.clock().wallTime());
        m_timer.start(0ms);
        return;
    }
    connect(&boards.eventsOf(m_subject->board), &BoardEvents::happened, this, &Trigger::handle);
    if (isKnown())
        m_isMet = bool(checkCondition(m_when, boards));
    m_isPending = counts == Counts::PresentState && m_isMet == true;
    updateWait();
}

bool Trigger::isKnown() const
{
    const Device *device = m_boards.find(m_subject->board);
    const std::optional<ChannelId> &channel = m_subject->channel;
    return device
           && (!channel
               || (channel->index < device->state().count(channel->kind)
                   && device->state().channel(*channel).isKnown()));
}

std::optional<bool> Trigger::take(const Event &event)
{
    const std::optional<ChannelId> &channel = m_subject->channel;
    if (channel ? event.channelKind() != channel->kind || event.number != numberOf(channel->index)
                : event.kind != EventKind::Link)
        return std::nullopt;
    if (const auto *crossing = std::get_if<when::Crosses>(&m_when)) {
        const bool isBeyond = crossing->excessOf(event.value.toDouble())
                              > (m_isMet == true ? -crossing->hysteresis : 0);
        return std::exchange(m_isMet, isBeyond) == false && isBeyond;
    }
    if (const auto *link = std::get_if<when::Link>(&m_when))
        return m_isMet =
                   event.value == keyOf(link->online ? LinkState::Online : LinkState::Offline);
    const std::optional<bool> to = std::get<when::Changes>(m_when).to;
    m_isMet = to == (event.value == u"on");
    return !to || *m_isMet;
}

void Trigger::handle(const Event &event)
{

    const std::optional<bool> hasComeAbout = take(event);
    const bool isChange =
        event.cause != Cause::Connect && event.cause != Cause::Declared && !event.learnedAtConnect;
    const bool counts =
        hasComeAbout
        && ((*hasComeAbout && isChange) || (m_counts == Counts::PresentState && m_isMet == true));
    if (counts && lastingOf(m_when) == 0ms)
        return emit fired(event.ruleChain);
    if (counts)
        m_chain = event.ruleChain;
    m_isPending = (m_isPending || counts) && m_isMet == true;
    updateWait();
}

// A stale value may not be lasting, so the wait stops, and restarts when the value is known again.
void Trigger::updateWait()
{
    if (!m_isPending || !isKnown())
        m_timer.stop();
    else if (!m_timer.isActive())
        m_timer.startAt(m_waitEnd = m_boards.clock().now() + lastingOf(m_when));
}

void Trigger::endWait()
{
    if (!isKnown())
        return;
    // The computer slept, and the board has not reported since, so restart the wait.
    if (m_boards.clock().hasOverslept(m_waitEnd))
        return updateWait();
    m_isPending = false;
    emit fired(m_chain);
}

QDateTime Trigger::nextAfter(const QDateTime &now) const
{
    return nextFiring(m_when, now, {m_boards.clock().timeZone(), m_location}, m_lastDue);
}

void Trigger::lookAtClock()
{
    const QDateTime now = m_boards.clock().wallTime();
    QDateTime due = std::exchange(m_next, nextAfter(now));
    m_timer.start(m_next.isValid() ? std::min(Millis(now.msecsTo(m_next)), clockCheckInterval)
                                   : clockCheckInterval);
    if (!due.isValid() || now < due || due == m_lastDue)
        return;

    // If several scheduled times have passed, only the last can still be within the grace period.
    for (QDateTime later = nextAfter(std::max(due, now.addMSecs(-grace.count())));
         later.isValid() && later <= now; later = nextAfter(later))
        due = later;
    if (Millis(due.msecsTo(now)) >= grace)
        return emit missed(tr("The computer slept, or its clock was set, when the rule was due."));
    m_lastDue = due;
    emit fired({});
}

} // namespace relaydeck
