#include "app/station/heldrelays.h"

#include "app/station/statetrigger.h"

namespace relaydeck {

HeldRelays::HeldRelays(BoardSet &boards, const Outputs &held, IsSafeguard isSafeguard)
    : m_boards(boards), m_isSafeguard(std::move(isSafeguard))
{
    for (const auto &[bank, relays] : held.asKeyValueRange()) {
        if (bank.kind != ChannelKind::Relay)
            continue;
        for (const int index : relays.indices())
            m_relays.append({bank.board, index});
        const BoardEvents &events = boards.eventsOf(bank.board);
        connect(&events, &BoardEvents::certaintyChanged, this, &HeldRelays::noteDoubts);
        connect(&events, &BoardEvents::happened, this, [this](const Event &event) {
            if (event.kind == EventKind::Relay || event.kind == EventKind::Link)
                noteDoubts();
        });
    }
    noteDoubts();
}

void HeldRelays::noteDoubts()
{
    for (Relay &held : m_relays) {
        const Device *device = m_boards.find(held.board);
        const Channel relay = device ? device->state().relay(held.index) : Channel();
        if (!relay.isKnown() && !relay.pending && !held.doubtedSince)
            held.doubtedSince = m_boards.clock().now();
    }
    m_timer.start(0ms);
}

void HeldRelays::judge()
{
    m_relays.removeIf(std::mem_fn(&Relay::isReleased));
    Instant next = Instant::max();
    for (Relay &held : m_relays) {
        const Device *device = m_boards.find(held.board);
        if (!device)
            continue;
        const Channel &relay = device->state().relay(held.index);
        const LastChange &change = relay.lastChange;
        if (relay.certainty == Certainty::Confirmed && relay.isOn())
            held.doubtedSince.reset();

        if (held.doubtedSince) {
            const Instant end = *held.doubtedSince + StateTrigger::longestGap;
            if (relay.isKnown() || m_boards.clock().now() >= end)
                return emit dropped(tr("%1 was away, so %2 may have lost its power.")
                                        .arg(device->name(), relay.name),
                                    false);
            next = std::min(next, end);
        } else if (relay.isKnown() && !relay.isOn()) {
            if (change.cause == Cause::Unknown)
                return emit dropped(
                    tr("%1 went off by itself, as in a short power cut.").arg(relay.name), true);
            const QString reason =
                tr("%1 was switched off by %2.")
                    .arg(relay.name,
                         change.author.isEmpty() ? wordsFor(change.cause) : change.author);
            const bool isEndOfAPulse = change.cause == Cause::Timer && !relay.preferences.longestOn;
            if (isEndOfAPulse || (change.cause == Cause::Rule && m_isSafeguard(change.rule)))
                return emit dropped(reason, false);
            held.isReleased = true;
            if (change.cause == Cause::Rule || change.cause == Cause::Timer
                || change.cause == Cause::Interlock)
                emit takenAway(reason);
        }
    }
    if (next != Instant::max())
        m_timer.startAt(next);
}

} // namespace relaydeck
