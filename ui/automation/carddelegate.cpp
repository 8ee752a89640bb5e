#include "ui/automation/carddelegate.h"

#include "ui/automation/cardmodel.h"
#include "ui/widgets/flatstyle.h"
#include "ui/widgets/label.h"

#include <QKeyEvent>
#include <QMouseEvent>
#include <QSinglePointEvent>
#include <QTextLayout>
#include <QTextLine>

namespace relaydeck {
namespace {

QRect cardIn(const QRect &row)
{
    return row.adjusted(0, 0, -lines(0.2), -lines(0.4));
}

QRect textIn(const QRect &row)
{
    return cardIn(row).adjusted(lines(0.7), lines(0.4), -lines(0.7), -lines(0.35));
}

void drawSwitch(QPainter &painter, const QRectF &track, bool isOn, const QPalette &palette)
{
    const QColor color =
        isOn ? colorOf(Tone::On, palette)
             : mixed(colorOf(Tone::Muted, palette), palette.color(QPalette::Base), 0.45F);
    drawBox(painter, track, color, color, track.height() / 2);
    const double side = track.height() - 4;
    drawBox(painter, {isOn ? track.right() - 2 - side : track.x() + 2, track.y() + 2, side, side},
            Qt::white, QColor(Qt::white), side / 2);
}

/// Wraps the text onto two lines, and cuts the second with an ellipsis.
QString onTwoLines(const QString &text, const QFont &font, int width)
{
    QTextLayout layout(text, font);
    layout.beginLayout();
    QTextLine first = layout.createLine();
    first.setLineWidth(width);
    layout.endLayout();
    return text.left(first.textLength()) + u'\n'
           + QFontMetrics(font).elidedText(text.mid(first.textLength()), Qt::ElideRight, width);
}

} // namespace

QRect CardDelegate::switchIn(const QRect &row)
{
    return {textIn(row).right() - lines(2.1), textIn(row).top(), lines(2.1), lines(1.2)};
}

QSize CardDelegate::sizeHint(const QStyleOptionViewItem & /*option*/,
                             const QModelIndex & /*index*/) const
{
    return {0, lines(5.5)};
}

void CardDelegate::paint(QPainter *painter, const QStyleOptionViewItem &option,
                         const QModelIndex &index) const
{
    const QPalette &palette = option.palette;
    const bool isBroken = index.data(CardModel::IsBrokenRole).toBool();
    const bool isSelected = option.state.testFlag(QStyle::State_Selected);
    const bool hasFocus =
        option.state.testFlags(QStyle::State_HasFocus | QStyle::State_KeyboardFocusChange);
    const Tone resting = isBroken ? Tone::Warning : Tone::Line;
    drawBox(
        *painter, cardIn(option.rect),
        isBroken ? tintOf(Tone::Warning, palette) : palette.color(QPalette::Active, QPalette::Base),
        QPen(colorOf(isSelected || hasFocus ? Tone::Accent : resting, palette), isSelected ? 2 : 1),
        lines(0.45));

    const auto write = [&](const QString &text, Label::Size size, Tone tone, const QRect &area,
                           Qt::Alignment place) {
        painter->setFont(Label::fontFor(size));
        painter->setPen(colorOf(tone, palette));
        painter->drawText(area, static_cast<int>(place),
                          painter->fontMetrics().elidedText(text, Qt::ElideRight, area.width()));
    };
    const QRect area = textIn(option.rect);
    const QVariant check = index.data(Qt::CheckStateRole);
    const bool isOff = check.isValid() && check.toInt() != Qt::Checked;
    painter->save();
    if (check.isValid())
        drawSwitch(*painter, switchIn(option.rect), !isOff, palette);
    write(index.data().toString(), Label::Size::Strong, Tone::Plain,
          area.adjusted(0, 0, -lines(2.5), 0), Qt::AlignTop);

    painter->setFont(option.font);
    painter->setPen(colorOf(isOff ? Tone::Muted : Tone::Plain, palette));
    painter->drawText(
        area.adjusted(0, lines(1.25), 0, 0), Qt::AlignTop,
        onTwoLines(index.data(CardModel::SentenceRole).toString(), option.font, area.width()));

    const QString link = isBroken ? tr("Mend it") : QString();
    write(link, Label::Size::Small, Tone::Accent, area, Qt::AlignBottom | Qt::AlignRight);
    write(index.data(CardModel::StatusRole).toString(), Label::Size::Small,
          static_cast<Tone>(index.data(CardModel::ToneRole).toInt()),
          area.adjusted(0, 0, -painter->fontMetrics().horizontalAdvance(link + u' '), 0),
          Qt::AlignBottom);
    painter->restore();
}

bool CardDelegate::editorEvent(QEvent *event, QAbstractItemModel *model,
                               const QStyleOptionViewItem &option, const QModelIndex &index)
{
    const bool isKey = event->type() == QEvent::KeyPress;
    const bool hitsSwitch =
        isKey ? static_cast<QKeyEvent *>(event)->key() == Qt::Key_Space
              : event->isSinglePointEvent()
                    && switchIn(option.rect)
                           .adjusted(-4, -4, 4, 4)
                           .contains(static_cast<QSinglePointEvent *>(event)->position().toPoint());
    if (!hitsSwitch || !index.flags().testFlag(Qt::ItemIsUserCheckable))
        return false;
    if (isKey
        || (event->type() == QEvent::MouseButtonPress
            && static_cast<QMouseEvent *>(event)->button() == Qt::LeftButton))
        model->setData(index,
                       index.data(Qt::CheckStateRole).toInt() == Qt::Checked ? Qt::Unchecked
                                                                             : Qt::Checked,
                       Qt::CheckStateRole);
    return true;
}

} // namespace relaydeck
