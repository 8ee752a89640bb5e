#include "ui/alarms/alarmcures.h"

#include "app/workspace/parsedcontroller.h"

namespace relaydeck {
namespace {

std::optional<Cure> remedyOf(const Alarm &alarm, PanelContext &context)
{
    Backend &backend = context.backend();
    const auto giving = [&context](const Command &command) {
        return [&context, command] { context.report(context.backend().execute(command)); };
    };
    if (const Board *board = backend.findBoard(alarm.boardToClear);
        board && board->traits().needsRelayState)
        return Cure{Text::tr("Switch all its relays off"), giving(command::Set{{{board->id()}}})};
    if (alarm.isActive() && alarm.kind == Alarm::Kind::Paused)
        return Cure{Text::tr("Resume"), [&context] {
                        context.report(context.backend().edit(edit::PauseRules{false}));
                    }};
    if (alarm.isActive() && alarm.kind == Alarm::Kind::Tripped) {
        if (const auto relays = relaysOfController(alarm.subject, backend.workspace()))
            return Cure{Text::tr("Back to auto"), giving(command::Auto{*relays})};
    }
    if (!backend.findBoard(alarm.board))
        return std::nullopt;
    const bool isGauge = alarm.channel && isMeasured(alarm.channel->kind);
    return Cure{isGauge ? Text::tr("Show the gauge") : Text::tr("Show the board"),
                [&context, alarm] { emit context.boardRequested(alarm.board, alarm.channel); }};
}

} // namespace

QList<Cure> curesOf(const Alarm &alarm, PanelContext &context)
{
    QList<Cure> cures;
    if (const std::optional<Cure> remedy = remedyOf(alarm, context))
        cures.append(*remedy);
    if (!alarm.isAcknowledged)
        cures.append({Text::tr("Acknowledge"), [&context, id = alarm.id] {
                          context.report(context.backend().ask(request::Acknowledge{id}));
                      }});
    return cures;
}

} // namespace relaydeck
