#include "ui/panel/tile.h"

#include "ui/widgets/flowlayout.h"
#include "ui/widgets/label.h"
#include "ui/widgets/toolbutton.h"

#include <QBoxLayout>
#include <QContextMenuEvent>
#include <QMenu>
#include <QPainter>

namespace relaydeck {
namespace {

constexpr double widestTile = 26;

} // namespace

Tile::Tile(PanelContext &context, Favourite subject, const QString &menuName)
    : m_context(context),
      m_subject(std::move(subject)),
      m_column(bare<QVBoxLayout>(this, 0.15)),
      m_titleRow(bare<QHBoxLayout>(nullptr, isCompact() ? 0.15 : 0.35)),
      m_more(makeIconButton(Glyph::More, menuName, this, [this] {
          popUpMenu(m_more->mapToGlobal(m_more->rect().bottomLeft()));
      }))
{
    if (isCompact())
        setContentsMargins(lines(0.2), 1, lines(0.25), 1);
    else
        setContentsMargins(zoomed(0.65), zoomed(0.35), zoomed(0.5), zoomed(0.45));
    m_more->setParent(this);
    m_more->setIconSize({zoomed(1), zoomed(1)});
    m_more->setFixedSize(zoomed(1.5), zoomed(1.35));
    m_more->setHidden(isCompact());
    m_titleRow->addStrut(isCompact() ? lines(1.9) : 0);
    m_column->addLayout(m_titleRow);

    const auto followPin = [this] {
        if (const bool isPinned = m_context.favourites().contains(m_subject);
            std::exchange(m_isPinned, isPinned) != isPinned)
            update();
    };
    connect(&context.backend(), &Backend::workspaceChanged, this, followPin);
    followPin();
}

void Tile::finish(const QString &origin)
{
    if (!origin.isEmpty() && !isCompact())
        m_titleRow->addWidget(new Label(origin, Tone::Muted, Label::Size::Small));
    m_titleRow->addWidget(m_more);
    orderTabsByLayout(*this);
    if (m_context.look().zoom() == 1)
        return;
    for (QWidget *part : findChildren<QWidget *>()) {
        QFont larger = part->font();
        larger.setPointSizeF(larger.pointSizeF() * m_context.look().zoom());
        part->setFont(larger);
    }
}

QSize Tile::sizeHint() const
{
    const QMargins margins = contentsMargins();
    return {std::min(m_titleRow->sizeHint().width() + margins.left() + margins.right(),
                     zoomed(widestTile)),
            Card::sizeHint().height()};
}

void Tile::paintEvent(QPaintEvent *event)
{
    Card::paintEvent(event);
    // A one-line tile has no room for the star.
    if (!m_isPinned || height() < zoomed(3.5))
        return;
    QPainter painter(this);
    ownIcon(Glyph::Star)
        .paint(&painter, width() - zoomed(1.1), height() - zoomed(1.1), zoomed(0.85), zoomed(0.85));
}

void Tile::contextMenuEvent(QContextMenuEvent *event)
{
    popUpMenu(event->globalPos());
}

void Tile::popUpMenu(const QPoint &position)
{
    auto *menu = new QMenu(this);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    menu->addSection(withoutMnemonic(title()));
    fillMenu(*menu);
    menu->addSeparator();
    if (m_context.hasFavourites()) {
        const bool isPinned = m_isPinned;
        menu->addAction(menuIcon(Glyph::Star),
                        isPinned ? tr("Unpin from Fa&vourites") : tr("Pin to Fa&vourites"), this,
                        [this, isPinned] { m_context.setPinned({m_subject}, !isPinned); });
    }
    emit menuFilled(*menu);
    menu->popup(position);
}

} // namespace relaydeck
