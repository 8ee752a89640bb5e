#include "ui/panel/holdtile.h"

#include "ui/panel/holdbutton.h"
#include "ui/panel/namelabel.h"

#include <QBoxLayout>

namespace relaydeck {

HoldTile::HoldTile(PanelContext &context, const BoardAccess &board, const TileSpec &spec)
    : ChannelTile(context, board, spec, tr("More for relay %1")),
      m_button(new HoldButton(tr("Hold to run"))),
      m_line(new Label({}, Tone::Muted, Label::Size::Small))
{
    m_button->setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Preferred);
    m_button->setMinimumHeight(zoomed(2.1));
    m_line->ignoreTextWidth();
    titleRow().addWidget(&nameLabel(), 1);
    column().addWidget(m_button, 1);
    column().addWidget(m_line);
    setFocusProxy(m_button);
    connect(m_button, &HoldButton::heldChanged, this, &HoldTile::setHeld);
    board.follow(id(), this, [this] { refresh(); });
}

HoldTile::~HoldTile()
{
    m_button->disconnect(this);
    setHeld(false);
}

void HoldTile::setHeld(bool isHeld)
{
    Backend &backend = board().backend();
    if (const std::optional<RequestId> request = std::exchange(m_request, std::nullopt))
        backend.ask(request::Cancel{*request});
    if (!isHeld)
        return;
    const Ticket<Done> hold = backend.execute(command::Hold{
        board().channels(RelayMask::only(id().index)), command::Hold::shortestTimeout, true});
    m_request = hold.request;
    context().report(hold);
    hold.then(this, [this, request = hold.request](const Outcome &) {
        if (m_request == request)
            m_button->letGo();
    });
}

void HoldTile::refresh()
{
    const Channel &relay = channel();
    const bool runs = relay.isKnown() && relay.isOn();
    m_button->setAccessibleName(tr("Hold to run %1").arg(relay.name));
    m_button->setEnabled(!relay.preferences.locked);
    setTone(runs ? Tone::On : Tone::Plain);
    if (relay.offIsOverdue)
        m_line->display(tr("It may still be running"), Tone::Danger);
    else if (!relay.isKnown())
        m_line->display(tr("Its state is not known"), Tone::Muted);
    else
        m_line->display(runs ? tr("Running") : tr("Stops when you let go"),
                        runs ? Tone::On : Tone::Muted);
}

} // namespace relaydeck
