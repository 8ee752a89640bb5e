#include "ui/dialogs/typechooser.h"

#include "app/boards/registry.h"
#include "ui/widgets/label.h"
#include "ui/widgets/theme.h"

#include <QAbstractItemView>
#include <QPainter>
#include <QStyledItemDelegate>

namespace relaydeck {
namespace {

class TwoLineDelegate final : public QStyledItemDelegate
{
public:
    using QStyledItemDelegate::QStyledItemDelegate;

    QSize sizeHint(const QStyleOptionViewItem & /*option*/, const QModelIndex &index) const override
    {
        const QFontMetrics small(Label::fontFor(Label::Size::Small));
        return {small.horizontalAdvance(index.data(Qt::AccessibleDescriptionRole).toString())
                    + lines(1.5),
                lines(2.5)};
    }

    void paint(QPainter *painter, const QStyleOptionViewItem &option,
               const QModelIndex &index) const override
    {
        const QPalette &palette = option.palette;
        const bool isCurrent = option.state.testFlag(QStyle::State_Selected);
        painter->save();
        painter->fillRect(option.rect, isCurrent ? palette.highlight() : palette.base());
        const QRect area = option.rect.adjusted(lines(0.5), lines(0.25), -lines(0.5), -lines(0.25));
        painter->setFont(Label::fontFor(Label::Size::Strong));
        painter->setPen(isCurrent ? palette.color(QPalette::HighlightedText)
                                  : colorOf(Tone::Plain, palette));
        painter->drawText(area, Qt::AlignTop, index.data().toString());
        painter->setFont(Label::fontFor(Label::Size::Small));
        painter->setPen(isCurrent ? palette.color(QPalette::HighlightedText)
                                  : colorOf(Tone::Muted, palette));
        painter->drawText(area, Qt::AlignBottom,
                          index.data(Qt::AccessibleDescriptionRole).toString());
        painter->restore();
    }
};

} // namespace

TypeChooser::TypeChooser()
{
    for (const BoardType &type : boardTypes()) {
        addItem(type.name);
        setItemData(count() - 1, type.looks, Qt::AccessibleDescriptionRole);
    }
    setItemDelegate(new TwoLineDelegate(this));
    view()->setMinimumWidth(view()->sizeHintForColumn(0));
}

const BoardType &TypeChooser::type() const
{
    return boardTypes().at(currentIndex());
}

} // namespace relaydeck
