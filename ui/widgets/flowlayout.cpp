#include "ui/widgets/flowlayout.h"

#include "ui/widgets/theme.h"

#include <QLabel>
#include <QScrollArea>

namespace relaydeck {
namespace {

void collectControls(QWidget *widget, const QLayout *layout, QList<QWidget *> &controls)
{
    if (const auto *area = qobject_cast<QScrollArea *>(widget))
        return collectControls(area->widget(), nullptr, controls);
    if (widget && (widget->focusPolicy() & Qt::TabFocus))
        return controls.append(widget);
    layout = widget ? widget->layout() : layout;
    for (int index = 0; layout && index < layout->count(); ++index)
        collectControls(layout->itemAt(index)->widget(), layout->itemAt(index)->layout(), controls);
}

} // namespace

FlowLayout::FlowLayout(Qt::AlignmentFlag side) : m_side(side)
{
    setContentsMargins(0, 0, 0, 0);
    setSpacing(lines(0.3));
}

FlowLayout::~FlowLayout()
{
    qDeleteAll(m_items);
}

QList<QRect> FlowLayout::placesFor(int width) const
{
    int lineHeight = 0;
    for (const QLayoutItem *item : m_items)
        lineHeight = std::max(lineHeight, item->sizeHint().height());
    QList<QRect> places;
    QPoint next;
    for (int index = 0; const QLayoutItem *item : m_items) {
        const int wanted = std::min(item->sizeHint().width(), width);
        const QLayoutItem *after = m_items.value(++index);
        const auto *label = qobject_cast<const QLabel *>(item->widget());
        const int forBuddy = label && after && label->buddy() == after->widget()
                                 ? spacing() + after->sizeHint().width()
                                 : 0;
        if (!item->isEmpty() && next.x() > 0 && next.x() + wanted + forBuddy > width)
            next = {0, next.y() + lineHeight + spacing()};
        places.append(item->isEmpty() ? QRect() : QRect(next, QSize(wanted, lineHeight)));
        next.rx() += item->isEmpty() ? 0 : wanted + spacing();
    }
    return places;
}

int FlowLayout::heightForWidth(int width) const
{
    QRect whole;
    for (const QRect &place : placesFor(width))
        whole |= place;
    return whole.height();
}

QSize FlowLayout::minimumSize() const
{
    QSize size(0, 0);
    for (const QLayoutItem *item : m_items)
        size = size.expandedTo(item->minimumSize());
    return size;
}

void FlowLayout::setGeometry(const QRect &area)
{
    QLayout::setGeometry(area);
    const QList<QRect> places = placesFor(area.width());
    QRect whole;
    for (const QRect &place : places)
        whole |= place;
    const QPoint origin =
        area.topLeft() + QPoint(m_side == Qt::AlignRight ? area.width() - whole.width() : 0, 0);
    for (int index = 0; const QRect &place : places)
        m_items.at(index++)->setGeometry(place.translated(origin));
}

void orderTabsByLayout(QWidget &widget)
{
    QList<QWidget *> controls;
    collectControls(nullptr, widget.layout(), controls);
    for (qsizetype place = 1; place < controls.size(); ++place)
        QWidget::setTabOrder(controls.at(place - 1), controls.at(place));
}

} // namespace relaydeck
