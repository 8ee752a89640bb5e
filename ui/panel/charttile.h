#pragma once

#include "ui/panel/tile.h"

class QLabel;

namespace relaydeck {

struct ChartContent;

/// The last day of a chart. A click opens it on the page of charts.
class ChartTile final : public Tile
{
    Q_OBJECT

public:
    ChartTile(PanelContext &context, Chart chart);

    QString title() const override
    {
        return m_chart.name.isEmpty() ? tr("The last 24 hours") : m_chart.name;
    }
    QSize cells() const override { return {4, 2}; }

protected:
    void fillMenu(QMenu &menu, QMenu &setUp) override;
    void mouseReleaseEvent(QMouseEvent *event) override;
    void mousePressEvent(QMouseEvent * /*event*/) override {}

private:
    void showLegend(const ChartContent &content);

    QList<QLabel *> m_legend;
    Chart m_chart;
};

} // namespace relaydeck
