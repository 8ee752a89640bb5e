#include "ui/panel/channeltile.h"

#include "ui/automation/buttondialog.h"
#include "ui/panel/analogoutput.h"
#include "ui/panel/gauge.h"
#include "ui/panel/inputtile.h"
#include "ui/panel/namelabel.h"
#include "ui/panel/relaytile.h"
#include "ui/settings/channelsettings.h"
#include "ui/widgets/flatstyle.h"
#include "ui/widgets/icons.h"

#include <QMenu>
#include <QPainter>
#include <QShortcut>

namespace relaydeck {
namespace {

Label::Size nameSizeOf(ChannelKind kind, bool isCompact)
{
    if (isCompact)
        return Label::Size::Small;
    return kind == ChannelKind::Input ? Label::Size::Normal : Label::Size::Strong;
}

} // namespace

ChannelTile *ChannelTile::make(PanelContext &context, const BoardAccess &board, ChannelId id)
{
    switch (id.kind) {
    case ChannelKind::Relay:
        return new RelayTile(context, board, id.index);
    case ChannelKind::AnalogInput:
        return new Gauge(context, board, id.index);
    case ChannelKind::AnalogOutput:
        return new AnalogOutput(context, board, id.index);
    default:
        return new InputTile(context, board, id.index);
    }
}

ChannelTile::ChannelTile(PanelContext &context, const BoardAccess &board, ChannelId id,
                         const QString &menuName)
    : Tile(context, {Favourite::Kind::Channel, board.id(), id}, menuName.arg(numberOf(id.index))),
      m_board(board),
      m_name(new NameLabel(board, id, nameSizeOf(id.kind, isCompact())))
{
    m_name->setWordWrap(isCompact() && !isMeasured(id.kind));
    board.follow(id, this, [this] {
        if (std::exchange(m_isDrawnHidden, channel().preferences.hidden)
            != channel().preferences.hidden)
            update();
    });
    new QShortcut(Qt::Key_F2, this, m_name, &NameLabel::edit, Qt::WidgetWithChildrenShortcut);
}

Reply ChannelTile::changePreferences(const std::function<void(ChannelPreferences &)> &change) const
{
    ChannelPreferences preferences = channel().preferences;
    change(preferences);
    return m_board.setPreferences(id(), preferences);
}

void ChannelTile::fillMenu(QMenu &menu)
{
    if (id().kind == ChannelKind::Input)
        addButtonAction(menu, *this, id().index);
    addChannelSettings(menu, *this);
    menu.addSeparator();
    menu.addAction(menuIcon(Glyph::Timeline), tr("Show h&istory"), this,
                   [this] { emit context().historyRequested({m_board.id(), id()}); });
    menu.addAction(menuIcon(Glyph::Events), tr("Show its eve&nts"), this,
                   [this] { emit context().eventsRequested(m_board.id(), id()); });
    menu.addAction(menuIcon(Glyph::Edit), tr("&Rename\tF2"), m_name, &NameLabel::edit);
    const bool hides = !channel().preferences.hidden;
    menu.addAction(menuIcon(Glyph::Hide), hides ? tr("Hi&de") : tr("Unhi&de"), this, [this, hides] {
        context().report(
            changePreferences([hides](ChannelPreferences &chosen) { chosen.hidden = hides; }));
    });
}

void ChannelTile::paintEvent(QPaintEvent *event)
{
    Tile::paintEvent(event);
    QPainter painter(this);
    if (channel().preferences.hidden)
        drawBox(painter, rect(), Qt::NoBrush,
                QPen(colorOf(Tone::Muted, palette()), 1, Qt::DashLine), lines(0.45));
}

} // namespace relaydeck
