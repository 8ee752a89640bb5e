#include "ui/panel/startingstatebanner.h"

#include "app/device/assumptions.h"
#include "ui/dialogs/questions.h"

#include <QPushButton>

namespace relaydeck {

StartingStateBanner::StartingStateBanner(const BoardAccess &board)
{
    addButton(tr("Set all off"), [board] { board.execute(command::Set{u"none"_s}); });
    addButton(tr("Choose…"), [this, board] { askForAllRelays(this, board); });
    addButton(tr("Assume off"), [board] {
        board.execute(command::Assume{Assumption::AllOff});
    })->setToolTip(tr("Sends nothing now. The next switch writes the other relays as off."));
    QPushButton *last = addButton(
        tr("Assume last"), [board] { board.execute(command::Assume{Assumption::LastWritten}); });
    last->setToolTip(tr("Sends nothing now. The next switch writes the other relays as Relaydeck "
                        "last wrote them."));

    const auto refresh = [this, board, last] {
        const Assumptions &assumptions = board.device().assumptions();
        if (!assumptions.needsStartingState(ChannelKind::Relay))
            return setText({});
        last->setEnabled(assumptions.remembersAWrite());
        const bool unproven = board.state().link() == LinkState::Unproven;
        setText((unproven ? tr("This board cannot report its relays, or it is absent.")
                          : tr("This board cannot report its relays."))
                + u' ' + tr("Choose a starting state before switching one."));
    };
    connect(&board.state(), &BoardState::conditionChanged, this, refresh);
    connect(&board.state(), &BoardState::channelChanged, this, [refresh](ChannelId id) {
        if (id.kind == ChannelKind::Relay)
            refresh();
    });
    refresh();
}

} // namespace relaydeck
