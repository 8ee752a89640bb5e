#include "ui/monitor/monitordock.h"

#include "app/boards/deck.h"
#include "ui/monitor/eventmodel.h"
#include "ui/monitor/logview.h"

#include <QTabWidget>

namespace relaydeck {

MonitorDock::MonitorDock(Deck &deck) : QDockWidget(tr("&Monitor"))
{
    setObjectName(u"monitor"_s);
    setFeatures(DockWidgetClosable);
    setTitleBarWidget(new QWidget);

    auto *events = new EventModel(this);
    connect(&deck, &Deck::happened, events,
            [events](const Event &event) { events->append(event); });
    auto *view = new LogView(*events, {7.5, 9, 11, 6});
    view->setAccessibleName(tr("Events"));
    auto *tabs = new QTabWidget;
    tabs->setDocumentMode(true);
    tabs->addTab(view, tr("Events"));
    setWidget(tabs);
}

} // namespace relaydeck
