#include "ui/panel/startingstatebanner.h"

#include "app/device/assumptions.h"
#include "ui/dialogs/questions.h"

#include <QPushButton>

namespace relaydeck {

StartingStateBanner::StartingStateBanner(const BoardAccess &board, ChannelKind kind)
{
    const bool relays = kind == ChannelKind::Relay;
    const Command clear = relays ? Command(command::Set{board.channels({})})
                                 : command::Analog{board.allChannels(kind), {0.0}};
    addButton(relays ? tr("Set all off") : tr("Set all to 0 V"),
              [board, clear] { board.execute(clear); });
    addButton(tr("Choose…"), [this, board, relays] {
        (relays ? askForAllRelays : askForAllAnalogOutputs)(this, board);
    });
    addButton(tr("Assume off"), [board] {
        board.execute(command::Assume{Assumption::AllOff, board.id()});
    })->setToolTip(tr("Sends nothing now. The next change writes the other outputs as off."));
    QPushButton *last = addButton(tr("Assume last"), [board] {
        board.execute(command::Assume{Assumption::LastWritten, board.id()});
    });
    last->setToolTip(tr("Sends nothing now. The next change writes the other outputs as Relaydeck "
                        "last wrote them."));

    const auto refresh = [this, board, relays, last] {
        const BoardTraits traits = board.traits();
        if (!(relays ? traits.needsRelayState : traits.needsAnalogState))
            return setText({});
        last->setEnabled(traits.remembersAWrite);
        if (!relays)
            return setText(tr(
                "The analog outputs cannot be read. Choose a starting state before setting one."));
        const bool unproven = board.state().link() == LinkState::Unproven;
        setText((unproven ? tr("This board cannot report its relays, or it is absent.")
                          : tr("This board cannot report its relays."))
                + u' ' + tr("Choose a starting state before switching one."));
    };
    connect(&board.state(), &BoardState::conditionChanged, this, refresh);
    connect(&board.state(), &BoardState::channelChanged, this, [refresh, kind](ChannelId id) {
        if (id.kind == kind)
            refresh();
    });
    refresh();
}

} // namespace relaydeck
