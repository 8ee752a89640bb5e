#pragma once

#include <QMenu>

class QDockWidget;

namespace relaydeck {

/// The overview, the monitor, and the theme, which it remembers.
class ViewMenu final : public QMenu
{
    Q_OBJECT

public:
    ViewMenu(QWidget *parent, QDockWidget *monitor, bool hasAutomation);

signals:
    void failed(const QString &message);
    void overviewRequested();
    void automationRequested();
    /// 1 for the next page of the sidebar, -1 for the one before.
    void stepRequested(int step);
};

} // namespace relaydeck
