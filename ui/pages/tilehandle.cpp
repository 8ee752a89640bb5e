#include "ui/pages/tilehandle.h"

#include "ui/widgets/card.h"
#include "ui/widgets/flatstyle.h"
#include "ui/widgets/toolbutton.h"

#include <QBoxLayout>
#include <QMouseEvent>
#include <QPainter>

namespace relaydeck {

TileHandle::TileHandle(QWidget &tile, const QString &title) : QWidget(&tile)
{
    for (QWidget *control : tile.findChildren<QWidget *>())
        control->setFocusPolicy(Qt::NoFocus);
    setAccessibleName(tr("Move %1").arg(title));
    setAccessibleDescription(tr("The arrow keys move it, and Delete removes it."));
    setFocusPolicy(Qt::StrongFocus);
    setCursor(Qt::OpenHandCursor);
    QToolButton *more = makeIconButton(Glyph::More, tr("More for %1").arg(title), this, [this] {
        emit menuRequested(mapToGlobal(QPoint(width() - lines(2), lines(1.8))));
    });
    more->setAutoRaise(false);
    more->setCursor(Qt::ArrowCursor);
    more->setFocusPolicy(Qt::NoFocus);
    more->setFixedSize(lines(1.9), lines(1.5));
    auto *row = bare<QHBoxLayout>(this);
    row->setContentsMargins(0, lines(0.2), lines(0.2), 0);
    row->addWidget(more, 0, Qt::AlignTop | Qt::AlignRight);
    tile.installEventFilter(this);
    resize(tile.size());
    show();
}

bool TileHandle::eventFilter(QObject * /*tile*/, QEvent *event)
{
    if (event->type() == QEvent::Resize)
        resize(parentWidget()->size());
    return false;
}

void TileHandle::mousePressEvent(QMouseEvent *event)
{
    m_anchor = event->globalPosition().toPoint();
}

// A tile of another size may land beside the pointer, so it moves again only once the pointer has.
void TileHandle::mouseMoveEvent(QMouseEvent *event)
{
    const QPoint position = event->globalPosition().toPoint();
    if (!event->buttons().testFlag(Qt::LeftButton)
        || (position - m_anchor).manhattanLength() < lines(1.5))
        return;
    m_isDragging = true;
    setCursor(Qt::ClosedHandCursor);
    const QPoint before = parentWidget()->pos();
    emit dragged(position);
    if (parentWidget()->pos() != before)
        m_anchor = position;
}

void TileHandle::mouseReleaseEvent(QMouseEvent * /*event*/)
{
    setCursor(Qt::OpenHandCursor);
    if (std::exchange(m_isDragging, false))
        emit dropped();
}

void TileHandle::keyPressEvent(QKeyEvent *event)
{
    if (event->key() >= Qt::Key_Left && event->key() <= Qt::Key_Down)
        emit stepped(static_cast<Qt::Key>(event->key()));
    else if (event->key() == Qt::Key_Delete)
        emit removalRequested();
    else
        QWidget::keyPressEvent(event);
}

void TileHandle::contextMenuEvent(QContextMenuEvent *event)
{
    emit menuRequested(event->globalPos());
}

void TileHandle::paintEvent(QPaintEvent * /*event*/)
{
    QPainter painter(this);
    QColor veil = palette().color(QPalette::Base);
    veil.setAlphaF(0.35F);
    drawBox(painter, rect(), veil,
            QPen(colorOf(Tone::Accent, palette()), hasFocus() ? 3 : 1,
                 hasFocus() ? Qt::SolidLine : Qt::DashLine),
            lines(0.45));
}

} // namespace relaydeck
