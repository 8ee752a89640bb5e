#pragma once

#include "app/core/clock.h"
#include "app/record/traces.h"
#include "ui/monitor/monitorpane.h"

class QMenu;

namespace relaydeck {

class Label;
class Backend;
class TimelinePlot;

/// The timeline. Values since the window opened come from the live traces; for a span that begins
/// earlier, it asks the history.
class TimelinePane final : public MonitorPane
{
    Q_OBJECT

public:
    TimelinePane(Backend &backend, const Traces &live);

    /// Centres on the event, with its channel among the lanes. The pane must be showing.
    void showEventInTime(const Event &event);
    /// Without an end, it follows the present.
    void showSpan(const QDateTime &from, const QDateTime &to);
    void savePng(const QString &path);

protected:
    void showEvent(QShowEvent *event) override;

private:
    double now() const;
    bool needsHistory() const;
    const Traces &source() const { return m_past && needsHistory() ? *m_past : m_live; }
    QList<Traces::Key> shownKeys() const;
    QString boardNameOf(const Traces::Key &key) const;
    QString titleFor(const Traces::Key &key) const;
    void refresh();
    void askHistory();
    void showReadOut(double time);
    void fillChannelMenu(QMenu &menu);

    Backend &m_backend;
    double m_startTime;
    const Traces &m_live;
    std::optional<Traces> m_past;
    /// The span for which the history was last asked, and when.
    std::pair<double, double> m_pastSpan{};
    double m_pastTime = 0;
    bool m_asking = false;
    /// NaN while there is no cursor.
    double m_cursorTime = qQNaN();
    /// The lanes that the user has shown or hidden. Other channels are shown if they have changed.
    QMap<Traces::Key, bool> m_chosen;
    /// The channel of the event last passed to `showEventInTime()`, drawn as the top lane.
    std::optional<Traces::Key> m_firstLane;
    TimelinePlot *m_plot;
    Label *m_readOut;
    QToolButton *m_follow;
    Timer m_tick;
};

} // namespace relaydeck
