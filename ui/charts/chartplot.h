#pragma once

#include "ui/charts/chartfeed.h"

#include <QWidget>

class QCPAxis;
class QCPAxisRect;
class QCustomPlot;

namespace relaydeck {

/// What a chart shows. The channels and the series go together.
struct ChartContent {
    QList<ChartChannel> channels{};
    QList<Series> series{};
    QList<ChannelKey> shading{};
    TimeSpan span{};
    QTimeZone zone{};

    QColor colorAt(qsizetype place) const;
};

/// Draws gauges as curves, with a value axis for each unit, and relays and inputs as lanes below.
class ChartPlot final : public QWidget
{
    Q_OBJECT

public:
    ChartPlot();

    const ChartContent &content() const { return m_content; }
    void draw(const ChartContent &content);
    /// The cursors are named A and B.
    void mark(std::optional<qint64> pointer, const QList<qint64> &cursors);
    qint64 timeAt(double x) const;
    /// With a title, a line below that and a legend, at twice the size on a screen.
    QImage picture(const QString &title, const QString &dates) const;

private:
    void drawCurves();
    void addCurve(qsizetype place, QCPAxis *axis);
    void drawLanes();
    QRectF areaOf(const Piece &piece, const QRectF &row) const;
    void paintGaps(QPainter &painter, const Series &series, const QRectF &row) const;
    void paintTimeOn(QPainter &painter, qsizetype place, const QRectF &row, float strength) const;
    void paintBackground(QPainter &painter) const;
    void paintLevels(QPainter &painter) const;
    void paintMarks(QPainter &painter) const;

    ChartContent m_content;
    std::optional<qint64> m_pointer;
    QList<qint64> m_cursors;
    QCustomPlot *m_plot;
    QCPAxisRect *m_curves;
    QCPAxisRect *m_lanes;
    QMap<QString, QCPAxis *> m_axisOfUnit;
};

} // namespace relaydeck
