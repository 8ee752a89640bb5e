#include "ui/panel/relaycommands.h"

#include "ui/dialogs/questions.h"

namespace relaydeck {

void askIfWanted(QWidget *parent, const Backend &backend, const ChannelList &relays,
                 const std::function<void()> &handler)
{
    QStringList names;
    for (const BoardChannels &part : relays) {
        const Board *board = backend.findBoard(part.board);
        if (!board)
            continue;
        for (const int index : part.channels.indices()) {
            if (board->state().relay(index).preferences.askFirst)
                names.append(board->state().relay(index).name);
        }
    }
    if (names.isEmpty())
        handler();
    else
        confirm(parent, Text::tr("Switch %1?").arg(names.join(u", ")), Text::tr("Switch"), handler);
}

} // namespace relaydeck
