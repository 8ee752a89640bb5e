#include "ui/monitor/monitorsplitter.h"

#include "ui/monitor/monitor.h"
#include "ui/window/usersettings.h"

namespace relaydeck {
namespace {

constexpr double lowestForBoth = 49;
constexpr int enlargedPercent = 50;

} // namespace

MonitorSplitter::MonitorSplitter(QWidget *pages, Monitor *monitor)
    : QSplitter(Qt::Vertical),
      m_monitor(monitor),
      m_percent(std::clamp(UserSettings::current().monitorPercent, 10, 90)),
      m_isFolded(UserSettings::current().isMonitorFolded)
{
    addWidget(pages);
    addWidget(monitor);
    monitor->raise(); // Screen readers go by this order, which a splitter reverses.
    setChildrenCollapsible(false);
    setHandleWidth(lines(0.3));
    connect(monitor, &Monitor::foldRequested, this, &MonitorSplitter::setFolded);
    connect(monitor, &Monitor::roomRequested, this, [this] {
        m_isEnlarged = true;
        arrange();
    });
    connect(this, &QSplitter::splitterMoved, this, [this] {
        m_isEnlarged = false;
        if (!m_monitor->isFolded())
            m_percent = qRound(100.0 * m_monitor->height() / height());
    });
    arrange();
}

void MonitorSplitter::toggleFolded()
{
    setFolded(!m_monitor->isFolded());
}

void MonitorSplitter::setFolded(bool folded)
{
    m_isFolded = folded;
    m_isEnlarged = m_isEnlarged && !folded;
    m_pageNeedsRoom = false;
    arrange();
}

void MonitorSplitter::setPageNeedsRoom(bool needsRoom)
{
    m_pageNeedsRoom = needsRoom;
    m_isEnlarged = false;
    arrange();
}

void MonitorSplitter::resizeEvent(QResizeEvent *event)
{
    QSplitter::resizeEvent(event);
    arrange();
}

void MonitorSplitter::arrange()
{
    m_monitor->setFolded(m_isFolded || (m_pageNeedsRoom && height() < lines(lowestForBoth)));
    const int below =
        m_monitor->isFolded()
            ? m_monitor->maximumHeight()
            : height() * std::max(m_percent, m_isEnlarged ? enlargedPercent : 0) / 100;
    setSizes({height() - handleWidth() - below, below});
}

} // namespace relaydeck
