#include "ui/monitor/monitordock.h"

#include "app/backend/backend.h"
#include "ui/monitor/eventspane.h"
#include "ui/monitor/framespane.h"
#include "ui/monitor/timelinepane.h"
#include "ui/widgets/card.h"

#include "ui/monitor/activitiespane.h"
#include <QBoxLayout>
#include <QStackedWidget>
#include <QTabBar>

namespace relaydeck {

MonitorDock::MonitorDock(Backend &backend) : QDockWidget(tr("&Monitor"))
{
    setObjectName(u"monitor"_s);
    setFeatures(DockWidgetClosable);
    setTitleBarWidget(new QWidget);

    auto *tabs = new QTabBar;
    tabs->setAccessibleName(tr("Monitor"));
    tabs->setUsesScrollButtons(false);
    tabs->setExpanding(false);
    auto *tools = new QStackedWidget;
    auto *panes = new QStackedWidget;
    panes->setContentsMargins(lines(0.6), 0, 0, 0);
    panes->setBackgroundRole(QPalette::Base);
    panes->setAutoFillBackground(true);
    const auto add = [&](const QString &title, MonitorPane *pane) {
        tabs->addTab(title);
        tools->addWidget(&pane->tools());
        panes->addWidget(pane);
        connect(pane, &MonitorPane::noted, this, &MonitorDock::noted);
        connect(pane, &MonitorPane::failed, this, &MonitorDock::failed);
    };
    add(tr("Events"), new EventsPane(backend));
    add(tr("Frames"), new FramesPane(backend));
    add(tr("Timeline"), new TimelinePane(backend));
    add(tr("Running"), new ActivitiesPane(backend));
    const auto countActivities = [&backend, tabs] {
        const qsizetype count = backend.activities().size();
        tabs->setTabText(tabs->count() - 1,
                         count == 0 ? tr("Running") : tr("Running (%1)").arg(count));
    };
    connect(&backend, &Backend::activitiesChanged, tabs, countActivities);
    countActivities();
    connect(tabs, &QTabBar::currentChanged, tools, &QStackedWidget::setCurrentIndex);
    connect(tabs, &QTabBar::currentChanged, panes, &QStackedWidget::setCurrentIndex);

    auto *top = bare<QHBoxLayout>();
    top->setContentsMargins(lines(0.4), 0, lines(0.4), lines(0.15));
    top->addWidget(tabs);
    top->addWidget(tools, 1);
    setWidget(new QWidget);
    auto *column = bare<QVBoxLayout>(widget(), 0);
    column->addLayout(top);
    column->addWidget(panes, 1);
}

} // namespace relaydeck
