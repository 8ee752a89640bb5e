#include "app/command/executor.h"

#include "app/boards/deck.h"
#include "app/command/plan.h"
#include "app/core/replies.h"

namespace relaydeck {

Executor::Executor(Deck &deck, QObject *parent) : QObject(parent), m_deck(deck) {}

Result<QList<Device *>> Executor::check(const Command &command, const Origin &origin) const
{
    const Result<Plan> plan = planCommand(command, m_deck, origin);
    if (!plan)
        return plan.error();
    QList<Device *> boards;
    for (const Step &step : *plan)
        boards.append(step.device);
    return boards;
}

Reply Executor::execute(const Command &command, const Origin &origin)
{
    const Result<Plan> plan = planCommand(command, m_deck, origin);
    if (!plan) {
        if (origin.board)
            emit finished(origin.board, plan.error(), origin.cause);
        return Reply::ready(plan.error());
    }

    QList<Reply> replies;
    for (const Step &step : *plan) {
        step.device->start();
        if (std::holds_alternative<command::AllOff>(command))
            emit switchingAllOff(step.device);
        const QPointer<Device> device = step.device;
        const QString place = plan->size() > 1 ? device->name() : QString();
        replies.append(transformed(
            this, step.run(), [this, device, place, cause = origin.cause](const Outcome &outcome) {
                if (device && !outcome)
                    device->reportFailure(outcome.error(), cause);
                if (device)
                    emit finished(device, outcome, cause);
                return outcome || place.isEmpty() ? outcome : outcome.error().at(place);
            }));
    }
    return replies.size() == 1 ? replies.first() : allOf(this, replies);
}

} // namespace relaydeck
