#include "ui/dialogs/tabledialog.h"
#include "ui/widgets/theme.h"

#include <QDialog>
#include <QDialogButtonBox>
#include <QHeaderView>
#include <QRegularExpression>
#include <QTableWidget>
#include <QVBoxLayout>

namespace relaydeck {

QTableWidget *makeTable(const QString &title, const QList<QStringList> &rows)
{
    static const QRegularExpression number(QStringLiteral(R"(^(\d+( (h|min|s))? ?)+$)"));
    auto *table =
        new QTableWidget(static_cast<int>(rows.size()), static_cast<int>(rows.first().size()));
    for (int row = 0; row < table->rowCount(); ++row) {
        for (int column = 0; column < table->columnCount(); ++column) {
            auto *item = new QTableWidgetItem(rows[row].value(column));
            const bool isNumber =
                column > 0 && std::ranges::all_of(rows.mid(1), [column](const QStringList &own) {
                    return own.value(column).contains(number);
                });
            item->setTextAlignment((isNumber ? Qt::AlignRight : Qt::AlignLeft) | Qt::AlignVCenter);
            if (column == 0 || (row == 0 && rows.size() > 1))
                item->setBackground(table->palette().window());
            table->setItem(row, column, item);
        }
    }
    table->setAccessibleName(title);
    table->setEditTriggers(QAbstractItemView::NoEditTriggers);
    table->setTabKeyNavigation(false);
    table->setSizeAdjustPolicy(QAbstractScrollArea::AdjustToContents);
    table->setShowGrid(false);
    table->horizontalHeader()->hide();
    table->verticalHeader()->hide();
    table->horizontalHeader()->setMinimumSectionSize(0);
    table->verticalHeader()->setDefaultSectionSize(lines(1.6));
    table->resizeColumnsToContents();
    for (int column = 0; column < table->columnCount(); ++column)
        table->setColumnWidth(column, table->columnWidth(column) + lines(0.8));

    return table;
}

void showTable(QWidget *parent, const QString &title, const QList<QStringList> &rows)
{
    auto *dialog = new QDialog(parent);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle(title);
    auto *buttons = new QDialogButtonBox(QDialogButtonBox::Close);
    QObject::connect(buttons, &QDialogButtonBox::rejected, dialog, &QDialog::reject);
    auto *column = new QVBoxLayout(dialog);
    column->addWidget(makeTable(title, rows));
    column->addWidget(buttons);
    dialog->show();
}

} // namespace relaydeck
