#include "app/station/executor.h"

#include "app/boards/boardset.h"
#include "app/core/replies.h"
#include "app/device/holds.h"
#include "app/device/relaycontrol.h"
#include "app/station/plan.h"
#include "app/station/scenes.h"

namespace relaydeck {

Executor::Executor(BoardSet &boardSet, QObject *parent) : QObject(parent), m_boardSet(boardSet)
{
    connect(&boardSet, &BoardSet::removed, this,
            [this] { stopScenes(Error::cancelled(tr("A board was removed meanwhile."))); });
    connect(this, &Executor::switchingAllOff, this, [this](const Device *device) {
        const Error cancelled = Error::cancelled(tr("All off cancelled this command."));
        stopScenes(cancelled);
        m_guard.withdraw(device, device->state().allRelays(), cancelled);
    });
}

Executor::~Executor()
{
    stopScenes(Error::cancelled(tr("Relaydeck ended.")));
}

Vocabulary Executor::vocabulary(const Device *board) const
{
    return {m_boardSet.catalog(), board ? board->name() : QString(), namesOf(m_automation.scenes)};
}

Reply Executor::startScene(const Scene &scene, Cause cause)
{
    m_scenes.remove_if([](const auto &known) { return known.second.future().isFinished(); });
    auto &[task, promise] =
        m_scenes.emplace_back(applyScene(this, scene, cause), Promise<Outcome>());
    const Reply reply = promise.future();
    task.then([end = promise](const Outcome &outcome) { end.finish(outcome); });
    return reply;
}

void Executor::stopScenes(const Error &reason)
{
    QList<Promise<Outcome>> promises;
    for (const auto &scene : std::exchange(m_scenes, {}))
        promises.append(scene.second);
    for (const Promise<Outcome> &promise : std::as_const(promises))
        promise.finish(reason);
}

void Executor::abandon(const Command &command, const Origin &origin)
{
    const Result<Plan> plan = planCommand(command, *this, origin);
    for (const Step &step : plan ? *plan : Plan()) {
        if (!step.order)
            continue;
        m_guard.withdraw(step.device, step.order->on, Error::cancelled(tr("Interrupted.")));
        if (step.order->kind == RelayOrder::Kind::Hold)
            step.device->holds().release(step.order->on);
        else if (step.order->kind == RelayOrder::Kind::Pulse || step.order->after)
            step.device->relays().abandon(step.order->on | step.order->off);
    }
}

Result<QList<Device *>> Executor::check(const Command &command, const Origin &origin)
{
    const Result<Plan> plan = planCommand(command, *this, origin);
    if (!plan)
        return plan.error();
    QList<Device *> boards;
    for (const Step &step : *plan) {
        boards.append(step.device);
        for (const Guard::Partner &partner :
             m_guard.partnersOf(step.device, step.order ? step.order->on : RelayMask()))
            boards.append(partner.relay.device);
    }
    return boards;
}

Reply Executor::execute(const Command &command, const Origin &origin)
{
    const Result<Plan> plan = planCommand(command, *this, origin);
    if (!plan) {
        if (origin.board)
            emit finished(origin.board, plan.error(), origin.cause);
        return Reply::ready(plan.error());
    }

    for (const Step &step : origin.author.isEmpty() ? Plan() : *plan) {
        if (step.order || std::holds_alternative<command::AllOff>(command))
            step.device->credit(step.order ? step.order->on | step.order->off
                                           : step.device->state().allRelays(),
                                origin.cause, origin.author);
    }
    if (const auto *scene = std::get_if<command::ApplyScene>(&command))
        return startScene(*findNamed(m_automation.scenes, scene->name), origin.cause);

    const bool onlyReads = std::holds_alternative<command::Status>(command)
                           || std::holds_alternative<command::ReadSettings>(command);
    QList<Reply> replies;
    for (const Step &step : *plan) {
        if (m_leftAlone.contains(step.device))
            continue;
        step.device->start();
        if (std::holds_alternative<command::AllOff>(command))
            emit switchingAllOff(step.device);
        const QPointer<Device> device = step.device;
        const QString place = plan->size() > 1 ? device->name() : QString();
        replies.append(
            transformed(this, step.run(), [=, this, cause = origin.cause](const Outcome &outcome) {
                // A reading changes nothing, and why a board is away is known already.
                const bool isNews =
                    device
                    && !(onlyReads && (outcome || outcome.error() == device->state().trouble()));
                if (isNews && !outcome)
                    device->reportFailure(outcome.error(), cause);
                if (isNews)
                    emit finished(device, outcome, cause);
                return outcome || place.isEmpty() ? outcome : outcome.error().at(place);
            }));
    }
    return replies.size() == 1 ? replies.first() : allOf(this, replies);
}

} // namespace relaydeck
