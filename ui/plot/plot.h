#pragma once

#include <QColor>
#include <QFont>
#include <QImage>
#include <QList>
#include <QMargins>
#include <QPointF>
#include <QtPlugin>

class QWidget;

namespace relaydeck {

/// Curves over one time axis, which the wheel zooms and the mouse drags. A plugin provides it,
/// since linking the plot library would cost every window a MiB of memory and a slower start.
class Plot
{
public:
    struct Curve {
        QString title;
        double titleY;
        /// Sorted by time. A NaN leaves a gap.
        QList<QPointF> points;
        QColor color;
        /// If valid, fills the area between the curve and `floor`.
        QColor fill;
        double floor;
    };
    struct Style {
        QColor background;
        QColor lines;
        QColor times;
        QColor titles;
        QFont titleFont;
        QMargins margins;
    };

    virtual ~Plot() = default;

    /// The plot is deleted with its widget.
    virtual QWidget &widget() = 0;
    virtual std::pair<double, double> span() const = 0;
    virtual void setSpan(double from, double to) = 0;
    virtual double timeAt(double x) const = 0;
    /// The y axis runs from `bottom` up to 0.
    virtual void setCurves(const QList<Curve> &curves, double bottom, const Style &style) = 0;
    /// NaN hides the cursor.
    virtual void moveCursor(double time) = 0;
    virtual QImage image(double scale) = 0;
};

class PlotFactory
{
public:
    virtual ~PlotFactory() = default;
    virtual Plot *makePlot() const = 0;
};

} // namespace relaydeck

// Raise the number with any change to this file: a running window may meet a newer plugin.
#define RELAYDECK_PLOT_FACTORY_IID "org.relaydeck.PlotFactory/1"
Q_DECLARE_INTERFACE(relaydeck::PlotFactory, RELAYDECK_PLOT_FACTORY_IID)
