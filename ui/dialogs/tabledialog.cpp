#include "ui/dialogs/tabledialog.h"

#include "ui/widgets/card.h"

#include <QDialog>
#include <QDialogButtonBox>
#include <QHeaderView>
#include <QRegularExpression>
#include <QTableWidget>
#include <QVBoxLayout>

namespace relaydeck {

QTableWidget *makeTable(const QString &title, QList<QStringList> rows)
{
    static const QRegularExpression number(QStringLiteral(R"(^(\d+( (d|h|min|s))? ?)*$)"));
    auto *table = new QTableWidget(0, static_cast<int>(rows.first().size()));
    table->horizontalHeader()->setHidden(rows.size() == 1);
    table->setHorizontalHeaderLabels(rows.size() == 1 ? rows.first() : rows.takeFirst());
    table->setRowCount(static_cast<int>(rows.size()));
    for (int column = 0; column < table->columnCount(); ++column) {
        const bool isNumber =
            column > 0 && std::ranges::all_of(rows, [column](const QStringList &row) {
                return row.value(column).contains(number);
            });
        const Qt::Alignment alignment =
            (isNumber ? Qt::AlignRight : Qt::AlignLeft) | Qt::AlignVCenter;
        table->horizontalHeaderItem(column)->setTextAlignment(alignment);
        for (int row = 0; row < table->rowCount(); ++row) {
            table->setItem(row, column, new QTableWidgetItem(rows[row].value(column)));
            table->item(row, column)->setTextAlignment(alignment);
        }
    }
    table->setAccessibleName(title);
    table->setEditTriggers(QAbstractItemView::NoEditTriggers);
    table->setSelectionBehavior(QAbstractItemView::SelectRows);
    table->setTabKeyNavigation(false);
    table->setSizeAdjustPolicy(QAbstractScrollArea::AdjustToContents);
    table->setShowGrid(false);
    table->setFrameShape(QFrame::NoFrame);
    table->setAlternatingRowColors(true);
    table->horizontalHeader()->setHighlightSections(false);
    table->horizontalHeader()->setMinimumSectionSize(0);
    table->horizontalHeader()->setStretchLastSection(true);
    table->verticalHeader()->hide();
    table->verticalHeader()->setDefaultSectionSize(lines(1.7));
    table->resizeColumnsToContents();
    for (int column = 0; column < table->columnCount(); ++column)
        table->setColumnWidth(column, table->columnWidth(column) + lines(0.8));
    return table;
}

void showSheet(QWidget *parent, const QString &title, const QList<QWidget *> &parts)
{
    auto *dialog = new QDialog(parent);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle(title);
    auto *buttons = new QDialogButtonBox(QDialogButtonBox::Close);
    QObject::connect(buttons, &QDialogButtonBox::rejected, dialog, &QDialog::reject);
    auto *card = new Card;
    auto *inside = bare<QVBoxLayout>(card);
    for (QWidget *part : parts)
        inside->addWidget(part);
    auto *column = bare<QVBoxLayout>(dialog, 0.7);
    column->setContentsMargins(lines(1), lines(1), lines(1), lines(0.8));
    column->addWidget(card);
    column->addWidget(buttons);
    dialog->show();
}

} // namespace relaydeck
