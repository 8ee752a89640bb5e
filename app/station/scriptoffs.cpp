#include "app/station/scriptoffs.h"

namespace relaydeck {

ScriptOffs::ScriptOffs(BoardSet &boards, DueOffs &dueOffs, const Activity &activity,
                       ScriptEffects effects, OffOnStop mode)
    : m_boards(boards),
      m_dueOffs(dueOffs),
      m_activity(activity),
      m_effects(std::move(effects)),
      m_mode(mode)
{
    for (const Bank &bank : m_effects.switched().keys()) {
        const BoardState &state = boards.find(bank.board)->state();
        if (!state.readOnly().isEmpty()) {
            m_exempt[bank] = state.presentChannels(bank.kind);
        } else if (bank.kind == ChannelKind::Relay) {
            m_exempt[bank] = state.lockedRelays();
            m_normallyClosed[bank] = state.normallyClosedRelays();
        }
    }
}

Outputs ScriptOffs::furtherDown(qsizetype place) const
{
    Outputs offs;
    for (const auto &[output, last] : m_effects.lastOffs) {
        if (last >= place)
            offs[output.first].set(output.second);
    }
    return offs;
}

Outputs ScriptOffs::wantedAt(qsizetype place) const
{
    Outputs wanted;
    if (m_mode != OffOnStop::Nothing) {
        wanted = furtherDown(place);
    } else if (place > 0 && m_effects.lines.at(place - 1).isPlainOff
               && m_effects.lines.at(place).isPlainOff) {
        wanted = m_booked;
    } else {
        // An off that fails must not hold back the offs that follow it directly.
        for (; place < m_effects.lines.size() && m_effects.lines.at(place).isPlainOff; ++place)
            wanted |= m_effects.lines.at(place).offs;
    }
    if (m_mode == OffOnStop::Everything)
        wanted |= m_held;

    // The off of such a relay switches its load on, so it is due only to undo the run's own on.
    return wanted - (m_normallyClosed - m_held) - m_exempt;
}

Reply ScriptOffs::reach(qsizetype place)
{
    const ScriptEffects::Line &line = m_effects.lines.at(place);
    if (place != m_place)
        m_held -= m_effects.lines.at(m_place).offs;
    if (!line.isPlainOff)
        return resumeAt(place, line.ons);
    m_place = place;
    book(wantedAt(place), line.offs);
    return Reply::ready(Done());
}

// Any line but a plain off may take its time, so from the first of them the offs are in the
// journal.
Reply ScriptOffs::resumeAt(qsizetype place, const Outputs &ons)
{
    m_place = place;
    m_held |= ons;
    book(wantedAt(m_place), ons | m_effects.lines.at(m_place).offs);
    putInJournal();
    const bool isOwed = std::ranges::any_of(ons.keys(), [&](const Bank &bank) {
        return (ons.value(bank) & m_booked.value(bank)).any();
    });
    return isOwed ? m_dueOffs.record() : Reply::ready(Done());
}

void ScriptOffs::reclaim()
{
    const Outputs all = m_booked;
    book(all, all);
}

void ScriptOffs::setWatching(bool isWatching)
{
    for (const Bank &bank : m_booked.keys()) {
        m_dueOffs.change(bank.board, [this, isWatching](DueOffs::Entry &off) {
            if (off.activity == m_activity.info.id && off.reason == DueOff::Reason::Script)
                off.isWatchedOver = isWatching;
        });
    }
}

void ScriptOffs::putInJournal()
{
    if (std::exchange(m_isInJournal, true))
        return;
    for (const Bank &bank : m_booked.keys()) {
        m_dueOffs.change(bank.board, [this](DueOffs::Entry &off) {
            if (off.activity == m_activity.info.id && off.stage == DueOffs::Stage::Noted)
                off.stage = DueOffs::Stage::Standing;
        });
    }
}

// An output that was booked, and that a command has since taken over, stays that command's.
void ScriptOffs::book(const Outputs &wanted, const Outputs &reclaimed)
{
    const Outputs before = std::exchange(m_booked, wanted);
    for (const Bank &bank : (before | m_booked).keys()) {
        const RelayMask now = m_booked.value(bank);
        const RelayMask added = now - (before.value(bank) - reclaimed.value(bank));
        if (added.none() && now == before.value(bank))
            continue;
        bool isBooked = false;
        m_dueOffs.change(bank.board, [&](DueOffs::Entry &off) {
            if (off.activity != m_activity.info.id || off.bank != bank
                || off.reason != DueOff::Reason::Script)
                return;
            isBooked = true;
            off.outputs = (off.outputs & now) | added;
            if (added.any())
                off.stamp = m_dueOffs.newStamp();
        });
        if (isBooked || added.none())
            continue;
        DueOffs::Entry off{{bank, added, DueOff::Reason::Script, std::nullopt,
                            m_boards.clock().now(), m_activity.origin.author}};
        off.stage = m_isInJournal ? DueOffs::Stage::Standing : DueOffs::Stage::Noted;
        off.activity = m_activity.info.id;
        off.stamp = m_dueOffs.newStamp();
        // Until its board has answered, the off would be passive.
        if (Device *device = m_boards.find(bank.board))
            device->start();
        m_dueOffs.add(off);
    }
}

} // namespace relaydeck
