#pragma once

#include "ui/panel/panelcontext.h"

class QHBoxLayout;
class QSplitter;
class QTabBar;
class QToolButton;

namespace relaydeck {

class EventsPane;
class FramesPane;
class Label;
class MonitorPane;
class TimelinePane;

/// Events, Frames, Timeline and Running, under the pages. Folded, it is one line with the last
/// event.
class Monitor final : public QWidget
{
    Q_OBJECT

public:
    explicit Monitor(PanelContext &context);

    bool isFolded() const { return m_isFolded; }
    int tab() const;
    void setFolded(bool folded);
    void showEventsOf(const QString &board, ChannelId channel);

signals:
    /// The user has folded or unfolded the monitor, or has chosen something that needs it unfolded.
    void foldRequested(bool folded);
    /// The user has opened an event's timeline or frames, so the monitor should be enlarged.
    void roomRequested();

protected:
    void resizeEvent(QResizeEvent * /*event*/) override { arrange(); }

private:
    enum Tab { Events, Frames, Timeline, Running };

    void addPane(const QString &title, MonitorPane *pane);
    void arrange();
    void showLastEvent(const Event &event);

    PanelContext &m_context;
    bool m_isFolded = false;
    QTabBar *m_tabs;
    QHBoxLayout *m_tools;
    QSplitter *m_panes;
    EventsPane *m_events;
    FramesPane *m_frames;
    TimelinePane *m_timeline;
    Label *m_lastEvent;
    QToolButton *m_beside;
    QToolButton *m_fold;
};

} // namespace relaydeck
