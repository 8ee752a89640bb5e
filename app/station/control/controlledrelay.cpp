#include "app/station/control/controlledrelay.h"

#include "app/command/sentence.h"
#include "app/station/limits.h"

namespace relaydeck {
namespace {

constexpr Millis shortestRetryPause = 1s;
constexpr Millis longestRetryPause = 30s;
/// How long a relay may wait for its board before an alarm says so.
constexpr Millis longestQuietWait = 1min;
/// After an interlock has switched the relay off, the partner needs its dead time and then a write.
constexpr Millis partnersTurn = 2s;
/// So that a relay which runs does not wear out an SD card.
constexpr Millis leastStoredTimeOn = 30s;
/// More ons than this in a minute are controllers that chase each other, or a chattering input.
constexpr std::size_t mostOnsInAMinute = 60;

bool isByHand(Cause cause)
{
    return cause == Cause::User || cause == Cause::CommandLine || cause == Cause::Button;
}

} // namespace

ControlledRelay::ControlledRelay(Parts parts, Subject relay)
    : m_parts(std::move(parts)), m_relay(std::move(relay))
{
}

Device *ControlledRelay::device() const
{
    Device *found = m_parts.executor.boards().find(m_relay.board);
    return found && found->state().allRelays().hasAll(mask()) ? found : nullptr;
}

bool ControlledRelay::isOwnOff(const DueOffs::Entry &off) const
{
    return off.reason == DueOff::Reason::Controller && off.outputs == mask();
}

void ControlledRelay::watch()
{
    BoardSet &boards = m_parts.executor.boards();
    m_watching = std::make_unique<QObject>();
    connect(&boards.eventsOf(m_relay.board), &BoardEvents::happened, m_watching.get(),
            [this](const Event &event) { handle(event); });
    QSet<QString> watched{m_relay.board};
    for (const InterlockPartner &partner :
         m_parts.executor.workspace().partnersOf(m_relay.board, mask()))
        watched.insert(partner.board);
    for (const QString &board : std::as_const(watched))
        connect(&boards.eventsOf(board), &BoardEvents::changed, m_watching.get(),
                [this](std::optional<ChannelId> id) {
                    if (!id || id->kind == ChannelKind::Relay)
                        wake();
                });
    wake();
}

Situation ControlledRelay::survey(const QList<Voice> &voices, const Workspace &workspace) const
{
    const auto isOwn = std::bind_front(&ControlledRelay::isOwnOff, this);
    Situation situation{.clock = clock(),
                        .voices = voices,
                        .runs = m_parts.runs(),
                        .isOwed =
                            m_parts.executor.dueOffs().outputsWhere({m_relay.board}, isOwn).any(),
                        .isWriting = m_write != nullptr,
                        .failure = m_failure,
                        .notBefore = m_notBefore};
    if (situation.runs)
        situation.holds = judgeHolds(m_relay, m_parts.cutOuts(), memory().holdingRules,
                                     m_parts.executor.boards(), m_parts.executor.workspace());
    surveyPartners(workspace, situation);
    if (const Device *board = device())
        surveyBoard(*board, situation);
    else
        situation.obstacle = tr("Its board is being connected anew.");
    return situation;
}

void ControlledRelay::surveyBoard(const Device &board, Situation &situation) const
{
    const BoardState &state = board.state();
    situation.relay = state.channel(*m_relay.channel);
    if (!state.isUsable())
        situation.obstacle = tr("It waits for %1, which is not online.").arg(board.name());
    else if (!state.readOnly().isEmpty())
        situation.obstacle = state.readOnly();
    else if (board.traits().needsRelayState && !board.hasWrites())
        situation.obstacle =
            tr("%1 cannot be read, and needs its starting state.").arg(board.name());
    else if (!situation.relay.isKnown() && board.model().readsOutputs())
        situation.obstacle = tr("The state of %1 is not known.").arg(situation.relay.name);
    else
        situation.learnsByWriting = !board.model().readsOutputs() && !board.model().writesWhole();
}

void ControlledRelay::surveyPartners(const Workspace &workspace, Situation &situation) const
{
    const Guard &guard = m_parts.executor.guard();
    for (const InterlockPartner &partner : workspace.partnersOf(m_relay.board, mask())) {
        const Channel other = guard.relayOf(partner);
        if (!other.isKnown()) {
            situation.isPartnerUnknown = true;
            situation.obstacle = tr("It waits for %1 to be off, by the interlock \"%2\", and that "
                                    "relay's state is not known. If its board cannot be read, "
                                    "switch it off once, as its starting state.")
                                     .arg(other.name, partner.interlock.name);
        } else if (other.isOn() || other.pending == 1.0) {
            situation.obstacle = tr("It waits for %1 to be off, by the interlock \"%2\".")
                                     .arg(other.name, partner.interlock.name);
        }
        situation.notBefore =
            std::max(situation.notBefore, other.since + partner.interlock.deadTime + 1ms);
    }
}

RelayMemory ControlledRelay::memory() const
{
    const KeptOfRelay kept = m_parts.log.control().relays.value(m_relay);
    RelayMemory memory = m_memory.value_or(RelayMemory{kept});
    memory.holdingRules = kept.holdingRules;
    return memory;
}

void ControlledRelay::remember(const RelayMemory &memory)
{
    m_memory = memory;
    const KeptOfRelay stored = m_parts.log.control().relays.value(m_relay);
    KeptOfRelay kept = static_cast<const KeptOfRelay &>(memory);
    if (memory.countedUntil && std::chrono::abs(kept.timeOn - stored.timeOn) < leastStoredTimeOn)
        kept.timeOn = stored.timeOn;
    if (kept == stored)
        return;
    ControlMemory all = m_parts.log.control();
    all.relays[m_relay] = kept;
    m_parts.log.setControl(all);
    // Other saves may have to wait, and a crash must not end an off.
    const auto isOff = [](const std::optional<Override> &byHand) { return byHand && !byHand->on; };
    if (isOff(kept.byHand) && kept.byHand != stored.byHand
        && (!isOff(stored.byHand) || kept.byHand->kind == Override::Kind::Stated))
        m_parts.log.saveAtOnce();
}

void ControlledRelay::change(const Change &action)
{
    m_parts.log.load().then(this, [this, action](const Outcome &) {
        remember(action(survey(m_parts.voices(), m_parts.executor.workspace()), memory()));
        // The command's reply is to say when the override ends.
        show(foresee(m_parts.voices(), m_parts.executor.workspace()).control);
        wake();
    });
}

void ControlledRelay::intervene(Intervention what, const Origin &origin)
{
    const bool isAction = origin.cause == Cause::Rule && origin.ruleChain.isEmpty();
    if (isAction || origin.isAllOff)
        return;
    what.by = origin.cause == Cause::Mqtt ? tr("over MQTT") : tr("by hand");
    if (origin.cause == Cause::Rule || origin.cause == Cause::Sequence)
        what.by = tr("by %1").arg(origin.author);
    if (origin.cause == Cause::Rule)
        what.rule = origin.ruleChain.last();
    change([what](const Situation &situation, const RelayMemory &memory) {
        return overridden(situation, memory, what);
    });
}

void ControlledRelay::noteOrder(const Order &order, bool wasStartingState)
{
    if (!device())
        return;
    const Channel &relay = device()->state().channel(*m_relay.channel);
    if (m_memory)
        m_memory->isDoubted = false;
    if (!order.activity) {
        for (const InterlockPartner &partner :
             m_parts.executor.guard().partnersOf(m_relay.board, mask()))
            m_notBefore =
                std::max(m_notBefore, clock().now() + partner.interlock.deadTime + partnersTurn);
        return;
    }
    if (order.endsACycle)
        return forget(false);
    // Whoever gives a board its starting state does not mean to keep its heater off.
    const bool isOnlyAStart = wasStartingState && !relay.isOn() && !order.overrideTime
                              && order.origin.ruleChain.isEmpty();
    if (order.origin.cause == Cause::Controller || isOnlyAStart)
        return;

    Intervention what{relay.isOn()};
    if (order.kind == RelayRequest::Kind::Pulse)
        what = {true, Override::Kind::Timed, order.length ? order.length : relay.storedPulse};
    else if (order.kind == RelayRequest::Kind::Hold)
        what = {true, Override::Kind::Timed};
    else if (order.overrideTime)
        what = {order.on.any(), Override::Kind::Stated, order.overrideTime};
    intervene(what, order.origin);
}

// The end of a pulse or of a limit is nobody's wish that the relay should stay off.
void ControlledRelay::noteDueOff(const DueOffs::Entry &off)
{
    using enum DueOff::Reason;
    const bool isStopped = off.reason == Controller && isByHand(off.origin.cause);
    if (off.reason == Delay || off.reason == Script || off.reason == Command || isStopped)
        intervene({}, off.origin);
}

// What Relaydeck has written is heard of from its writer. These are the board's own doing.
void ControlledRelay::handle(const Event &event)
{
    if (event.channel() != m_relay.channel || event.kind != EventKind::Relay
        || event.learnedAtConnect)
        return;
    const bool isOn = event.value == u"on";
    const bool isUnexplained = event.cause == Cause::Unknown && event.detail.isEmpty();
    if (event.cause == Cause::Button || (isUnexplained && isOn)) {
        intervene({isOn}, {Cause::Button});
    } else if (isUnexplained) {
        change(dropped);
    } else if (event.cause == Cause::Timer && !isOn) {
        // As for a timed button: the end of the board's timer is that of the override.
        change([](const Situation &, RelayMemory memory) {
            if (memory.byHand && memory.byHand->on)
                memory.endOverride();
            return memory;
        });
    }
}

void ControlledRelay::forget(bool startsAfresh)
{
    if (startsAfresh)
        m_ons.clear();
    change([startsAfresh](const Situation &, RelayMemory memory) {
        memory.endOverride();
        if (startsAfresh)
            memory = {{.holdingRules = memory.holdingRules}, memory.countedUntil, memory.isDoubted};
        return memory;
    });
}

Decision ControlledRelay::foresee(const QList<Voice> &voices, const Workspace &workspace) const
{
    return decide(survey(voices, workspace), memory());
}

void ControlledRelay::decideNow()
{
    m_timer.stop();
    const QList<Voice> voices = m_parts.voices();
    if (const Reply loading = m_parts.log.load(); !loading.isFinished()) {
        show(RelayControl{.controller = voices.first().controller.name,
                          .overrideTime = voices.first().controller.overrideTime});
        return loading.then(this, [this](const Outcome &) { decideNow(); });
    }

    const Situation situation = survey(voices, m_parts.executor.workspace());
    const Decision decision = decide(situation, memory());
    remember(decision.memory);
    if (decision.next)
        m_timer.startAt(*decision.next);
    show(decision.control);
    watchForTrouble(situation, decision);
    if (!decision.trip.isEmpty())
        emit mustTrip(decision.trip);

    if (decision.move == Move::SwitchOn) {
        switchOn();
    } else if (decision.move == Move::SwitchOff) {
        switchOff({Cause::Controller, Controller::authorOf(m_control.controller)});
    } else if (decision.move == Move::KeepOn) {
        for (const DueOffs::Entry &off :
             missingControllerOffs(m_parts.executor.dueOffs(), *device(), mask()))
            m_parts.executor.dueOffs().add(off);
    }
}

void ControlledRelay::show(const std::optional<RelayControl> &control)
{
    if (Device *board = device())
        board->writableState().updateChannel(
            *m_relay.channel, [&control](Channel &relay) { relay.control = control; });
    if (control && std::exchange(m_control, *control) != *control)
        emit controlChanged();
}

void ControlledRelay::watchForTrouble(const Situation &situation, const Decision &decision)
{
    const Device *board = device();
    const bool isActive = situation.runs && std::ranges::any_of(situation.voices, &Voice::isActive);
    const bool needsState = isActive && board && board->traits().needsRelayState
                            && (m_hasAskedForState || !board->hasWrites());
    if (!std::exchange(m_hasAskedForState, needsState) && needsState)
        emit troubled(tr("%1 cannot be read, and needs its starting state.").arg(board->name()),
                      true);

    const bool isAway = isActive && !needsState
                        && (!situation.relay.isKnown() || situation.isPartnerUnknown)
                        && !situation.isWriting && decision.control.state == ControlState::Waiting
                        && !situation.relay.offIsOverdue && situation.failure.isEmpty();
    if (!isAway) {
        m_awayTimer.stop();
        m_toldReason.clear();
    } else if (!m_awayTimer.isActive() && m_toldReason != decision.control.reason) {
        m_awayTimer.start(longestQuietWait);
    }
    if (decision.control.state == ControlState::Off || decision.move == Move::KeepOn) {
        m_failure.clear();
        m_pause = 0ms;
    }
}

void ControlledRelay::switchOn()
{
    const Instant now = clock().now();
    std::erase_if(m_ons, [now](Instant time) { return time + 1min < now; });
    if (m_ons.size() >= mostOnsInAMinute)
        return emit mustTrip(tr("%1 was to go on more than %2 times in a minute.")
                                 .arg(device()->state().channel(*m_relay.channel).name)
                                 .arg(mostOnsInAMinute));
    m_ons.push_back(now);

    m_write = std::make_shared<Activity>(
        Activity{.origin = {Cause::Controller, Controller::authorOf(m_control.controller)}});
    const auto write = [&executor = m_parts.executor, issuer = Issuer{m_write, now},
                        on = command::Switch{{{m_relay.board, mask()}}, true}] {
        return executor.perform(on, issuer);
    };
    m_parts.activities.start(ActivityPtr(m_write), write)
        .then(this, [this](const Outcome &outcome) {
            m_write.reset();
            wake();
            if (outcome)
                return m_failure.clear();
            m_memory->countedUntil.reset();
            m_pause = std::clamp(2 * m_pause, shortestRetryPause, longestRetryPause);
            m_notBefore = clock().now() + m_pause;
            if (outcome.error().kind == Error::Kind::Cancelled)
                return;
            const QString failure =
                tr("Switching on has failed, and is tried again. %1").arg(outcome.error().message);
            if (std::exchange(m_failure, failure).isEmpty())
                emit troubled(failure, false);
        });
}

void ControlledRelay::switchOff(const Origin &origin)
{
    DueOffs &dueOffs = m_parts.executor.dueOffs();
    const auto isOwn = std::bind_front(&ControlledRelay::isOwnOff, this);
    if (m_write)
        m_parts.activities.stop(
            [this](const Activity &activity) { return &activity == m_write.get(); },
            Error::cancelled({}));
    else if (dueOffs.outputsWhere({m_relay.board}, isOwn).none() && device())
        std::ranges::for_each(missingControllerOffs(dueOffs, *device(), mask()),
                              std::bind_front(&DueOffs::add, &dueOffs));
    dueOffs.bringForward(
        {m_relay.board}, [isOwn](const DueOffs::Entry &off) { return isOwn(off) && !off.deadline; },
        origin);
}

void ControlledRelay::release(const QString &reason)
{
    show(std::nullopt);
    switchOff({Cause::Controller, reason});
}

} // namespace relaydeck
