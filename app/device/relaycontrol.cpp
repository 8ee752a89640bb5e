#include "app/device/relaycontrol.h"

#include "app/core/duration.h"
#include "app/device/assumptions.h"
#include "app/device/boardmodel.h"
#include "app/device/connection.h"

namespace relaydeck {
namespace {

// A board's timer may end early, and as a backstop it must not beat the computer.
constexpr Millis backstopMargin = 1s;

Done overtaken()
{
    return {RelayControl::tr("A later command took over from this timer.")};
}

bool isPulse(const TimedSwitches::Entry &entry)
{
    return entry.endsPulse;
}

} // namespace

RelayControl::RelayControl(Clock &clock, BoardState &state, BoardModel &model,
                           Connection &connection, const Assumptions &assumptions)
    : m_state(state),
      m_model(model),
      m_connection(connection),
      m_assumptions(assumptions),
      m_timed(clock, state)
{
    connect(&m_timed, &TimedSwitches::due, this, &RelayControl::handleDue);
    connect(&state, &BoardState::channelChanged, this, &RelayControl::handleChange);
    connect(&connection, &Connection::established, this, [this] {
        for (const TimedSwitches::Id id : QList(m_overdue))
            handleDue(id);
    });
}

Reply RelayControl::write(RelayMask on, RelayMask off, Cause cause)
{
    return m_connection.submit({.run = [=, this] { return runWrite(on, off); },
                                .write = PendingWrite::forRelays(on, off, cause),
                                .maySwitchOn = on.any()});
}

Reply RelayControl::release(RelayMask relays, Cause cause)
{
    return m_connection.submit({.run = [=, this] { return runWrite({}, relays, true); },
                                .write = PendingWrite::forRelays({}, relays, cause)});
}

Reply RelayControl::callAfter(RelayMask relays, Millis delay,
                              std::function<Reply(RelayMask)> action)
{
    const Promise<Outcome> whole;
    const auto book = [=, this] {
        m_timed.withdraw(relays, overtaken(), std::not_fn(isPulse));
        m_timed.add({.relays = relays,
                     .length = delay,
                     .switchesOn = true,
                     .promise = whole,
                     .instead = action});
        return finishedTask<Outcome>(Done());
    };
    m_connection.submit({.run = book, .maySwitchOn = true})
        .then(this, [whole](const Outcome &outcome) {
            if (!outcome)
                whole.finish(outcome);
        });
    return whole.future();
}

void RelayControl::endAfter(RelayMask relays, Millis delay)
{
    m_timed.add({.relays = relays, .length = m_ending ? 0ms : delay, .endsPulse = true});
}

bool RelayControl::endsBy(int index, Instant time) const
{
    const QList<TimedSwitches::Id> ids = m_timed.ids();
    return std::any_of(ids.begin(), ids.end(), [&](TimedSwitches::Id id) {
        const TimedSwitches::Entry &entry = *m_timed.find(id);
        return entry.endsPulse && entry.relays.has(index) && entry.due <= time;
    });
}

void RelayControl::abandon(RelayMask relays)
{
    m_timed.withdraw(relays, Error::cancelled(tr("Cancelled before it was due.")),
                     std::not_fn(isPulse));
    for (const TimedSwitches::Id id : m_timed.ids()) {
        if ((m_timed.find(id)->relays & relays).any())
            m_timed.makeDue(id);
    }
}

Task<Outcome> RelayControl::runWrite(RelayMask on, RelayMask off, bool keepsDelays)
{
    if (Outcome safe = m_assumptions.checkWrite(ChannelKind::Relay, on | off); !safe)
        co_return safe;
    const Outcome outcome = co_await m_model.writeRelays(on, off);
    if (!outcome)
        co_return outcome;
    m_timed.withdraw(on | off, overtaken(), keepsDelays ? isPulse : nullptr);
    co_return remarkOnBoardTimers(on);
}

Done RelayControl::remarkOnBoardTimers(RelayMask relays) const
{
    QStringList remarks;
    for (const int index : relays.indices()) {
        const std::optional<Countdown> &timer = m_state.relay(index).boardTimer;
        if (!timer || timer->switchesOn)
            continue;
        const auto left = std::chrono::ceil<std::chrono::seconds>(timer->remaining(m_state.now()));
        remarks.append(
            timer->end
                ? tr("relay %1 goes off in %2").arg(numberOf(index)).arg(formatDuration(left))
                : tr("relay %1 goes off when it ends").arg(numberOf(index)));
    }
    if (remarks.isEmpty())
        return {};
    return {tr("The board's timer still runs: %1.").arg(remarks.join(u", "))};
}

Reply RelayControl::toggle(RelayMask relays, Cause cause)
{
    const RelayMask willBeOn = m_state.relaysWhere(
        [](const Channel &relay) { return relay.pending.value_or(relay.value) != 0; });
    return m_connection.submit(
        {.run = [=, this] { return runToggle(relays); },
         .write = PendingWrite::forRelays(relays - willBeOn, relays & willBeOn, cause),
         .maySwitchOn = true});
}

Task<Outcome> RelayControl::runToggle(RelayMask relays)
{
    if (Outcome safe = m_assumptions.checkToggle(relays); !safe)
        co_return safe;
    const Outcome outcome = co_await m_model.toggleRelays(relays);
    if (outcome)
        m_timed.withdraw(relays, overtaken());
    co_return outcome;
}

Reply RelayControl::pulse(RelayMask relays, std::optional<Millis> length, Cause cause)
{
    const Promise<Outcome> whole;
    const Reply started =
        m_connection.submit({.run = [=, this] { return runPulse(relays, length, whole); },
                             .write = PendingWrite::forRelays(relays, {}, cause),
                             .maySwitchOn = true});
    started.then(this, [whole](const Outcome &outcome) {
        if (!outcome)
            whole.finish(outcome);
    });
    return whole.future();
}

Task<Outcome> RelayControl::runPulse(RelayMask relays, std::optional<Millis> length,
                                     Promise<Outcome> whole)
{
    if (Outcome safe = m_assumptions.checkWrite(ChannelKind::Relay, relays); !safe)
        co_return safe;
    const bool boardMayTime = m_model.takesPulse(relays);
    if (!length || (boardMayTime && m_model.boardPulse(*length) == length)) {
        const Outcome outcome = co_await runBoardPulse(relays, length);
        if (outcome)
            whole.finish(outcome);
        co_return outcome;
    }

    // Booked first: if the link fails now, the relay may be on although we never hear of it.
    m_timed.withdraw(relays, overtaken());
    const TimedSwitches::Id id =
        m_timed.add({.relays = relays, .length = *length, .endsPulse = true, .promise = whole});
    const std::optional<Millis> backstop =
        boardMayTime ? m_model.boardPulse(*length + backstopMargin) : std::nullopt;
    Task<Outcome> onEdge =
        backstop ? m_model.startPulse(relays, backstop) : m_model.writeRelays(relays, {});
    const Outcome outcome = co_await std::move(onEdge);
    if (outcome)
        m_timed.restart(id);
    if (m_ending)
        handleDue(id);
    co_return outcome;
}

Task<Outcome> RelayControl::runBoardPulse(RelayMask relays, std::optional<Millis> length)
{
    // Until the board has its timer, the computer stands in for it.
    if (!m_model.startsPulseInOneStep())
        m_timed.add({.relays = relays, .length = *length, .endsPulse = true});
    const Outcome outcome = co_await m_model.startPulse(relays, length);
    if (outcome)
        m_timed.withdraw(relays, overtaken());
    co_return outcome;
}

Task<Outcome> RelayControl::runDelay(RelayMask relays, bool on, Millis delay,
                                     Promise<Outcome> whole)
{
    if (Outcome safe = m_assumptions.checkWrite(ChannelKind::Relay, relays); !safe)
        co_return safe;
    m_timed.withdraw(relays, overtaken(), std::not_fn(isPulse));
    if (!m_model.timesDelay(relays, delay)) {
        m_timed.add({.relays = relays, .length = delay, .switchesOn = on, .promise = whole});
        co_return Done();
    }
    const Outcome outcome = co_await m_model.startDelay(relays, on, delay);
    if (outcome)
        whole.finish(outcome);
    co_return outcome;
}

Reply RelayControl::writeAfter(RelayMask relays, bool on, Millis delay, Cause cause)
{
    // It takes its turn in the queue, so that an earlier command cannot pass for a later one.
    const Promise<Outcome> whole;
    m_connection
        .submit({.run = [=, this] { return runDelay(relays, on, delay, whole); },
                 .write = {.cause = cause},
                 .maySwitchOn = on})
        .then(this, [whole](const Outcome &outcome) {
            if (!outcome)
                whole.finish(outcome);
        });
    return whole.future();
}

Reply RelayControl::allOff(Cause cause)
{
    const Error cancelled = Error::cancelled(tr("All off cancelled this command."));
    PendingWrite wish{.cause = cause};
    for (const ChannelId id : m_state.outputs())
        wish.values[id] = 0;
    const Reply reply = m_connection.submit(
        {.run = [this] { return runAllOff(); }, .priority = Priority::AllOff, .write = wish});
    m_connection.cancel([](const Operation &operation) { return operation.maySwitchOn; },
                        cancelled);
    m_timed.withdraw(m_state.allRelays(), cancelled, &TimedSwitches::Entry::switchesOn);
    return reply;
}

Task<Outcome> RelayControl::runAllOff()
{
    const Outcome outcome = co_await m_model.switchAllOff();
    if (outcome)
        m_timed.withdraw(m_state.allRelays(), overtaken());
    co_return outcome;
}

void RelayControl::handleDue(TimedSwitches::Id id)
{
    const TimedSwitches::Entry *entry = m_timed.find(id);
    if (!entry) {
        m_overdue.removeAll(id);
        return;
    }
    if (entry->instead) {
        const TimedSwitches::Entry due = *entry;
        const Reply reply = due.instead(due.relays);
        return m_timed.handOver(id, reply);
    }
    const RelayMask on = entry->switchesOn ? entry->relays : RelayMask();
    const Reply reply =
        m_connection.submit({.run = [this, id] { return runTimed(id); },
                             .write = PendingWrite::forRelays(on, entry->relays - on, Cause::Timer),
                             .maySwitchOn = on.any()});
    reply.then(this, [this, id](const Outcome &outcome) {
        const TimedSwitches::Entry *left = m_timed.find(id);
        if (outcome || !left)
            return;
        if (!left->endsPulse || outcome.error().kind != Error::Kind::Unreachable)
            return m_timed.finish(id, outcome);
        // The one write that is ever deferred.
        if (!m_overdue.contains(id))
            m_overdue.append(id);
        left->promise.finish(Error::unreachable(
            tr("The pulse on relay %1 could not be ended; it will be when the board is back. %2")
                .arg(left->relays.toText(), outcome.error().message)));
    });
}

Task<Outcome> RelayControl::runTimed(TimedSwitches::Id id)
{
    // While this waited its turn, a command may have taken over, or the pulse only just begun.
    const TimedSwitches::Entry *entry = m_timed.find(id);
    if (!entry || (entry->due > m_state.now() && !m_ending))
        co_return Done();
    // A pulse must end, even if the other relays can then only be written as they last were.
    if (Outcome safe = m_assumptions.checkWrite(ChannelKind::Relay, entry->relays);
        !safe && !entry->endsPulse)
        co_return safe;
    const RelayMask on = entry->switchesOn ? entry->relays : RelayMask();
    const Outcome outcome = co_await m_model.writeRelays(on, entry->relays - on);
    if (outcome) {
        m_overdue.removeAll(id);
        m_timed.finish(id, outcome);
    }
    co_return outcome;
}

// A pulse that something else has ended must not come back to switch the relay off again.
void RelayControl::handleChange(ChannelId id)
{
    if (id.kind != ChannelKind::Relay)
        return;
    const Channel &relay = m_state.channel(id);
    const bool wentOff = m_wasOn.has(id.index) && !relay.isOn();
    m_wasOn.set(id.index, relay.isOn());
    if (wentOff && !relay.pending)
        m_timed.withdraw(RelayMask::only(id.index), Done{tr("The pulse was ended at the board.")},
                         isPulse);
}

void RelayControl::endTimers()
{
    m_ending = true;
    const Error cancelled = Error::cancelled(tr("Cancelled before it was due."));
    m_connection.cancel([](const Operation &operation) { return operation.maySwitchOn; },
                        cancelled);
    m_timed.withdraw(m_state.allRelays(), cancelled, std::not_fn(isPulse));
    for (const TimedSwitches::Id id : m_timed.ids())
        handleDue(id);
}

RelayMask RelayControl::overdue() const
{
    RelayMask relays;
    for (const TimedSwitches::Id id : m_overdue) {
        if (const TimedSwitches::Entry *entry = m_timed.find(id))
            relays |= entry->relays;
    }
    return relays;
}

} // namespace relaydeck
