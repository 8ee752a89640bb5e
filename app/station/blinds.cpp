#include "app/station/blinds.h"

namespace relaydeck {
namespace {

/// By so much a run that its own pulse has ended may seem shorter, or longer, than that pulse.
constexpr Millis mostEarly = 600ms;
constexpr Millis mostLate = 5s;

/// Not a success, since a script would go on to its next move.
Error tookOver()
{
    return Error::cancelled(
        Blinds::tr("The blind was stopped or sent elsewhere before it arrived."));
}

} // namespace

Blinds::Blinds(Executor &executor, Activities &activities, RunLog &log)
    : m_executor(executor), m_log(log)
{
    executor.setMover([this, &activities](const command::Move &given, const Issuer &issuer) {
        issuer.activity->hasLaterSteps = true;
        return activities.attach(*issuer.activity,
                                 move(m_tracked.at(given.blind), given.target, issuer));
    });
}

void Blinds::applyWorkspace()
{
    const Workspace &workspace = m_executor.workspace();
    if (m_tracked.empty() && workspace.automation().blinds.isEmpty())
        return;
    auto former = std::exchange(m_tracked, {});
    for (const Blind &blind : workspace.automation().blinds) {
        const std::array<Subject, 2> relays = *blind.relaysIn(workspace.catalog());
        const auto known = former.find(blind.id);
        const bool isTheSame = known != former.end() && known->second->relays == relays;
        Tracked &tracked = *(m_tracked[blind.id] = isTheSame ? former.extract(known).mapped()
                                                             : std::make_shared<Tracked>());
        tracked.blind = blind;
        tracked.relays = relays;
        if (isTheSame)
            continue;
        for (const BoardChannels &part : channelListOf({relays[0], relays[1]}))
            connect(&m_executor.boards().eventsOf(part.board), &BoardEvents::changed,
                    &tracked.connections, [this, &tracked] { look(tracked); });
    }
    // The pulse of a blind that is gone, or has other relays now, still ends by itself.
    for (const auto &[id, gone] : former) {
        ++gone->turn;
        for (const Subject &relay : gone->relays)
            m_executor.boards().eventsOf(relay.board).disconnect(&gone->connections);
        m_log.setBlindPosition(id, std::nullopt);
        gone->stood.finish(tookOver());
    }
    loaded().then(this, [this](const Outcome &) { emit statusChanged(); });
}

BlindState Blinds::stateOf(const Tracked &tracked) const
{
    return tracked.running.value_or(BlindState{
        tracked.expected ? tracked.expected->position : m_log.blindPosition(tracked.blind.id)});
}

QMap<QString, BlindState> Blinds::status() const
{
    QMap<QString, BlindState> all;
    for (const auto &[id, tracked] : m_tracked)
        all[id] = stateOf(*tracked);
    return all;
}

Channel Blinds::relayOf(const Tracked &tracked, bool isDown) const
{
    const Subject &relay = isDown ? tracked.relays.back() : tracked.relays.front();
    return m_executor.guard().relayOf({relay.board, relay.channel->index});
}

// A run that never began leaves the blind where it was. But if its relay is in doubt, the on may
// have arrived, and only the answer been lost.
void Blinds::giveUpExpected(Tracked &tracked)
{
    const std::optional<BlindState> expected = std::exchange(tracked.expected, std::nullopt);
    if (!expected)
        return;
    if (relayOf(tracked, expected->run->isDown).isKnown())
        m_log.setBlindPosition(tracked.blind.id, expected->position);
    emit statusChanged();
}

void Blinds::look(Tracked &tracked)
{
    const Instant now = m_executor.boards().clock().now();
    const QString &id = tracked.blind.id;
    if (const std::optional<BlindState> running = tracked.running) {
        const Channel relay = relayOf(tracked, running->run->isDown);
        const Channel other = relayOf(tracked, !running->run->isDown);
        if (other.isKnown() && other.isOn())
            tracked.running->run = {running->run->isDown, now,
                                    false}; // Nobody can tell what it does.
        // An output that cannot be read is in doubt during our own write.
        if (relay.isKnown() ? relay.isOn() : relay.pending.has_value())
            return;
        m_log.setBlindPosition(id, relay.isKnown()
                                       ? tracked.running->positionAt(now, tracked.blind.travel)
                                       : std::nullopt);
        tracked.lastRun = now - running->run->since;
        tracked.running.reset();
        emit statusChanged();
        tracked.stood.finish(
            relay.isKnown() ? Outcome(Done())
                            : Error::unreachable(
                                  tr("The link was lost while %1 moved.").arg(tracked.blind.name)));
    }
    if (tracked.expected) {
        const Channel relay = relayOf(tracked, tracked.expected->run->isDown);
        if (!relay.isKnown() && !relay.pending)
            giveUpExpected(tracked);
    }
    for (const bool isDown : {false, true}) {
        if (const Channel relay = relayOf(tracked, isDown);
            tracked.running || !relay.isKnown() || !relay.isOn())
            continue;
        const std::optional<BlindState> expected = std::exchange(tracked.expected, std::nullopt);
        const bool isOurs = expected && expected->run->isDown == isDown;
        tracked.running = {isOurs ? expected->position : std::nullopt, {{isDown, now, isOurs}}};
        m_log.setBlindPosition(id, std::nullopt);
        emit statusChanged();
    }
}

Task<Outcome> Blinds::stop(TrackedPtr tracked, Issuer issuer)
{
    const ChannelList both = channelListOf({tracked->relays.front(), tracked->relays.back()});
    const bool wasMoving = tracked->running.has_value();
    const Reply switching = m_executor.perform(command::Switch{both, false}, issuer);
    const Outcome outcome = co_await switching;
    if (outcome || !wasMoving || outcome.error().kind == Error::Kind::Unsafe)
        co_return outcome;
    const Instant now = m_executor.boards().clock().now();
    for (const BoardChannels &part : both) {
        DueOffs::Entry off{{{part.board}, part.channels, DueOff::Reason::Command, now, now}};
        off.origin = issuer.activity->origin;
        off.stamp = m_executor.dueOffs().newStamp();
        off.wasInReach = true;
        m_executor.dueOffs().add(off);
    }
    co_return outcome;
}

Task<Outcome> Blinds::runLeg(TrackedPtr tracked, int turn, BlindState::Leg leg, Issuer issuer)
{
    // The position must be gone from the disk before the motor starts.
    tracked->expected = {stateOf(*tracked).position, {{leg.isDown}}};
    m_log.setBlindPosition(tracked->blind.id, std::nullopt);
    const Reply saving = m_log.saveAtOnce();
    Outcome outcome = co_await saving;
    if (tracked->turn != turn)
        co_return tookOver();

    const Promise<Outcome> stood = tracked->stood = {};
    tracked->lastRun = leg.length;
    const ChannelList relay =
        channelListOf({leg.isDown ? tracked->relays.back() : tracked->relays.front()});
    const Reply pulsing = m_executor.perform(command::Pulse{relay, leg.length}, issuer);
    pulsing.then(&tracked->connections, [own = tracked.get(), stood](const Outcome &pulsed) {
        if (!pulsed || !own->running)
            stood.finish(pulsed);
    });
    const Reply standing = stood.future();
    outcome = co_await standing;
    if (outcome && tracked->turn == turn)
        outcome = co_await pulsing;
    const Millis excess = tracked->lastRun - leg.length;
    if (outcome && (excess < -mostEarly || excess > mostLate))
        co_return tookOver();
    co_return outcome;
}

Task<Outcome> Blinds::move(TrackedPtr tracked, std::optional<int> target, Issuer issuer)
{
    const int turn = ++tracked->turn;
    tracked->stood.finish(tookOver());
    Task<Outcome> stopping = stop(tracked, issuer);
    Outcome outcome = co_await std::move(stopping);
    if (!outcome)
        co_return outcome;
    const Reply loading = m_log.load();
    outcome = co_await loading;
    if (tracked->turn == turn)
        giveUpExpected(*tracked);
    // From an unknown position, the first run only finds an end.
    for (bool findsAnEnd = true; target && outcome && findsAnEnd && tracked->turn == turn;) {
        const BlindState before = stateOf(*tracked);
        const std::optional<BlindState::Leg> leg = before.legTo(*target, tracked->blind.travel);
        if (!leg)
            break;
        Task<Outcome> running = runLeg(tracked, turn, *leg, issuer);
        outcome = co_await std::move(running);
        if (tracked->turn == turn)
            giveUpExpected(*tracked);
        const std::optional<double> reached = stateOf(*tracked).position;
        findsAnEnd = !before.position && reached && reached != *target;
        issuer.activity->latestOn.reset();
    }
    if (outcome && target && tracked->turn != turn)
        co_return tookOver();
    co_return outcome;
}

} // namespace relaydeck
