#include "ui/panel/relaycommands.h"

#include "ui/dialogs/questions.h"

namespace relaydeck {

void askIfWanted(QWidget *parent, const Backend &backend, const ChannelList &relays,
                 const std::function<void()> &handler)
{
    const QStringList names = backend.namesToAskAbout(relays);
    if (names.isEmpty())
        handler();
    else
        confirm(parent, Text::tr("Switch %1?").arg(names.join(u", ")), Text::tr("Switch"), handler);
}

} // namespace relaydeck
