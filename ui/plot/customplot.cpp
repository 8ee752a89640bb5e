// The plugin that draws a Plot with QCustomPlot.

#include "ui/plot/plot.h"

// QCustomPlot's header uses Qt's old keyword, which this project turns off.
#define foreach(variable, container)                                                               \
    for (variable : container) // NOLINT(bugprone-macro-parentheses)
#include <qcustomplot.h>
#undef foreach

namespace relaydeck {
namespace {

QString timeFormatFor(double seconds)
{
    return seconds < 8          ? QStringLiteral("HH:mm:ss.zzz")
           : seconds < 6 * 3600 ? QStringLiteral("HH:mm:ss")
                                : QStringLiteral("d MMM HH:mm");
}

class CustomPlot final : public QCustomPlot, public Plot
{
public:
    CustomPlot()
    {
        setInteractions(QCP::iRangeDrag | QCP::iRangeZoom);
        axisRect()->setRangeDrag(Qt::Horizontal);
        axisRect()->setRangeZoom(Qt::Horizontal);
        xAxis->setTicker(m_times);
        xAxis->setSubTicks(false);
        yAxis->setTicker(m_titles);
        yAxis->setTickLength(0);
        yAxis->grid()->setVisible(false);
        m_cursor->setVisible(false);
    }

    QWidget &widget() override { return *this; }

    std::pair<double, double> span() const override
    {
        return {xAxis->range().lower, xAxis->range().upper};
    }

    void setSpan(double from, double to) override { xAxis->setRange(from, to); }
    double timeAt(double x) const override { return xAxis->pixelToCoord(x); }

    void setCurves(const QList<Curve> &curves, double bottom, const Style &style) override
    {
        apply(style);
        clearGraphs();
        m_titles->clear();
        for (const Curve &curve : curves)
            add(curve);
        yAxis->setRange(bottom, 0);
        m_times->setDateTimeFormat(timeFormatFor(xAxis->range().size()));
        replot(rpQueuedReplot);
    }

    void moveCursor(double time) override
    {
        m_cursor->setVisible(!std::isnan(time));
        m_cursor->point1->setCoords(time, 0);
        m_cursor->point2->setCoords(time, 1);
        replot(rpQueuedReplot);
    }

    QImage image(double scale) override { return toPixmap(0, 0, scale).toImage(); }

private:
    void apply(const Style &style)
    {
        setBackground(style.background);
        axisRect()->setMinimumMargins(style.margins);
        m_cursor->setPen(QPen(style.times, 1, Qt::DashLine));
        xAxis->grid()->setPen(QPen(style.lines, 1, Qt::DotLine));
        xAxis->setTickLabelColor(style.times);
        yAxis->setTickLabelColor(style.titles);
        yAxis->setTickLabelFont(style.titleFont);
        for (QCPAxis *axis : {xAxis, yAxis}) {
            axis->setBasePen(style.lines);
            axis->setTickPen(style.lines);
        }
    }

    void add(const Curve &curve)
    {
        m_titles->addTick(curve.titleY, curve.title);
        QList<QCPGraphData> points;
        points.reserve(curve.points.size());
        for (const QPointF &point : curve.points)
            points.append({point.x(), point.y()});
        QCPGraph *graph = addGraph();
        graph->data()->set(points, true);
        graph->setPen(curve.color);
        if (!curve.fill.isValid() || points.isEmpty())
            return;
        QCPGraph *base = addGraph();
        base->setData({points.first().key, points.last().key}, {curve.floor, curve.floor}, true);
        base->setPen(Qt::NoPen);
        graph->setChannelFillGraph(base);
        graph->setBrush(curve.fill);
    }

    QCPItemStraightLine *m_cursor = new QCPItemStraightLine(this);
    QSharedPointer<QCPAxisTickerDateTime> m_times{new QCPAxisTickerDateTime};
    QSharedPointer<QCPAxisTickerText> m_titles{new QCPAxisTickerText};
};

} // namespace

class CustomPlotFactory final : public QObject, public PlotFactory
{
    Q_OBJECT
    Q_PLUGIN_METADATA(IID RELAYDECK_PLOT_FACTORY_IID)
    Q_INTERFACES(relaydeck::PlotFactory)

public:
    Plot *makePlot() const override { return new CustomPlot; }
};

} // namespace relaydeck

#include "customplot.moc"
