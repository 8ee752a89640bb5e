#pragma once

#include "ui/charts/chartplot.h"

namespace relaydeck {

class ChannelChooser;
class Label;

/// A chart that the user can move through and read: the page's, and the monitor's timeline. The
/// wheel zooms, dragging pans, pointing reads the values, and a click sets a cursor.
class ChartView final : public QWidget
{
    Q_OBJECT

public:
    ChartView(PanelContext &context, const QString &name);

    const Chart &chart() const { return m_chart; }
    void setChart(const Chart &chart);
    const ChartContent &content() const { return m_plot->content(); }
    bool isUpToDate() const { return m_feed.isUpToDate(); }

    TimeSpan span() const;
    bool follows() const { return m_follows; }
    /// One that reaches the present follows it.
    void setSpan(TimeSpan span);
    void follow(Millis length) { setSpan({now() - length.count(), now()}); }
    void setFollowing(bool follows);
    /// "28 Dec 12:00 to 29 Dec 12:00"
    QString datesOf(TimeSpan span) const;

    /// None, one or two, the earlier first.
    const QList<qint64> &cursors() const { return m_cursors; }
    void setCursors(QList<qint64> cursors);
    void point(std::optional<qint64> time);
    /// For a tile: it only shows, and leaves the mouse to its parent.
    void makePassive();
    void showChooser(bool isShown);
    QImage picture(const QString &title);

signals:
    /// By the user, in the list of channels.
    void chartEdited();
    void redrawn();

protected:
    bool eventFilter(QObject *plot, QEvent *event) override;
    void showEvent(QShowEvent * /*event*/) override { refresh(); }
    void changeEvent(QEvent * /*event*/) override { m_tick.start(0ms); }

private:
    qint64 now() const;
    Millis timeOfPixels(int pixels) const;
    void refresh();
    void showReadOut();
    void zoom(double factor, qint64 around);
    void placeCursor(qint64 time, Millis reach);
    void handleMouse(const QMouseEvent &event);
    bool handleKey(int key);

    PanelContext &m_context;
    Chart m_chart;
    TimeSpan m_span;
    bool m_follows = true;
    /// One of its boards has had an event since it was drawn.
    bool m_hasNews = false;
    std::optional<qint64> m_pointer;
    QList<qint64> m_cursors;
    /// While the button is down.
    struct Drag {
        int startX = 0;
        TimeSpan span{};
        /// The other cursors, if one is being dragged.
        std::optional<QList<qint64>> otherCursors{};
        bool hasMoved = false;
    };
    std::optional<Drag> m_drag;
    ChartFeed m_feed;
    ChartPlot *m_plot;
    Label *m_readOut;
    ChannelChooser *m_chooser;
    Timer m_tick;
};

} // namespace relaydeck
