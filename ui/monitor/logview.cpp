#include "ui/monitor/logview.h"

#include "ui/widgets/icons.h"
#include "ui/widgets/theme.h"

#include <QAction>
#include <QClipboard>
#include <QGuiApplication>
#include <QHeaderView>
#include <QKeyEvent>
#include <QScrollBar>

namespace relaydeck {

LogView::LogView(QAbstractItemModel &model, Newest newest)
{
    setModel(&model);
    setFrameShape(QFrame::NoFrame);
    setShowGrid(false);

    setWordWrap(false);
    setTabKeyNavigation(false);
    setAlternatingRowColors(true);
    setSelectionBehavior(SelectRows);
    setHorizontalScrollMode(ScrollPerPixel);
    setVerticalScrollMode(ScrollPerPixel);
    verticalHeader()->hide();
    verticalHeader()->setSectionResizeMode(QHeaderView::Fixed);
    verticalHeader()->setMinimumSectionSize(0);
    verticalHeader()->setDefaultSectionSize(lines(1.35));
    horizontalHeader()->setDefaultAlignment(Qt::AlignLeft | Qt::AlignVCenter);
    horizontalHeader()->setHighlightSections(false);
    horizontalHeader()->setStretchLastSection(true);
    setMinimumHeight(lines(3));

    setContextMenuPolicy(Qt::ActionsContextMenu);
    addAction(menuIcon(Glyph::Copy), tr("&Copy"), this, &LogView::copySelection);

    // Rows added or removed at the top must not shift what the user is reading.
    QScrollBar *bar = verticalScrollBar();
    const auto shift = [this, bar](int rows) {
        updateGeometries();
        bar->setValue(bar->value() + rows * verticalHeader()->defaultSectionSize());
    };
    if (newest == Newest::AtTop) {
        connect(&model, &QAbstractItemModel::rowsInserted, this,
                [bar, shift](const QModelIndex &, int first, int last) {
                    if (first == 0 && bar->value() > 0)
                        shift(last + 1);
                });
        return;
    }
    connect(&model, &QAbstractItemModel::rowsRemoved, this,
            [this, shift](const QModelIndex &, int first, int last) {
                if (!m_following)
                    shift(first - last - 1);
            });
    connect(bar, &QScrollBar::valueChanged, this,
            [this, bar](int value) { m_following = value == bar->maximum(); });
    connect(bar, &QScrollBar::rangeChanged, this, [this, bar] {
        if (m_following)
            bar->setValue(bar->maximum());
    });
}

void LogView::setColumnWidths(const QList<double> &widths)
{
    for (int column = 0; column < widths.size(); ++column)
        setColumnWidth(column, lines(widths[column]));
}

// Rounds the scroll steps and the maximum to whole rows, so that the top row is never cut.
void LogView::updateGeometries()
{
    QScrollBar *bar = verticalScrollBar();
    const int position = bar->value();
    const bool wasFollowing = m_following;
    QTableView::updateGeometries();
    const int row = verticalHeader()->defaultSectionSize();
    bar->setSingleStep(row);
    bar->setPageStep(std::max(row, bar->pageStep() / row * row));
    m_following = wasFollowing;
    bar->setMaximum((bar->maximum() + row - 1) / row * row);
    bar->setValue(std::max(position, bar->value()));
}

void LogView::keyPressEvent(QKeyEvent *event)
{
    if (event->matches(QKeySequence::Copy))
        copySelection();
    else
        QTableView::keyPressEvent(event);
}

void LogView::copySelection() const
{
    QList<int> rows;
    for (const QItemSelectionRange &range : selectionModel()->selection()) {
        for (int row = range.top(); row <= range.bottom(); ++row)
            rows.append(row);
    }
    std::sort(rows.begin(), rows.end());
    QString text;
    for (const int row : std::as_const(rows)) {
        for (int column = 0; column < model()->columnCount(); ++column)
            text += model()->index(row, column).data().toString()
                    + (column + 1 < model()->columnCount() ? u'\t' : u'\n');
    }
    QGuiApplication::clipboard()->setText(text);
}

} // namespace relaydeck
