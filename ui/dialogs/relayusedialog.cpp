#include "ui/dialogs/relayusedialog.h"

#include "app/record/eventtables.h"
#include "ui/dialogs/tabledialog.h"
#include "ui/widgets/flatstyle.h"
#include "ui/widgets/label.h"

#include <QHeaderView>
#include <QPainter>
#include <QStyledItemDelegate>
#include <QTableWidget>

namespace relaydeck {
namespace {

/// Draws the share in `Qt::UserRole` as a bar.
class ShareDelegate final : public QStyledItemDelegate
{
public:
    using QStyledItemDelegate::QStyledItemDelegate;

    void paint(QPainter *painter, const QStyleOptionViewItem &option,
               const QModelIndex &index) const override
    {
        QStyledItemDelegate::paint(painter, option, index);
        QRectF bar = option.rect.adjusted(lines(0.8), lines(0.6), -lines(0.4), -lines(0.6));
        bar.setWidth(bar.width() * index.data(Qt::UserRole).toDouble());
        const QColor color = colorOf(Tone::On, option.palette);
        if (bar.width() >= 1)
            drawBox(*painter, bar, color, color, lines(0.15));
    }
};

} // namespace

void openRelayUse(QWidget *parent, QList<RelayUse> use)
{
    use.removeIf(
        [](const RelayUse &relay) { return relay.operations == 0 && relay.timeOn == 0ms; });
    std::ranges::sort(use, std::greater(), &RelayUse::timeOn);
    const QString title = Text::tr("Relay use");
    if (use.isEmpty())
        return showSheet(parent, title, {new Label(Text::tr("No relay has switched yet."))});
    QList<QStringList> rows = relayUseTable(use);
    rows.first().append(QString());
    QTableWidget *table = makeTable(title, rows);
    const int last = table->columnCount() - 1;
    table->setItemDelegateForColumn(last, new ShareDelegate(table));
    table->horizontalHeader()->setStretchLastSection(false);
    table->setColumnWidth(last, lines(10));
    const Millis longest = std::max(use.first().timeOn, Millis(1));
    for (int row = 0; const RelayUse &relay : use)
        table->item(row++, last)
            ->setData(Qt::UserRole, double(relay.timeOn.count()) / double(longest.count()));
    showSheet(
        parent, title,
        {table, Label::paragraph(Text::tr("Since the history began. Each on and each off is an "
                                          "operation. Charts has the time on for each day."))});
}

} // namespace relaydeck
