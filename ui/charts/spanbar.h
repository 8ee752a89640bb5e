#pragma once

#include "ui/charts/chartview.h"

class QButtonGroup;
class QToolButton;

namespace relaydeck {

/// Chooses a chart's time: live, the last hour up to the last year, a step back or on, or any
/// dates.
class SpanBar final : public QWidget
{
    Q_OBJECT

public:
    /// The buttons for the lengths go into `presets`, so that a narrow window can wrap the two.
    SpanBar(ChartView &view, QWidget &presets);

private:
    void step(int direction);
    void askForDates();
    void refresh();

    ChartView &m_view;
    QButtonGroup *m_presets;
    QToolButton *m_dates;
    QToolButton *m_later;
};

} // namespace relaydeck
