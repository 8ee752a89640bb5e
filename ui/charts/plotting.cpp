#include "ui/charts/plotting.h"

#include "ui/widgets/card.h"
#include "ui/widgets/label.h"

namespace relaydeck {

Painting::Painting(QCustomPlot *plot, const QString &layer, std::function<void(QPainter &)> paint)
    : QCPLayerable(plot, layer), m_paint(std::move(paint))
{
}

void Painting::draw(QCPPainter *painter)
{
    painter->setFont(Label::fontFor(Label::Size::Small));
    m_paint(*painter);
}

QCustomPlot *makePlotIn(QWidget &widget)
{
    auto *plot = new QCustomPlot;
    plot->setViewport({0, 0, 1, 1}); // Else it fills megabytes of buffers before it is ever shown.
    plot->setAttribute(Qt::WA_TransparentForMouseEvents);
    plot->setPlottingHint(QCP::phFastPolylines);
    plot->setFocusPolicy(Qt::NoFocus);
    plot->setMinimumSize(lines(4), lines(2)); // It cannot paint at zero size.
    plot->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    bare<QVBoxLayout>(&widget)->addWidget(plot);
    widget.setMouseTracking(true);
    return plot;
}

void labelAxis(QCPAxis &axis, const QMap<double, QString> &labels, bool hasGrid)
{
    const QPalette palette = QApplication::palette();
    const auto ticker = QSharedPointer<QCPAxisTickerText>::create();
    ticker->setTicks(labels);
    axis.setTicker(ticker);
    axis.setTickLabelFont(Label::fontFor(Label::Size::Small));
    axis.setTickLabelColor(colorOf(Tone::Muted, palette));
    axis.setBasePen(Qt::NoPen);
    axis.setTickPen(Qt::NoPen);
    axis.grid()->setPen(mixed(colorOf(Tone::Line, palette), palette.color(QPalette::Base), 0.4F));
    axis.grid()->setZeroLinePen(Qt::NoPen);
    axis.grid()->setVisible(hasGrid);
}

void scaleAxis(QCPAxis &axis, QCPRange values, int steps, const QString &unit, bool hasGrid)
{
    const auto holds = [&](double step) {
        return (std::floor(values.lower / step) + steps) * step >= values.upper;
    };
    const double power = std::pow(10, std::floor(std::log10(values.size() / steps)));
    double step = 50 * power;
    for (const double factor : {20, 10, 5, 3, 2, 1})
        step = holds(factor * power) ? factor * power : step;
    const double first = std::floor(values.lower / step);
    QMap<double, QString> labels;
    for (int tick = 0; tick <= steps; ++tick)
        labels[(first + tick) * step] =
            QString::number((first + tick) * step, 'g', 9) + u' ' + unit;
    axis.setRange(labels.firstKey(), labels.lastKey());
    labelAxis(axis, labels, hasGrid);
}

} // namespace relaydeck
