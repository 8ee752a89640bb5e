#pragma once

#include "ui/monitor/eventmodel.h"
#include "ui/monitor/monitorpane.h"

namespace relaydeck {

class EventExport;
class EventFilters;
class Label;
class LogView;

/// The whole history and what happens now, with filters, pause and export.
class EventsPane final : public MonitorPane
{
    Q_OBJECT

public:
    explicit EventsPane(Backend &backend);

    void showChannel(const QString &board, ChannelId channel);
    /// Writes all that passes the filters, whether or not it has been scrolled to.
    void exportTo(const QString &path);

signals:
    /// The end is not valid for a span that lasts until now.
    void spanChosen(const QDateTime &from, const QDateTime &to);
    void timelineRequested(const relaydeck::Event &event);
    void framesRequested(const relaydeck::Event &event);

private:
    void fitColumns();
    void showState();

    EventModel *m_model;
    EventFilters *m_filters;
    LogView *m_view;
    Label *m_nothing;
    QToolButton *m_showAll;
    QToolButton *m_exportButton;
    EventExport *m_export;
};

} // namespace relaydeck
