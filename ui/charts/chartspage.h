#pragma once

#include "ui/charts/chartview.h"

class QMenu;
class QToolButton;

namespace relaydeck {

/// A chart with its figures and its days. One that has a name is in the workspace, and each change
/// of its channels is stored at once.
class ChartsPage final : public QWidget
{
    Q_OBJECT

public:
    explicit ChartsPage(PanelContext &context);

    void showChart(const Chart &chart);

protected:
    void resizeEvent(QResizeEvent * /*event*/) override { showTitle(); }

private:
    void showTitle();
    void fillChartMenu(QMenu &menu);
    /// With no old name, the chart is stored beside the others.
    void askForName(const QString &title, const QString &oldName);
    void followWorkspace();

    PanelContext &m_context;
    ChartView *m_view;
    QToolButton *m_title;
    int m_toolsWidth = 0;
};

} // namespace relaydeck
