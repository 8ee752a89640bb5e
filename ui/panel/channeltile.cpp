#include "ui/panel/channeltile.h"

#include "app/backend/chartchannel.h"
#include "ui/automation/buttondialog.h"
#include "ui/panel/analogoutput.h"
#include "ui/panel/gauge.h"
#include "ui/panel/holdtile.h"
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

Label::Size nameSizeOf(const TileSpec &spec, bool isCompact)
{
    if (isCompact)
        return Label::Size::Small;
    return spec.item.channel.kind == ChannelKind::Input && !spec.isOnPage ? Label::Size::Normal
                                                                          : Label::Size::Strong;
}

} // namespace

ChannelTile *ChannelTile::make(PanelContext &context, const BoardAccess &board,
                               const TileSpec &spec)
{
    if (spec.item.style == PageItem::Style::Hold)
        return new HoldTile(context, board, spec);
    switch (spec.item.channel.kind) {
    case ChannelKind::Relay:
        return new RelayTile(context, board, spec);
    case ChannelKind::AnalogInput:
        return new Gauge(context, board, spec);
    case ChannelKind::AnalogOutput:
        return new AnalogOutput(context, board, spec);
    default:
        return new InputTile(context, board, spec);
    }
}

ChannelTile::ChannelTile(PanelContext &context, const BoardAccess &board, const TileSpec &spec,
                         const QString &menuName)
    : Tile(context, spec, menuName.arg(numberOf(spec.item.channel.index))),
      m_board(board),
      m_name(new NameLabel(board, id(), nameSizeOf(spec, isCompact())))
{
    m_name->setWordWrap(isCompact() && !isMeasured(id().kind));
    board.follow(id(), this, [this] {
        const bool isDrawnHidden = channel().preferences.hidden && !isOnPage();
        if (std::exchange(m_isDrawnHidden, isDrawnHidden) != isDrawnHidden)
            update();
    });
    if (context.look().isWall)
        m_name->setAttribute(Qt::WA_TransparentForMouseEvents);
    else
        new QShortcut(Qt::Key_F2, this, m_name, &NameLabel::edit, Qt::WidgetWithChildrenShortcut);
}

Reply ChannelTile::changePreferences(const std::function<void(ChannelPreferences &)> &change) const
{
    ChannelPreferences preferences = channel().preferences;
    change(preferences);
    return m_board.setPreferences(id(), preferences);
}

void ChannelTile::fillMenu(QMenu &menu, QMenu &setUp)
{
    menu.addSeparator();
    menu.addAction(menuIcon(Glyph::Timeline), tr("Show h&istory"), this, [this] {
        emit context().chartRequested(chartAround({m_board.id(), id()}, context().backend()));
    });
    menu.addAction(menuIcon(Glyph::Events), tr("Show its &events"), this,
                   [this] { emit context().eventsRequested(m_board.id(), id()); });
    if (id().kind == ChannelKind::Input)
        addButtonAction(setUp, *this, id().index);
    addChannelSettings(setUp, *this);
    setUp.addAction(menuIcon(Glyph::Edit), tr("&Rename\tF2"), m_name, &NameLabel::edit);
    if (isOnPage())
        return;
    const bool hides = !channel().preferences.hidden;
    setUp.addAction(
        menuIcon(Glyph::Hide), hides ? tr("Hi&de") : tr("Unhi&de"), this, [this, hides] {
            context().report(
                changePreferences([hides](ChannelPreferences &chosen) { chosen.hidden = hides; }));
        });
}

void ChannelTile::paintEvent(QPaintEvent *event)
{
    Tile::paintEvent(event);
    QPainter painter(this);
    if (m_isDrawnHidden)
        drawBox(painter, rect(), Qt::NoBrush,
                QPen(colorOf(Tone::Muted, palette()), 1, Qt::DashLine), lines(0.45));
}

} // namespace relaydeck
