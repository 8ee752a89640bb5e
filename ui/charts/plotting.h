#pragma once

// QCustomPlot, and what the plots of the charts share.

#include "protocols/common/basics.h"

// Its header uses Qt's old keyword, which this project turns off.
#define foreach(variable, container)                                                               \
    for (variable : container) // NOLINT(bugprone-macro-parentheses)
#include <qcustomplot.h>
#undef foreach

namespace relaydeck {

/// Paints on one layer of a plot, which owns it.
class Painting final : public QCPLayerable
{
public:
    Painting(QCustomPlot *plot, const QString &layer, std::function<void(QPainter &)> paint);

protected:
    void applyDefaultAntialiasingHint(QCPPainter * /*painter*/) const override {}
    void draw(QCPPainter *painter) override;

private:
    std::function<void(QPainter &)> m_paint;
};

/// A plot that fills the widget, and leaves the mouse to it.
QCustomPlot *makePlotIn(QWidget &widget);
/// Gives it these labels in the muted colour, and no line of its own.
void labelAxis(QCPAxis &axis, const QMap<double, QString> &labels, bool hasGrid);
/// Sets a range of `steps` round steps that holds these values, and labels them with the unit.
void scaleAxis(QCPAxis &axis, QCPRange values, int steps, const QString &unit, bool hasGrid);

} // namespace relaydeck
