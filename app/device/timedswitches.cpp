#include "app/device/timedswitches.h"

namespace relaydeck {

TimedSwitches::TimedSwitches(Clock &clock, BoardState &state) : m_clock(clock), m_state(state) {}

TimedSwitches::Id TimedSwitches::add(Entry entry)
{
    const Id id = ++m_lastId;
    m_slots[id] = {std::move(entry),
                   std::make_unique<Timer>(m_clock, [this, id] { emit due(id); })};
    restart(id);
    return id;
}

void TimedSwitches::restart(Id id)
{
    const auto found = m_slots.find(id);
    if (found == m_slots.end())
        return;
    auto &[entry, timer] = found->second;
    entry.due = m_clock.now() + entry.length;
    timer->startAt(entry.due);
    showCountdowns();
}

void TimedSwitches::makeDue(Id id)
{
    m_slots.at(id).entry.length = 0ms;
    restart(id);
}

const TimedSwitches::Entry *TimedSwitches::find(Id id) const
{
    const auto found = m_slots.find(id);
    return found == m_slots.end() ? nullptr : &found->second.entry;
}

QList<TimedSwitches::Id> TimedSwitches::ids() const
{
    QList<Id> result;
    for (const auto &[id, slot] : m_slots)
        result.append(id);
    return result;
}

void TimedSwitches::withdraw(RelayMask relays, const Outcome &outcome,
                             const std::function<bool(const Entry &)> &filter)
{
    QList<Id> emptied;
    for (auto &[id, slot] : m_slots) {
        if (!filter || filter(slot.entry))
            slot.entry.relays -= relays;
        if (slot.entry.relays.none())
            emptied.append(id);
    }
    showCountdowns();
    for (const Id id : std::as_const(emptied))
        finish(id, outcome);
}

void TimedSwitches::finish(Id id, const Outcome &outcome)
{
    const auto node = m_slots.extract(id);
    if (node.empty())
        return;
    showCountdowns();
    node.mapped().entry.promise.finish(outcome);
}

void TimedSwitches::handOver(Id id, const Reply &reply)
{
    const auto node = m_slots.extract(id);
    showCountdowns();
    if (!node.empty())
        reply.then(this, [promise = node.mapped().entry.promise](const Outcome &outcome) {
            promise.finish(outcome);
        });
}

void TimedSwitches::showCountdowns()
{
    for (const int index : m_state.allRelays().indices()) {
        std::optional<Countdown> next;
        for (const auto &[id, slot] : m_slots) {
            const Entry &entry = slot.entry;
            if (entry.relays.has(index) && (!next || entry.due < *next->end))
                next = Countdown{entry.due, entry.length, Timekeeper::Computer, entry.switchesOn};
        }
        m_state.amend(ChannelId::relay(index),
                      [&next](Channel &relay) { relay.computerTimer = next; });
    }
}

} // namespace relaydeck
