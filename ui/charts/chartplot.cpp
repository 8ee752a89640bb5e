#include "ui/charts/chartplot.h"

#include "app/core/timeticks.h"
#include "ui/charts/plotting.h"
#include "ui/widgets/flatstyle.h"
#include "ui/widgets/label.h"

namespace relaydeck {
namespace {

constexpr double laneHeight = 1.4;
constexpr double tallestLane = 2.6;
constexpr double thinnestPulse = 2;

/// The values of a gauge with its levels, widened so that noise does not look like a trend.
QCPRange valuesOf(const ChartChannel &gauge, const Series &series)
{
    const Range &shown = gauge.scale.shown;
    const Figures figures = series.figures();
    QCPRange values(figures.lowest.value_or(shown.low), figures.highest.value_or(shown.high));
    for (const ChartChannel::Level &level : gauge.levels)
        values.expand(level.value);
    values.expand(values.lower + 10 * shown.step());
    return values;
}

QColor withAlpha(QColor color, float alpha)
{
    color.setAlphaF(alpha);
    return color;
}

} // namespace

QColor ChartContent::colorAt(qsizetype place) const
{
    const bool isMeasured = channels.at(place).key.isMeasured();
    const auto earlier = std::count_if(
        channels.begin(), channels.begin() + place,
        [isMeasured](const ChartChannel &other) { return other.key.isMeasured() == isMeasured; });
    return seriesColor(isMeasured ? earlier : -1 - earlier, QApplication::palette());
}

ChartPlot::ChartPlot()
    : m_plot(makePlotIn(*this)), m_curves(m_plot->axisRect()), m_lanes(new QCPAxisRect(m_plot))
{
    m_plot->plotLayout()->addElement(1, 0, m_lanes);
    m_plot->plotLayout()->setRowSpacing(0);
    auto *margins = new QCPMarginGroup(m_plot);
    for (QCPAxisRect *area : {m_curves, m_lanes})
        area->setMarginGroup(QCP::msLeft | QCP::msRight, margins);
    m_curves->axis(QCPAxis::atBottom)->setVisible(false);
    new Painting(m_plot, u"grid"_s, std::bind_front(&ChartPlot::paintBackground, this));
    new Painting(m_plot, u"axes"_s, std::bind_front(&ChartPlot::paintLevels, this));
    new Painting(m_plot, u"overlay"_s, std::bind_front(&ChartPlot::paintMarks, this));
}

qint64 ChartPlot::timeAt(double x) const
{
    return qRound64(m_lanes->axis(QCPAxis::atBottom)->pixelToCoord(x));
}

void ChartPlot::draw(const ChartContent &content)
{
    m_content = content;
    m_plot->setBackground(palette().color(QPalette::Base));
    for (const QCPAxisRect *area : {m_curves, m_lanes})
        area->axis(QCPAxis::atBottom)->setRange(double(content.span.from), double(content.span.to));
    QMap<double, QString> times;
    for (const TimeTick &tick :
         timeTicks(content.span.from, content.span.to, width() / lines(5.5), content.zone))
        times[double(tick.time)] = tick.label;
    labelAxis(*m_lanes->axis(QCPAxis::atBottom), times, false);
    drawCurves();
    drawLanes();
    m_plot->replot(QCustomPlot::rpQueuedRefresh);
}

void ChartPlot::drawCurves()
{
    m_plot->clearPlottables();
    for (QCPAxis *axis : m_curves->axes(QCPAxis::atLeft | QCPAxis::atRight))
        m_curves->removeAxis(axis);
    m_axisOfUnit.clear();
    QMap<QString, QCPRange> values;
    QMap<QString, QColor> inks;
    for (qsizetype place = 0; place < m_content.channels.size(); ++place) {
        const ChartChannel &gauge = m_content.channels[place];
        if (!gauge.key.isMeasured())
            continue;
        const QString &unit = gauge.scale.shown.unit;
        const QCPRange own = valuesOf(gauge, m_content.series[place]);
        values[unit] = values.value(unit, own).expanded(own);
        inks[unit] = m_axisOfUnit.contains(unit) ? colorOf(Tone::Muted, palette())
                                                 : m_content.colorAt(place);
        if (!m_axisOfUnit.contains(unit)) {
            const auto side = m_axisOfUnit.size() % 2 == 0 ? QCPAxis::atLeft : QCPAxis::atRight;
            m_axisOfUnit[unit] = m_curves->addAxis(side);
        }
        addCurve(place, m_axisOfUnit[unit]);
    }
    const auto lanes = std::ranges::count(
        m_content.channels, false, [](const ChartChannel &one) { return one.key.isMeasured(); });
    const int room = height() - lines(4 + laneHeight * double(lanes));
    for (const auto &[unit, axis] : m_axisOfUnit.asKeyValueRange()) {
        scaleAxis(*axis, values[unit], std::clamp(room / lines(2), 2, 6), unit,
                  axis == m_curves->axis(QCPAxis::atLeft));
        axis->setTickLabelColor(inks[unit]);
    }
}

// A value stands until the next. Where several are summed up, a band has their lowest and highest.
void ChartPlot::addCurve(qsizetype place, QCPAxis *axis)
{
    QList<QCPGraphData> means;
    QList<QCPGraphData> lows;
    QList<QCPGraphData> highs;
    for (const Piece &piece : m_content.series[place].pieces) {
        const Figures &figures = piece.figures;
        const double mean = figures.mean().value_or(qQNaN());
        const qint64 inset = figures.lowest == figures.highest ? 0 : (piece.to - piece.from) / 2;
        for (const qint64 time : {piece.from + inset, piece.to - inset}) {
            means.append({double(time), mean});
            lows.append({double(time), figures.lowest.value_or(mean)});
            highs.append({double(time), figures.highest.value_or(mean)});
        }
    }
    const auto addGraph = [&](const QList<QCPGraphData> &points, const QPen &pen) {
        QCPGraph *graph = m_plot->addGraph(m_curves->axis(QCPAxis::atBottom), axis);
        graph->data()->set(points, true);
        graph->setPen(pen);
        return graph;
    };
    const QColor color = m_content.colorAt(place);
    QCPGraph *band = addGraph(highs, withAlpha(color, 0.45F));
    band->setChannelFillGraph(addGraph(lows, band->pen()));
    band->setBrush(withAlpha(color, 0.18F));
    addGraph(means, QPen(color, 1.5));
}

void ChartPlot::drawLanes()
{
    QMap<double, QString> names;
    const QFontMetrics metrics(Label::fontFor(Label::Size::Small));
    for (const ChartChannel &channel : std::as_const(m_content.channels)) {
        if (!channel.key.isMeasured())
            names.insert(double(names.size()) + 0.5,
                         metrics.elidedText(channel.name, Qt::ElideMiddle, lines(10)));
    }
    QCPAxis *axis = m_lanes->axis(QCPAxis::atLeft);
    axis->setRangeReversed(true);
    axis->setRange(0, double(std::max<qsizetype>(1, names.size())));
    labelAxis(*axis, names, false);
    axis->setTickLabelColor(colorOf(Tone::Plain, palette()));

    const int room = std::max(1, (height() - lines(4)) * (m_axisOfUnit.isEmpty() ? 3 : 2) / 3);
    const double each = m_axisOfUnit.isEmpty() ? tallestLane : laneHeight;
    const int tall = std::clamp(lines(each * double(names.size())), 1, room);
    m_lanes->setMinimumSize(1, tall);
    m_lanes->setMaximumSize(QWIDGETSIZE_MAX, tall);
    m_lanes->setMinimumMargins({lines(3), lines(0.5), lines(2), lines(2.3)});
    m_curves->setMinimumSize(1, 1);
    m_curves->setMinimumMargins({0, lines(1.2), 0, 0});
}

QRectF ChartPlot::areaOf(const Piece &piece, const QRectF &row) const
{
    const QCPAxis *times = m_lanes->axis(QCPAxis::atBottom);
    const double left = std::round(times->coordToPixel(double(piece.from)));
    const double right = std::round(times->coordToPixel(double(piece.to)));
    return {left, row.top(), std::max(right - left, thinnestPulse), row.height()};
}

void ChartPlot::paintGaps(QPainter &painter, const Series &series, const QRectF &row) const
{
    const QColor grey = colorOf(Tone::Line, palette());
    for (const Piece &gap : series.gaps()) {
        const QRectF area = areaOf(gap, row);
        const bool isWhole = gap.figures.known < gap.length() / 2;
        painter.fillRect(area, mixed(grey, palette().color(QPalette::Base), isWhole ? 0.2F : 0.6F));
        painter.setPen(colorOf(Tone::Muted, palette()));
        if (area.width() > lines(8) && isWhole)
            painter.drawText(area, Qt::AlignCenter,
                             painter.fontMetrics().elidedText(gap.gap, Qt::ElideRight,
                                                              qRound(area.width()) - lines(1)));
    }
}

// A piece that is summed up is the paler the less it was on, but never invisible.
void ChartPlot::paintTimeOn(QPainter &painter, qsizetype place, const QRectF &row,
                            float strength) const
{
    for (const Piece &piece : m_content.series[place].pieces) {
        const Figures &figures = piece.figures;
        if (figures.highest != 1 && figures.assumedOn == 0ms)
            continue;
        const float share = float(figures.timeOn().count() + 1) / float(piece.length().count() + 1);
        const QColor color = mixed(palette().color(QPalette::Base), m_content.colorAt(place),
                                   strength * std::min(0.4F + 0.6F * share, 1.0F));
        painter.fillRect(areaOf(piece, row),
                         QBrush(color, figures.highest == 1 ? Qt::SolidPattern : Qt::BDiagPattern));
    }
}

void ChartPlot::paintBackground(QPainter &painter) const
{
    const QCPAxis *axis = m_lanes->axis(QCPAxis::atLeft);
    double lane = 0;
    for (qsizetype place = 0; place < m_content.channels.size(); ++place) {
        const ChannelKey &key = m_content.channels[place].key;
        if (key.isMeasured())
            continue;
        QRectF row = m_lanes->rect();
        row.setTop(std::round(axis->coordToPixel(lane + 0.15)));
        row.setBottom(std::round(axis->coordToPixel(++lane - 0.15)));
        painter.fillRect(row.adjusted(0, row.height() - 1, 0, 0), colorOf(Tone::Line, palette()));
        paintGaps(painter, m_content.series[place], row);
        paintTimeOn(painter, place, row, 1);
        if (m_content.shading.contains(key) && !m_axisOfUnit.isEmpty())
            paintTimeOn(painter, place, m_curves->rect(), 0.2F);
    }
    for (const Series &series : m_content.series) {
        if (series.key.isMeasured())
            paintGaps(painter, series, m_curves->rect());
    }
}

void ChartPlot::paintLevels(QPainter &painter) const
{
    QRegion written;
    for (const ChartChannel &gauge : m_content.channels) {
        for (const ChartChannel::Level &level : gauge.levels) {
            const int y = qRound(m_axisOfUnit[gauge.scale.shown.unit]->coordToPixel(level.value));
            const Tone danger = level.band == Band::Alarm ? Tone::Danger : Tone::Warning;
            const QColor color =
                colorOf(level.band == Band::Normal ? Tone::Muted : danger, palette());
            painter.setPen(QPen(withAlpha(color, 0.7F), 1, Qt::DashLine));
            painter.drawLine(m_curves->left(), y, m_curves->right(), y);
            QRect box(QPoint(), painter.fontMetrics().size(Qt::TextSingleLine, level.label));
            box.moveBottomLeft({m_curves->left() + lines(0.3), y - 1});
            while (written.intersects(box))
                box.translate(lines(1), 0);
            written += box.adjusted(0, 0, lines(0.5), 0);
            painter.fillRect(box, withAlpha(palette().color(QPalette::Base), 0.75F));
            painter.setPen(color);
            painter.drawText(box, Qt::TextDontClip, level.label);
        }
    }
}

void ChartPlot::mark(std::optional<qint64> pointer, const QList<qint64> &cursors)
{
    m_pointer = pointer;
    m_cursors = cursors;
    if (m_content.span.length() > 0ms) // Before the first drawing, the layer has no buffer.
        m_plot->layer(u"overlay"_s)->replot();
}

void ChartPlot::paintMarks(QPainter &painter) const
{
    const auto drawLine = [&](qint64 time, const QPen &pen) {
        const int x = qRound(m_lanes->axis(QCPAxis::atBottom)->coordToPixel(double(time)));
        painter.setPen(pen);
        painter.drawLine(x, lines(1.1), x, m_lanes->bottom());
        return x;
    };
    const auto isInSight = [this](qint64 time) {
        return time >= m_content.span.from && time <= m_content.span.to;
    };
    if (m_pointer && isInSight(*m_pointer))
        drawLine(*m_pointer, QPen(colorOf(Tone::Muted, palette()), 1, Qt::DotLine));
    const QColor ink = colorOf(Tone::Plain, palette());
    for (char name = 'A'; const qint64 cursor : m_cursors) {
        const QString text(QLatin1Char(name++));
        if (!isInSight(cursor))
            continue;
        const QRectF flag(drawLine(cursor, ink) - lines(0.55), 0, lines(1.15), lines(1.15));
        painter.save();
        drawBox(painter, flag, ink, Qt::NoPen, lines(0.2));
        painter.restore();
        painter.setPen(palette().color(QPalette::Base));
        painter.drawText(flag, Qt::AlignCenter, text);
    }
}

QImage ChartPlot::picture(const QString &title, const QString &dates) const
{
    constexpr int zoom = 2;
    const int margin = lines(1);
    const QFontMetrics metrics(font());
    QList<QPoint> entries;
    QPoint next(margin, lines(3.8));
    for (const ChartChannel &channel : m_content.channels) {
        const int wide = metrics.horizontalAdvance(channel.name) + lines(2.4);
        if (next.x() > margin && next.x() + wide > width())
            next = {margin, next.y() + lines(1.3)};
        entries.append(std::exchange(next, next + QPoint(wide, 0)));
    }
    const int top = next.y() + lines(1.8);
    QImage image(QSize(width(), top + height()) * zoom, QImage::Format_RGB32);
    image.fill(palette().color(QPalette::Base));
    QPainter painter(&image);
    painter.drawPixmap(0, top * zoom, m_plot->toPixmap(0, 0, zoom));
    painter.scale(zoom, zoom);
    painter.setPen(colorOf(Tone::Plain, palette()));
    painter.setFont(Label::fontFor(Label::Size::Heading));
    painter.drawText(margin, lines(1.8), title);
    painter.setFont(font());
    painter.drawText(margin, lines(3.1), dates);
    for (qsizetype place = 0; place < entries.size(); ++place) {
        painter.fillRect(
            QRect(entries[place] + QPoint(0, lines(0.2)), QSize(lines(0.7), lines(0.7))),
            m_content.colorAt(place));
        painter.drawText(entries[place] + QPoint(lines(1.1), metrics.ascent()),
                         m_content.channels[place].name);
    }
    return image;
}

} // namespace relaydeck
