#pragma once

#include "app/record/traces.h"

#include <QWidget>

class QCPItemStraightLine;
class QCustomPlot;

namespace relaydeck {

/// Draws traces in lanes on one time axis. The wheel zooms, dragging pans, and a cursor follows
/// the mouse.
class TimelinePlot final : public QWidget
{
    Q_OBJECT

public:
    struct Lane {
        QString title;
        bool measured;
        bool isInput;
        QList<Traces::Point> points;
    };

    TimelinePlot();

    std::pair<double, double> span() const;
    void setSpan(double from, double to);
    void draw(const QList<Lane> &lanes);
    /// NaN hides the cursor.
    void moveCursor(double time);
    /// At twice its size on the screen.
    QImage image() const;

signals:
    void panned();
    void zoomed();
    /// NaN when the mouse has left.
    void cursorMoved(double time);

protected:
    bool eventFilter(QObject *plot, QEvent *event) override;
    void keyPressEvent(QKeyEvent *event) override;
    void leaveEvent(QEvent *event) override;

private:
    void applyPalette();
    void addLane(const Lane &lane, double floor, double height);

    QCustomPlot *m_plot;
    QCPItemStraightLine *m_cursor;
};

} // namespace relaydeck
