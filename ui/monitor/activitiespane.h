#pragma once

#include "app/core/clock.h"
#include "ui/monitor/monitorpane.h"

class QTreeWidget;

namespace relaydeck {

class Backend;

/// What the station is carrying out, for any program, and the offs that are due. Each can be
/// stopped.
class ActivitiesPane final : public MonitorPane
{
    Q_OBJECT

public:
    explicit ActivitiesPane(Backend &backend);

protected:
    void showEvent(QShowEvent * /*event*/) override { refresh(); }

private:
    void refresh();
    void stopSelected();

    Backend &m_backend;
    QTreeWidget *m_list;
    QWidget *m_nothing;
    QToolButton *m_stop;
    Timer m_tick;
};

} // namespace relaydeck
