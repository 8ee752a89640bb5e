#pragma once

#include "ui/charts/chartview.h"
#include "ui/widgets/card.h"

class QComboBox;

namespace relaydeck {

/// Bars of the time on for each day, of one of a chart's relays or inputs.
class DaysCard final : public Card
{
    Q_OBJECT

public:
    DaysCard(PanelContext &context, ChartView &view);

    /// The whole days that the chart touches, and at least a week up to its end.
    TimeSpan days() const;

protected:
    bool eventFilter(QObject *bars, QEvent *event) override;

private:
    void followChart();
    void ask();
    void draw();
    void paintFigures(QPainter &painter) const;
    QString dayInWords(QDate day) const;

    PanelContext &m_context;
    ChartView &m_view;
    QComboBox *m_choice;
    Label *m_dates;
    QWidget *m_bars;
    QCustomPlot *m_plot;
    ChartQuery m_asked;
    Instant m_askAgainAt{};
    bool m_isAsking = false;
    /// Has no entry for a day of which nothing is known.
    QMap<QDate, Millis> m_timeOn;
};

} // namespace relaydeck
