#include "ui/monitor/timelineplot.h"

#include "ui/widgets/card.h"
#include "ui/widgets/label.h"

#include <QBoxLayout>
#include <QKeyEvent>

// QCustomPlot's header uses Qt's old keyword, which this project turns off.
#define foreach(variable, container)                                                               \
    for (variable : container) // NOLINT(bugprone-macro-parentheses)
#include <qcustomplot.h>
#undef foreach

#include <numeric>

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

QString timeFormatFor(double seconds)
{
    if (seconds < 8)
        return u"HH:mm:ss.zzz"_s;
    return seconds < 6 * 3600 ? u"HH:mm:ss"_s : u"d MMM HH:mm"_s;
}

} // namespace

TimelinePlot::TimelinePlot() : m_plot(new QCustomPlot), m_cursor(new QCPItemStraightLine(m_plot))
{
    bare<QVBoxLayout>(this)->addWidget(m_plot);
    setAccessibleName(tr("Timeline"));
    setAccessibleDescription(tr("Left and Right pan; plus and minus zoom."));
    setFocusPolicy(Qt::StrongFocus);
    m_plot->setFocusProxy(this);
    m_plot->setMinimumSize(lines(4), lines(2)); // QCustomPlot cannot paint at zero size.
    m_plot->installEventFilter(this);

    m_plot->setInteractions(QCP::iRangeDrag | QCP::iRangeZoom);
    m_plot->axisRect()->setRangeDrag(Qt::Horizontal);
    m_plot->axisRect()->setRangeZoom(Qt::Horizontal);
    m_plot->xAxis->setSubTicks(false);
    m_plot->yAxis->setTickLength(0);
    m_plot->yAxis->grid()->setVisible(false);
    m_cursor->setVisible(false);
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

bool TimelinePlot::eventFilter(QObject * /*plot*/, QEvent *event)
{
    if (event->type() == QEvent::Wheel) {
        // Queued, since the plot has yet to zoom.
        QMetaObject::invokeMethod(this, &TimelinePlot::zoomed, Qt::QueuedConnection);
    } else if (event->type() == QEvent::MouseMove) {
        const auto *move = static_cast<QMouseEvent *>(event);
        if (move->buttons().testFlag(Qt::LeftButton))
            emit panned();
        moveCursor(m_plot->xAxis->pixelToCoord(move->position().x()));
    }
    return false;
}

void TimelinePlot::leaveEvent(QEvent * /*event*/)
{
    moveCursor(qQNaN());
}

void TimelinePlot::keyPressEvent(QKeyEvent *event)
{
    const auto [from, to] = span();
    if (event->key() == Qt::Key_Left || event->key() == Qt::Key_Right) {
        const double step = (to - from) / (event->key() == Qt::Key_Left ? -10 : 10);
        m_plot->xAxis->setRange(from + step, to + step);
        emit panned();
    } else if (event->key() == Qt::Key_Plus || event->key() == Qt::Key_Minus) {
        const double growth = (to - from) * (event->key() == Qt::Key_Plus ? -0.5 : 1);
        m_plot->xAxis->setRange(from - growth / 2, to + growth / 2);
        emit zoomed();
    } else {
        return QWidget::keyPressEvent(event);
    }
    moveCursor(std::midpoint(span().first, span().second));
}

void TimelinePlot::applyPalette()
{
    const QColor line = colorOf(Tone::Line, palette());
    const QColor muted = colorOf(Tone::Muted, palette());
    m_plot->setBackground(palette().color(QPalette::Base));
    m_plot->axisRect()->setMinimumMargins({lines(1), lines(0.3), lines(1), 0});
    m_cursor->setPen(QPen(muted, 1, Qt::DashLine));
    m_plot->xAxis->grid()->setPen(QPen(line, 1, Qt::DotLine));
    m_plot->xAxis->setTickLabelColor(muted);
    m_plot->yAxis->setTickLabelColor(colorOf(Tone::Plain, palette()));
    m_plot->yAxis->setTickLabelFont(Label::fontFor(Label::Size::Small));
    for (QCPAxis *axis : {m_plot->xAxis, m_plot->yAxis}) {
        axis->setBasePen(line);
        axis->setTickPen(line);
    }
}

void TimelinePlot::addLane(const Lane &lane, double floor, double height)
{
    const Tone switchTone = lane.isInput ? Tone::Lit : Tone::On;
    const QColor color = colorOf(lane.measured ? Tone::Accent : switchTone, palette());
    const QList<QCPGraphData> shape = shapeOf(lane, floor, height);
    QCPGraph *graph = m_plot->addGraph();
    graph->data()->set(shape, true);
    graph->setPen(color);
    if (lane.measured || shape.isEmpty())
        return;
    QCPGraph *base = m_plot->addGraph();
    base->setData({shape.first().key, shape.last().key}, {floor, floor}, true);
    base->setPen(Qt::NoPen);
    graph->setChannelFillGraph(base);
    graph->setBrush(mixed(palette().color(QPalette::Base), color, 0.6F));
}

void TimelinePlot::draw(const QList<Lane> &lanes)
{
    applyPalette();
    m_plot->clearGraphs();
    const auto titles = QSharedPointer<QCPAxisTickerText>::create();
    double floor = 0;
    for (const Lane &lane : lanes) {
        const double pitch = lane.measured ? 1.5 : 1;
        const double height = pitch - 1 + laneFill;
        floor -= pitch;
        addLane(lane, floor, height);
        titles->addTick(floor + height / 2, lane.title.size() > longestTitle
                                                ? lane.title.left(longestTitle - 1) + u'…'
                                                : lane.title);
    }
    m_plot->yAxis->setTicker(titles);
    m_plot->yAxis->setRange(std::min(floor, -2.0) - 0.2, 0);

    const auto times = QSharedPointer<QCPAxisTickerDateTime>::create();
    times->setDateTimeFormat(timeFormatFor(m_plot->xAxis->range().size()));
    m_plot->xAxis->setTicker(times);
    m_plot->replot(QCustomPlot::rpQueuedReplot);
}

QImage TimelinePlot::image() const
{
    return m_plot->toPixmap(0, 0, 2).toImage();
}

} // namespace relaydeck
