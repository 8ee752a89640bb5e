#include "ui/dialogs/tabledialog.h"

#include <QDialog>
#include <QDialogButtonBox>
#include <QHeaderView>
#include <QTableWidget>
#include <QVBoxLayout>

namespace relaydeck {

void showTable(QWidget *parent, const QString &title, const QList<QStringList> &rows)
{
    auto *table =
        new QTableWidget(static_cast<int>(rows.size()), static_cast<int>(rows.first().size()));
    for (int row = 0; row < table->rowCount(); ++row) {
        for (int column = 0; column < table->columnCount(); ++column) {
            auto *item = new QTableWidgetItem(rows[row].value(column));
            const bool isNumber = rows.last().value(column).left(1).toInt() > 0
                                  || rows.last().value(column).startsWith(u'0');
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
    for (QHeaderView *header : {table->horizontalHeader(), table->verticalHeader()}) {
        header->hide();
        header->setSectionResizeMode(QHeaderView::ResizeToContents);
    }

    auto *dialog = new QDialog(parent);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle(title);
    auto *buttons = new QDialogButtonBox(QDialogButtonBox::Close);
    QObject::connect(buttons, &QDialogButtonBox::rejected, dialog, &QDialog::reject);
    auto *column = new QVBoxLayout(dialog);
    column->addWidget(table);
    column->addWidget(buttons);
    dialog->show();
}

} // namespace relaydeck
