#include "ui/pages/pagetroubles.h"

namespace relaydeck {
namespace {

QSet<QString> boardsUsedBy(const OwnPage &page, const Workspace &workspace)
{
    QSet<QString> boards;
    for (const PageItem &item : page.items) {
        if (item.kind == PageItem::Kind::Channel)
            boards.insert(item.id);
    }
    for (const Blind &blind : workspace.automation().blinds) {
        if (const auto relays = blind.relaysIn(workspace.catalog());
            relays && page.has({PageItem::Kind::Blind, blind.id}))
            boards << relays->front().board << relays->back().board;
    }
    return boards;
}

} // namespace

void showTroublesOf(TileGrid &grid, PanelContext &context, TroubleLine &line)
{
    const auto show = [&grid, &context, &line] {
        const QSet<QString> used =
            boardsUsedBy(context.pages().value(grid.page()), context.backend().workspace());
        QList<Trouble> troubles;
        for (const Board *board : context.backend().boards()) {
            if (!used.contains(board->id()))
                continue;
            for (Trouble trouble : context.troublesOf(*board).list()) {
                trouble.text = u"%1: %2"_s.arg(board->name(), trouble.text);
                troubles.append(trouble);
            }
        }
        line.setTroubles(troubles);
    };
    QObject::connect(&context, &PanelContext::boardTroublesChanged, &line, show);
    QObject::connect(&grid, &TileGrid::refilled, &line, [&line, show] {
        line.setTroubles({}); // Their cures may be those of a board that has gone.
        show();
    });
}

} // namespace relaydeck
