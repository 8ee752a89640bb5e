#include "ui/monitor/timelineplot.h"

#include "ui/plot/plot.h"
#include "ui/widgets/card.h"
#include "ui/widgets/label.h"

#include <QApplication>
#include <QBoxLayout>
#include <QDir>
#include <QKeyEvent>
#include <QPluginLoader>

#include <numeric>

namespace relaydeck {
namespace {

constexpr double laneFill = 0.7;
constexpr double shortestSpan = 0.1;
constexpr double longestSpan = 400.0 * 24 * 3600;
constexpr int longestTitle = 54;

/// Each value holds until the next, and a gap has no line. A curve is stretched to fill its lane.
QList<QPointF> shapeOf(const TimelinePlot::Lane &lane, double floor, double height)
{
    double low = lane.measured ? qInf() : 0;
    double high = lane.measured ? -qInf() : 1;
    for (const Traces::Point &point : lane.points) {
        low = std::fmin(low, point.value);
        high = std::fmax(high, point.value);
    }
    QList<QPointF> shape;
    for (const Traces::Point &point : lane.points) {
        if (!shape.isEmpty())
            shape.append({point.time, shape.last().y()});
        shape.append({point.time, floor
                                      + height
                                            * (high > low ? (point.value - low) / (high - low)
                                                          : point.value * 0 + 0.5)});
    }
    return shape;
}

} // namespace

Result<TimelinePlot *> TimelinePlot::make()
{
    const QString path = QDir::cleanPath(QApplication::applicationDirPath()
                                         + u"/../lib/relaydeck/plugins/plot.so"_s);
    QPluginLoader loader(path);
    if (const auto *factory = qobject_cast<PlotFactory *>(loader.instance()))
        return new TimelinePlot(*factory->makePlot());
    return Error::unreachable(
        loader.isLoaded()
            ? tr("The timeline's plugin %1 is of another version. Start Relaydeck again.").arg(path)
            : tr("Cannot load the timeline's plugin %1. %2").arg(path, loader.errorString()));
}

TimelinePlot::TimelinePlot(Plot &plot) : m_plot(plot)
{
    bare<QVBoxLayout>(this)->addWidget(&plot.widget());
    setAccessibleName(tr("Timeline"));
    setAccessibleDescription(tr("Left and Right pan; plus and minus zoom."));
    setFocusPolicy(Qt::StrongFocus);
    plot.widget().setFocusProxy(this);
    plot.widget().setMinimumSize(lines(4), lines(2)); // QCustomPlot cannot paint at zero size.
    plot.widget().installEventFilter(this);
}

std::pair<double, double> TimelinePlot::span() const
{
    return m_plot.span();
}

void TimelinePlot::setSpan(double from, double to)
{
    m_plot.setSpan(to - std::clamp(to - from, shortestSpan, longestSpan), to);
}

void TimelinePlot::moveCursor(double time)
{
    m_plot.moveCursor(time);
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
        moveCursor(m_plot.timeAt(move->position().x()));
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
        m_plot.setSpan(from + step, to + step);
        emit panned();
    } else if (event->key() == Qt::Key_Plus || event->key() == Qt::Key_Minus) {
        const double growth = (to - from) * (event->key() == Qt::Key_Plus ? -0.5 : 1);
        m_plot.setSpan(from - growth / 2, to + growth / 2);
        emit zoomed();
    } else {
        return QWidget::keyPressEvent(event);
    }
    moveCursor(std::midpoint(span().first, span().second));
}

void TimelinePlot::draw(const QList<Lane> &lanes)
{
    const QColor background = palette().color(QPalette::Base);
    QList<Plot::Curve> curves;
    double floor = 0;
    for (const Lane &lane : lanes) {
        const double pitch = lane.measured ? 1.5 : 1;
        const double height = pitch - 1 + laneFill;
        floor -= pitch;
        const QColor color = colorOf(lane.measured  ? Tone::Accent
                                     : lane.isInput ? Tone::Lit
                                                    : Tone::On,
                                     palette());
        curves.append({.title = lane.title.size() > longestTitle
                                    ? lane.title.left(longestTitle - 1) + u'…'
                                    : lane.title,
                       .titleY = floor + height / 2,
                       .points = shapeOf(lane, floor, height),
                       .color = color,
                       .fill = lane.measured ? QColor() : mixed(background, color, 0.6F),
                       .floor = floor});
    }
    m_plot.setCurves(curves, std::min(floor, -2.0) - 0.2,
                     {.background = background,
                      .lines = colorOf(Tone::Line, palette()),
                      .times = colorOf(Tone::Muted, palette()),
                      .titles = colorOf(Tone::Plain, palette()),
                      .titleFont = Label::fontFor(Label::Size::Small),
                      .margins = {lines(1), lines(0.3), lines(1), 0}});
}

QImage TimelinePlot::image() const
{
    return m_plot.image(2);
}

} // namespace relaydeck
