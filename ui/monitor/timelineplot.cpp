#include "ui/monitor/timelineplot.h"

#include "ui/widgets/card.h"
#include "ui/widgets/label.h"

// QCustomPlot's header uses Qt's old keyword, which this project turns off.
#define foreach(variable, container)                                                               \
    for (variable : container) // NOLINT(bugprone-macro-parentheses)
#include <qcustomplot.h>
#undef foreach

namespace relaydeck {
namespace {

constexpr double laneFill = 0.7;
constexpr double shortestSpan = 0.1;
constexpr double longestSpan = 400.0 * 24 * 3600;
constexpr int longestTitle = 54;

/// Each value holds until the next, and a gap has no line. A curve is stretched to fill its lane.
QList<QCPGraphData> shapeOf(const TimelinePlot::Lane &lane, double floor, double height)
{
    double low = lane.measured ? qInf() : 0;
    double high = lane.measured ? -qInf() : 1;
    for (const Traces::Point &point : lane.points) {
        low = std::fmin(low, point.value);
        high = std::fmax(high, point.value);
    }
    QList<QCPGraphData> shape;
    for (const Traces::Point &point : lane.points) {
        if (!shape.isEmpty())
            shape.append({point.time, shape.last().value});
        shape.append({point.time, floor
                                      + height
                                            * (high > low ? (point.value - low) / (high - low)
                                                          : point.value * 0 + 0.5)});
    }
    return shape;
}

} // namespace

TimelinePlot::TimelinePlot()
    : m_plot(new QCustomPlot),
      m_cursor(new QCPItemStraightLine(m_plot)),
      m_titles(new QCPAxisTickerText)
{
    bare<QVBoxLayout>(this)->addWidget(m_plot);
    setAccessibleName(tr("Timeline"));
    setAccessibleDescription(tr("Left and Right pan; plus and minus zoom."));
    setFocusPolicy(Qt::StrongFocus);
    m_plot->setFocusProxy(this);
    m_plot->setMinimumSize(lines(4), lines(2)); // QCustomPlot cannot paint at zero size.
    m_plot->setInteractions(QCP::iRangeDrag | QCP::iRangeZoom);
    m_plot->axisRect()->setRangeDrag(Qt::Horizontal);
    m_plot->axisRect()->setRangeZoom(Qt::Horizontal);
    m_plot->axisRect()->setMinimumMargins({lines(1), lines(0.3), lines(1), 0});
    m_plot->xAxis->setTicker(QSharedPointer<QCPAxisTickerDateTime>::create());
    m_plot->xAxis->setSubTicks(false);
    m_plot->yAxis->setTicker(m_titles);
    m_plot->yAxis->setTickLength(0);
    m_plot->yAxis->setTickLabelFont(Label::fontFor(Label::Size::Small));
    m_plot->yAxis->grid()->setVisible(false);
    m_cursor->setVisible(false);

    connect(m_plot, &QCustomPlot::mouseWheel, this, &TimelinePlot::zoomed, Qt::QueuedConnection);
    connect(m_plot, &QCustomPlot::mouseMove, this, [this](const QMouseEvent *event) {
        if (event->buttons().testFlag(Qt::LeftButton))
            emit panned();
        moveCursor(m_plot->xAxis->pixelToCoord(event->position().x()));
    });
}

std::pair<double, double> TimelinePlot::span() const
{
    return {m_plot->xAxis->range().lower, m_plot->xAxis->range().upper};
}

void TimelinePlot::setSpan(double from, double to)
{
    m_plot->xAxis->setRange(to - std::clamp(to - from, shortestSpan, longestSpan), to);
}

void TimelinePlot::moveCursor(double time)
{
    m_cursor->setVisible(!std::isnan(time));
    m_cursor->point1->setCoords(time, 0);
    m_cursor->point2->setCoords(time, 1);
    m_plot->replot(QCustomPlot::rpQueuedReplot);
    emit cursorMoved(time);
}

void TimelinePlot::leaveEvent(QEvent * /*event*/)
{
    moveCursor(qQNaN());
}

void TimelinePlot::keyPressEvent(QKeyEvent *event)
{
    const auto [from, to] = span();
    if (event->key() == Qt::Key_Left || event->key() == Qt::Key_Right) {
        m_plot->xAxis->moveRange((to - from) / (event->key() == Qt::Key_Left ? -10 : 10));
        emit panned();
    } else if (event->key() == Qt::Key_Plus || event->key() == Qt::Key_Minus) {
        m_plot->xAxis->scaleRange(event->key() == Qt::Key_Plus ? 0.5 : 2);
        emit zoomed();
    } else {
        return QWidget::keyPressEvent(event);
    }
    moveCursor(m_plot->xAxis->range().center());
}

void TimelinePlot::followPalette()
{
    m_plot->setBackground(palette().base());
    m_cursor->setPen(QPen(colorOf(Tone::Muted, palette()), 1, Qt::DashLine));
    m_plot->xAxis->grid()->setPen(QPen(colorOf(Tone::Line, palette()), 1, Qt::DotLine));
    for (QCPAxis *axis : {m_plot->xAxis, m_plot->yAxis}) {
        axis->setBasePen(colorOf(Tone::Line, palette()));
        axis->setTickPen(colorOf(Tone::Line, palette()));
        axis->setTickLabelColor(
            colorOf(axis == m_plot->xAxis ? Tone::Muted : Tone::Plain, palette()));
    }
}

void TimelinePlot::draw(const QList<Lane> &lanes)
{
    followPalette();
    m_plot->clearGraphs();
    m_titles->clear();
    double floor = 0;
    for (const Lane &lane : lanes) {
        const double height = lane.measured ? 1.5 : 1;
        floor -= height;
        m_titles->addTick(floor + (height - 1 + laneFill) / 2,
                          lane.title.size() > longestTitle
                              ? lane.title.left(longestTitle - 1) + u'…'
                              : lane.title);
        const QColor color = colorOf(lane.measured  ? Tone::Accent
                                     : lane.isInput ? Tone::Lit
                                                    : Tone::On,
                                     palette());
        QCPGraph *graph = m_plot->addGraph();
        graph->data()->set(shapeOf(lane, floor, height - 1 + laneFill), true);
        graph->setPen(color);
        if (lane.measured || lane.points.isEmpty())
            continue;
        QCPGraph *base = m_plot->addGraph();
        base->setData({lane.points.first().time, lane.points.last().time}, {floor, floor}, true);
        base->setPen(Qt::NoPen);
        graph->setChannelFillGraph(base);
        graph->setBrush(mixed(palette().color(QPalette::Base), color, 0.6F));
    }
    m_plot->yAxis->setRange(std::min(floor, -2.0) - 0.2, 0);
    const double seconds = m_plot->xAxis->range().size();
    qSharedPointerCast<QCPAxisTickerDateTime>(m_plot->xAxis->ticker())
        ->setDateTimeFormat(seconds < 8          ? u"HH:mm:ss.zzz"_s
                            : seconds < 6 * 3600 ? u"HH:mm:ss"_s
                                                 : u"d MMM HH:mm"_s);
    m_plot->replot(QCustomPlot::rpQueuedReplot);
}

QImage TimelinePlot::image() const
{
    return m_plot->toPixmap(0, 0, 2).toImage();
}

} // namespace relaydeck
