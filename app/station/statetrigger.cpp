#include "app/station/statetrigger.h"

namespace relaydeck {
namespace {

const BoardState *stateOf(const Subject &subject, const BoardSet &boards)
{
    const Device *device = boards.find(subject.board);
    const std::optional<ChannelId> &channel = subject.channel;
    return device && (!channel || channel->index < device->state().count(channel->kind))
               ? &device->state()
               : nullptr;
}

} // namespace

QString whyMissing(const Subject &subject, const BoardSet &boards)
{
    if (!subject.channel)
        return {};
    const BoardState *state = stateOf(subject, boards);
    if (!state)
        return Text::tr("Its board is being connected anew.");
    const Channel &channel = state->channel(*subject.channel);
    const QString missing = Text::tr("%1 has had no good value for %2 s.")
                                .arg(channel.name, QString::number(StateTrigger::longestGap / 1s));
    if (!state->isUsable())
        return missing + u' ' + Text::tr("%1 is offline.").arg(state->name());
    if (channel.noValue)
        return missing + u' ' + channel.noValue->text;
    return subject.channel->kind == ChannelKind::AnalogInput && !channel.isKnown() ? missing
                                                                                   : QString();
}

StateTrigger::StateTrigger(BoardSet &boards, When when, std::optional<bool> lastState)
    : m_boards(boards), m_when(std::move(when)), m_subject(*subjectOf(m_when)), m_state(lastState)
{
    const BoardEvents &events = boards.eventsOf(m_subject.board);
    connect(&events, &BoardEvents::happened, this, &StateTrigger::handle);
    connect(&events, &BoardEvents::certaintyChanged, this, [this](std::optional<ChannelId> id) {
        if (!id || id == m_subject.channel)
            judge();
    });
    if (m_subject.channel && m_subject.channel->kind == ChannelKind::Input)
        m_listening = boards.listenToInputsOf(m_subject.board);
    m_firstLook.start(0ms);
}

std::optional<bool> StateTrigger::read() const
{
    const BoardState *state = stateOf(m_subject, m_boards);
    if (!state || state->link() == LinkState::Connecting)
        return std::nullopt;
    if (const auto *link = std::get_if<when::Link>(&m_when))
        return state->link() == (link->online ? LinkState::Online : LinkState::Offline);

    const Channel &channel = state->channel(*m_subject.channel);
    if (std::holds_alternative<when::Lost>(m_when)) {
        if (channel.noValue || !state->isUsable())
            return true;
        return channel.isKnown() ? std::optional(false) : std::nullopt;
    }
    // A board that cannot be read is in doubt for the moment of each write, which is no gap.
    const bool isKnown = channel.isKnown() || (m_isKnown && channel.pending && !channel.noValue);
    const Device &device = *m_boards.find(m_subject.board);
    const auto *changes = std::get_if<when::Changes>(&m_when);
    if (m_countsDoubtAsOn && !isKnown && state->isUsable() && !device.model().readsOutputs()
        && changes && changes->to == true
        && device.assumptions().mayBeOn(m_subject.channel->kind).has(m_subject.channel->index))
        return true;
    if (!isKnown || !state->isUsable())
        return std::nullopt;
    if (const auto *crossing = std::get_if<when::Crosses>(&m_when))
        return crossing->isMet(channel.value, m_state == true);
    return channel.isOn() == std::get<when::Changes>(m_when).to.value_or(true);
}

void StateTrigger::handle(const Event &event)
{
    if (event.kind == EventKind::Link)
        judge(m_subject.channel ? nullptr : &event);
    else if (m_subject.channel && event.channel() == m_subject.channel)
        judge(event.channelKind() ? &event : nullptr);
}

void StateTrigger::judge(const Event *event)
{
    const std::optional<bool> now = read();
    const bool wasKnown = std::exchange(m_isKnown, now.has_value());
    const bool isMissing = !now && !whyMissing(m_subject, m_boards).isEmpty();
    if (!isMissing)
        m_gapTimer.stop();
    else if (!m_isMissing)
        m_gapTimer.start(longestGap);
    m_isMissing = isMissing;

    // A stale value may not be lasting, so a `for` counts from when the value is known again.
    if (now != true) {
        m_isTrue = false;
        m_lastingTimer.stop();
    }
    if (!now)
        return;

    // After a gap, only its cause can tell that a change has happened just now.
    const bool hasCause = event
                          && (event->kind == EventKind::Link
                              || (event->cause != Cause::Unknown && event->cause != Cause::Connect
                                  && event->cause != Cause::Declared));
    const bool isSeen = event && !event->learnedAtConnect && (wasKnown || hasCause);
    const std::optional<bool> before = std::exchange(m_state, now);
    if (isSeen && (before != now || !wasKnown))
        emit changed({Change::Kind::Seen, event->ruleChain, event->isOfAllOff});
    else if (before != now)
        emit changed({before ? Change::Kind::Found : Change::Kind::First});

    if (!*now || m_isTrue || m_lastingTimer.isActive())
        return;
    m_waitEnd = m_boards.clock().now() + lastingOf(m_when);
    if (lastingOf(m_when) > 0ms)
        m_lastingTimer.startAt(m_waitEnd);
    else
        endWait();
}

void StateTrigger::endWait()
{
    // The computer slept, and the board has not reported since, so restart the wait.
    if (m_boards.clock().hasOverslept(m_waitEnd))
        return m_lastingTimer.startAt(m_waitEnd = m_boards.clock().now() + lastingOf(m_when));
    m_isTrue = true;
    emit becameTrue();
}

} // namespace relaydeck
