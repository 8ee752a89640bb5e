#include "app/station/executor.h"

#include "app/core/replies.h"
#include "app/station/loads.h"

namespace relaydeck {
namespace {

constexpr Millis reconnectPatience = 8s;

bool hasOffs(const Step &step)
{
    return step.relays && !step.relays->after
           && (step.relays->off.any() || step.relays->kind == RelayRequest::Kind::Toggle);
}

bool hasOns(const Step &step)
{
    return step.relays ? step.relays->on.any() : step.operation.maySwitchOn;
}

/// Whether the plan must send its offs before its ons. A single write does that itself.
bool needsPhases(const Plan &plan)
{
    const bool hasSeveralWrites = std::ranges::any_of(plan, [&plan](const Step &step) {
        return step.device != plan.first().device || (step.relays && step.relays->after);
    });
    return (hasSeveralWrites && std::ranges::any_of(plan, hasOffs)
            && std::ranges::any_of(plan, hasOns))
           || (plan.size() > 1 && std::ranges::any_of(plan, Guard::dependsOnUnknownState));
}

/// A broker's plain ons and offs are states, not events: while they wait, the latest is enough.
bool isReplaceable(const Order &order)
{
    return order.origin.cause == Cause::Mqtt && order.isPlain() && !order.hasBegun;
}

/// "Switching Pump on"; empty for a command that is not about relays.
QString inWords(const RelayRequest &request, const BoardState &state)
{
    const RelayMask relays = request.on | request.off;
    if (relays.none())
        return {};
    const QString names = relays.count() == 1 ? state.relay(relays.indices().constFirst()).name
                                              : Executor::tr("relays %1").arg(relays.toText());
    if (request.kind == RelayRequest::Kind::Pulse)
        return Executor::tr("Pulsing %1").arg(names);
    if (request.kind == RelayRequest::Kind::Toggle || (request.on.any() && request.off.any()))
        return Executor::tr("Switching %1").arg(names);
    return (request.on.any() ? Executor::tr("Switching %1 on") : Executor::tr("Switching %1 off"))
        .arg(names);
}

} // namespace

Executor::Executor(BoardSet &boards, const WorkspaceStore &store, Activities &activities,
                   DueOffs &dueOffs)
    : m_boards(boards),
      m_store(store),
      m_activities(activities),
      m_dueOffs(dueOffs),
      m_guard(boards, store),
      m_delays(boards, m_guard, dueOffs),
      m_writer(boards, m_guard, dueOffs, m_delays),
      m_interlocks(boards, m_guard, m_writer)
{
    connect(&m_delays, &Delays::due, this, [this](const OrderPtr &order) {
        supersede(*order);
        m_waiting.push_back(order);
        give(order);
    });
    connect(&m_delays, &Delays::cycleCutShort, this, [this](const Order &order, const Error &why) {
        emit alarm({tr("%1 is left without power, since its cycle was cut short. %2")
                        .arg(m_dueOffs.nameOf({order.board}, order.on), why.message)});
    });
    connect(&activities, &Activities::stopping, this, [this](const Activity &activity) {
        dropWaiting([&activity](const Order &order) { return order.activity.get() == &activity; },
                    *activity.stopReason);
    });
}

Result<Plan> Executor::plan(const Command &command) const
{
    Result<Plan> plan = planCommand(command, m_boards, m_store.current());
    const Outcome allowed = plan ? m_guard.checkInterlocks(*plan) : Done();
    return allowed ? plan : allowed.error();
}

QSet<QString> Executor::boardsOf(const Plan &plan) const
{
    QSet<QString> boards;
    for (const Step &step : plan) {
        boards.insert(step.device->id());
        for (const InterlockPartner &partner :
             m_guard.partnersOf(step.device->id(), step.relays ? step.relays->on : RelayMask()))
            boards.insert(partner.board);
    }
    return boards;
}

bool Executor::mayWait(const Plan &plan) const
{
    return std::ranges::any_of(plan, [this](const Step &step) {
        const RelayMask limited = step.device->state().relaysWhere(
            [](const Channel &relay) { return relay.preferences.longestOn.has_value(); });
        if (!step.relays)
            return step.reach == Step::Reach::RawFrame && limited.any();
        const RelayRequest &request = *step.relays;
        return request.kind == RelayRequest::Kind::Hold || (request.on & limited).any()
               || RelayWriter::computerTimes(*step.device, request)
               || (request.after && m_delays.needsComputer(*step.device, request));
    });
}

QSet<QString> Executor::boardsWithUnknownLocks(const Plan &plan)
{
    QSet<QString> boards;
    for (const Step &step : plan) {
        if (Guard::dependsOnUnknownState(step))
            boards.insert(step.device->id());
    }
    return boards;
}

Reply Executor::learnLockedRelays(const QSet<QString> &boards)
{
    QList<Reply> handshakes;
    for (const QString &board : boards)
        handshakes.append(m_boards.find(board)->drain());
    // Ignore failures: an unreachable board fails again when its own step runs.
    return transformed(this, allOf(this, handshakes), [](const Outcome &) { return Done(); });
}

bool Executor::canReach(const Command &command) const
{
    const Result<Plan> steps = plan(command);
    return steps && std::ranges::all_of(*steps, [](const Step &step) {
               return step.device->state().isUsable();
           });
}

bool Executor::isReadyFor(const Command &command) const
{
    const Result<Plan> steps = plan(command);
    return canReach(command) && m_guard.check(*steps)
           && std::ranges::none_of(
               *steps, [](const Step &step) { return step.device->traits().needsRelayState; });
}

Reply Executor::reach(const Command &command)
{
    const Result<Plan> steps = plan(command);
    if (!steps)
        return Reply::ready(steps.error());
    QList<Reply> replies;
    for (const Step &step : *steps) {
        const RelayMask relays = step.ons(ChannelKind::Relay);
        replies.append(step.device->submit({.run = [device = step.device, relays] {
            return finishedTask(relays.any()
                                    ? device->assumptions().checkWrite(ChannelKind::Relay, relays)
                                    : Done());
        }}));
    }
    return allOf(this, replies);
}

// Whoever restarts a load has not asked to cancel its off, which the cycle's two writes would do.
Outcome Executor::checkCycle(const Plan &plan, const Activity &activity) const
{
    const auto wouldBeLost = [&activity](const DueOffs::Entry &off) {
        return off.reason != DueOff::Reason::Limit && off.reason != DueOff::Reason::Controller
               && (off.reason != DueOff::Reason::Script || off.activity != activity.info.id);
    };
    for (const Step &step : plan) {
        const Bank bank{step.device->id()};
        const RelayMask timed = m_dueOffs.outputsWhere(bank, wouldBeLost)
                                | step.device->state().relaysWhere([](const Channel &relay) {
                                      return relay.boardTimer && !relay.boardTimer->switchesOn;
                                  });
        if (const RelayMask lost = step.relays->off & timed; lost.any())
            return Error::unsafe(tr("%1 is due to go off, and a cycle would leave it on: stop its "
                                    "timer or its script first, or let that end.")
                                     .arg(m_dueOffs.nameOf(bank, lost)));
    }
    return Done();
}

Reply Executor::perform(const Command &command, const Issuer &issuer)
{
    Result<Plan> steps = issuer.activity->stopReason ? *issuer.activity->stopReason : plan(command);
    Outcome allowed = steps ? m_guard.check(*steps) : steps.error();
    if (allowed && std::holds_alternative<command::Cycle>(command))
        allowed = checkCycle(*steps, *issuer.activity);
    if (!allowed) {
        const QString board =
            steps && !steps->isEmpty() ? steps->first().device->id() : boardOf(command);
        if (!board.isEmpty())
            emit finished(board, allowed);
        return Reply::ready(allowed);
    }
    steps->removeIf(
        [&issuer](const Step &step) { return issuer.skippedBoards.contains(step.device->id()); });
    issuer.activity->boards += boardsOf(*steps);
    const ChannelList noteworthy = noteworthyRelaysIn(*steps);
    const Reply reply = run(command, *steps, issuer);
    if (noteworthy.isEmpty())
        return reply;
    return transformed(this, reply, [this, noteworthy](const Outcome &outcome) {
        return withRemark(outcome, remarkOnLoads(noteworthy, m_boards));
    });
}

Reply Executor::run(const Command &command, const Plan &plan, const Issuer &issuer)
{
    const Origin &origin = issuer.activity->origin;
    if (const auto *allOff = std::get_if<command::AllOff>(&command))
        return switchAllOff(plan, issuer, allOff->board.isEmpty());

    if (const auto *back = std::get_if<command::Auto>(&command)) {
        emit givenBack(back->relays);
        return Reply::ready(Done());
    }

    if (const auto *move = std::get_if<command::Move>(&command))
        return m_mover(*move, issuer);

    if (const auto *raised = std::get_if<command::RaiseAlarm>(&command)) {
        emit alarm({raised->text});
        return Reply::ready(Done());
    }

    QList<BoardWork> works;
    for (const Step &step : plan)
        works.append(workFor(step, issuer));
    if (needsPhases(plan)) {
        issuer.activity->hasLaterSteps = true;
        return m_activities.attach(*issuer.activity, runOffsFirst(plan, works, issuer));
    }

    const bool onlyReads = std::holds_alternative<command::Status>(command)
                           || std::holds_alternative<command::ReadSettings>(command);
    QList<Reply> replies;
    for (const BoardWork &work : std::as_const(works))
        replies.append(reported(start(work, issuer), work, origin, works.size() > 1, onlyReads));
    return replies.size() == 1 ? replies.first() : allOf(this, replies);
}

Executor::BoardWork Executor::workFor(const Step &step, const Issuer &issuer)
{
    const QString &board = step.device->id();
    const qint64 stamp = m_dueOffs.newStamp();
    if (!step.relays)
        return {step, board, nullptr, stamp};
    const auto order = std::make_shared<Order>(Order{
        *step.relays, board, issuer.activity, issuer.activity->origin, issuer.wantedAt, stamp});
    if (!order->after) {
        supersede(*order);
        m_waiting.push_back(order);
    }
    return {step, board, order, stamp};
}

// Takes the relays that `later` sets the other way out of the orders still waiting outside their
// board's queue, which would otherwise arrive after it and undo it.
void Executor::supersede(const Order &later)
{
    std::erase_if(m_waiting, [](const OrderPtr &order) {
        return (order->isQueued && !isReplaceable(*order)) || order->isOver();
    });
    for (const OrderPtr &order : std::list(m_waiting)) {
        if (order->board != later.board || later.kind == RelayRequest::Kind::Toggle)
            continue;
        if (isReplaceable(*order) && isReplaceable(later)) {
            order->on -= later.on | later.off;
            order->off -= later.on | later.off;
        } else if (!order->isQueued) {
            order->on -= later.off;
            order->off -= later.on;
        }
        if ((order->on | order->off).any() || order->isOver())
            continue;
        order->promise.finish(Done{tr("A later command took over.")});
        if (Device *device = m_boards.find(order->board); device && order->isQueued)
            device->withdraw(order.get());
    }
}

void Executor::dropWaiting(const std::function<bool(const Order &)> &filter, const Error &reason)
{
    m_delays.drop(filter, reason);
    for (const OrderPtr &order : std::list(m_waiting)) {
        if (!order->isQueued && filter(*order))
            order->promise.finish(reason);
    }
}

void Executor::give(const OrderPtr &order)
{
    if (order->isOver())
        return;
    if (order->after)
        m_delays.start(*m_boards.find(order->board), order);
    // A controller never switches a partner off: if one is on, the guard refuses it.
    else if (order->origin.cause == Cause::Controller
             || m_guard.partnersOf(order->board, order->on).isEmpty())
        m_writer.enqueue(order);
    else
        m_interlocks.enqueue(order);
}

Reply Executor::start(const BoardWork &work, const Issuer &issuer)
{
    if (issuer.activity->stopReason)
        return Reply::ready(*issuer.activity->stopReason);
    if (work.order) {
        give(work.order);
        return work.order->promise.future();
    }
    Operation operation = work.step.operation;
    operation.write.origin = issuer.activity->origin;
    const Bank levels{work.board, ChannelKind::AnalogOutput};
    operation.run = [this, step = work.step, issuer, levels] {
        const Outcome admitted = m_guard.admit(step, *issuer.activity, issuer.wantedAt);
        if (!admitted)
            return finishedTask(admitted);
        issuer.activity->switchedOn[levels] |= step.ons(levels.kind);
        return step.operation.run();
    };
    return transformed(this, work.step.device->submit(operation),
                       [this, work, levels, activity = issuer.activity](const Outcome &outcome) {
                           const RelayMask zeroed = work.step.offs(levels.kind);
                           if (outcome) {
                               activity->switchedOn[levels] -= zeroed;
                               m_dueOffs.noteWritten(levels, work.step.ons(levels.kind) | zeroed,
                                                     activity->info.id, work.stamp);
                           }
                           return outcome && !work.step.note.isEmpty() ? Done{work.step.note}
                                                                       : outcome;
                       });
}

// Somebody has seen a click or a shell's off fail. Nobody watches a broker's, and whoever gives All
// off relies on it. A script's offs are due from its start.
void Executor::keepFailedOffs(const BoardWork &work, const Origin &origin, bool wasOnline)
{
    const Device *device = m_boards.find(work.board);
    const bool isAllOff = origin.isAllOff;
    if (!device || !device->state().readOnly().isEmpty()
        || (!isAllOff && origin.cause != Cause::Mqtt))
        return;
    const BoardState &state = device->state();
    const RelayMask leftAlone =
        state.normallyClosedRelays() | (isAllOff ? RelayMask() : state.lockedRelays());
    for (const ChannelKind kind : outputKinds) {
        RelayMask outputs = work.step.offs(kind);
        if (kind == ChannelKind::Relay)
            outputs -= leftAlone;
        if (outputs.none())
            continue;
        DueOffs::Entry off{{{work.board, kind},
                            outputs,
                            isAllOff ? DueOff::Reason::AllOff : DueOff::Reason::Command,
                            state.now(),
                            state.now()}};
        off.origin = origin;
        off.stamp = work.stamp;
        off.wasInReach = wasOnline;
        m_dueOffs.add(off);
    }
}

Reply Executor::reported(const Reply &reply, const BoardWork &work, const Origin &origin,
                         bool namesBoard, bool onlyReads)
{
    const RelayRequest request = work.order ? RelayRequest(*work.order) : RelayRequest();
    const Device *given = m_boards.find(work.board);
    const bool wasOnline = given && given->state().isUsable();
    // Without its order, which holds this handler and would never be freed if it did not finish.
    const BoardWork asked{work.step, work.board, nullptr, work.stamp};
    return transformed(this, reply, [=, this, board = work.board](const Outcome &outcome) {
        Device *device = m_boards.find(board);
        if (!outcome && outcome.error().kind != Error::Kind::BadInput)
            keepFailedOffs(asked, origin, wasOnline);
        // Do not report a read that succeeded, or that failed with the board's known trouble.
        if (device && !(onlyReads && (outcome || outcome.error() == device->state().trouble()))) {
            // A rule or a controller reports its own failure, under its name.
            if (!outcome && origin.cause != Cause::Rule && origin.cause != Cause::Controller)
                device->writableState().reportFailure(outcome.error(), origin.cause,
                                                      inWords(request, device->state()),
                                                      request.on | request.off);
            emit finished(board, outcome);
        }
        return outcome || !namesBoard || !device ? outcome : outcome.error().at(device->name());
    });
}

// For a board that has no device yet, since the last one on its port is still closing.
Reply Executor::oweAllOff(const BoardEntry &board, const Origin &origin)
{
    const Catalog &catalog = workspace().catalog();
    const Instant now = m_boards.clock().now();
    QList<Reply> sent;
    for (const ChannelKind kind : outputKinds) {
        const int count = catalog.boards().at(*catalog.findId(board.config.id)).count(kind);
        DueOffs::Entry off{
            {{board.config.id, kind}, RelayMask::first(count), DueOff::Reason::AllOff, now, now}};
        off.connection = board.config;
        off.origin = origin;
        off.stamp = m_dueOffs.newStamp();
        off.wasInReach = true;
        if (count > 0)
            sent.append(m_dueOffs.add(off));
    }
    const Error late = Error::unreachable(
        tr("%1 is still being connected anew. Its All off stays due.").arg(board.config.name));
    return withTimeout(m_boards.clock(), allOf(this, sent), reconnectPatience, late, this);
}

Reply Executor::switchAllOff(const Plan &plan, const Issuer &issuer, bool isEverywhere)
{
    const Error cancelled = Error::cancelled(tr("All off cancelled this command."));
    const QSet<QString> boards = boardsOf(plan);
    Origin origin = issuer.activity->origin;
    origin.isAllOff = true;
    // An action's All off gives the rules a clean start, and is no order to stay off.
    const bool staysOff = issuer.activity->info.kind != ActivityKind::Action;
    emit switchingAllOff(boards, isEverywhere, staysOff);
    m_activities.stop(
        [&](const Activity &activity) {
            return activity.hasLaterSteps && &activity != issuer.activity.get()
                   && (isEverywhere || activity.boards.intersects(boards));
        },
        Error::cancelled(tr("All off stopped it.")),
        staysOff ? std::optional(origin) : std::nullopt);
    dropWaiting(
        [&boards](const Order &order) { return boards.contains(order.board) && order.on.any(); },
        cancelled);
    QList<Reply> replies;
    for (const Step &step : plan)
        replies.append(reported(m_writer.switchAllOff(step, origin, cancelled),
                                {step, step.device->id(), nullptr, m_dueOffs.newStamp()}, origin,
                                plan.size() > 1));
    for (const BoardEntry &board : workspace().config().boards) {
        if (isEverywhere && !m_boards.find(board.config.id) && !board.config.port.isEmpty())
            replies.append(oweAllOff(board, origin));
    }
    return replies.size() == 1 ? replies.first() : allOf(this, replies);
}

Task<Outcome> Executor::sendOffs(OrderPtr order)
{
    const Reply reached = m_boards.find(order->board)->drain();
    Outcome outcome = co_await reached;
    if (!outcome || order->isOver())
        co_return outcome;
    const Device &device = *m_boards.find(order->board);
    if (order->kind == RelayRequest::Kind::Toggle) {
        if (outcome = device.assumptions().checkToggle(order->on); !outcome)
            co_return outcome;
        order->kind = RelayRequest::Kind::Write;
        order->off = order->on & device.state().relaysOn();
        order->on -= order->off;
    }
    const auto offs = std::make_shared<Order>(*order);
    offs->promise = {};
    offs->on = {};
    offs->off = order->off & device.state().relaysWhere([](const Channel &relay) {
        return relay.isOn() || !relay.isKnown();
    });
    if (offs->off.none() || (order->on.any() && device.traits().needsRelayState))
        co_return Done();
    m_writer.enqueue(offs);
    const Reply written = offs->promise.future();
    co_return co_await written;
}

Task<Outcome> Executor::runOffsFirst(Plan plan, QList<BoardWork> works, Issuer issuer)
{
    const Activity &activity = *issuer.activity;
    const Reply learning = learnLockedRelays(boardsWithUnknownLocks(plan));
    Outcome outcome = co_await learning;
    // Removing a board stops the activity, so the plan's devices are valid unless it has stopped.
    outcome = activity.stopReason ? *activity.stopReason : m_guard.check(plan);

    QList<Reply> replies;
    for (const BoardWork &work : std::as_const(works)) {
        if (!outcome || activity.stopReason || !hasOffs(work.step) || work.order->isOver())
            continue;
        const Reply offs = m_activities.attach(activity, sendOffs(work.order));
        replies.append(reported(offs, work, activity.origin, true));
    }
    const Reply offsSent = allOf(this, replies);
    if (outcome)
        outcome = co_await offsSent;

    // A board whose state is unknown needs all its relays set in one write, so that write goes
    // between the other boards' offs and their ons.
    for (int phase = 0; phase < 2 && outcome && !activity.stopReason; ++phase) {
        replies.clear();
        for (BoardWork &work : works) {
            if (work.step.device
                && (phase == 1 || (work.order && work.step.device->traits().needsRelayState))) {
                replies.append(reported(start(work, issuer), work, activity.origin, true));
                work.step.device = nullptr;
            }
        }
        const Reply sent = allOf(this, replies);
        outcome = co_await sent;
    }
    if (activity.stopReason)
        outcome = *activity.stopReason;
    for (const BoardWork &work : std::as_const(works)) {
        if (work.order && !outcome)
            work.order->promise.finish(outcome);
    }
    co_return outcome;
}

} // namespace relaydeck
