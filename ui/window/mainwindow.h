#pragma once

#include "app/core/result.h"

#include <QMainWindow>

namespace relaydeck {

class Banner;
class Executor;
class Pages;
class Sidebar;

/// The window: menus, All off, the sidebar, the pages and the monitor. It starts every board that
/// joins the deck.
class MainWindow final : public QMainWindow
{
    Q_OBJECT

public:
    explicit MainWindow(Executor &executor);

    /// Winds the boards up and closes, with no question.
    void quit();

signals:
    /// The boards are wound up, and the program may end.
    void finished();

protected:
    void closeEvent(QCloseEvent *event) override;

private:
    void makeToolBar(QAction *addBoard, QAction *allOff);
    void makeViewMenu(QDockWidget *monitor);
    void makeHelpMenu();
    void showProblem(const Outcome &outcome);

    Executor &m_executor;
    Sidebar *m_sidebar;
    Pages *m_pages;
    Banner *m_banner;
    enum class Phase { Running, WindingUp, Done } m_phase = Phase::Running;
};

} // namespace relaydeck
