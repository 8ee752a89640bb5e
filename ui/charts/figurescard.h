#pragma once

#include "ui/charts/chartview.h"
#include "ui/widgets/card.h"

class QTableWidget;
class QToolButton;

namespace relaydeck {

/// The figures of a chart's channels between its cursors or, without two, for all that it shows.
/// It is also the legend.
class FiguresCard final : public Card
{
    Q_OBJECT

public:
    FiguresCard(PanelContext &context, ChartView &view);

private:
    void refresh();
    void fillRow(int row, const Figures &figures, const QStringList &atCursors);
    QString gapsInWords(const QList<Series> &all) const;

    ChartView &m_view;
    ChartFeed m_feed;
    Label *m_title;
    Label *m_length;
    QToolButton *m_clear;
    QTableWidget *m_table;
    Label *m_gaps;
};

} // namespace relaydeck
