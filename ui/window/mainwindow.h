#pragma once

#include "app/core/result.h"

#include <QMainWindow>

namespace relaydeck {

class Banner;

class Pages;
class Sidebar;
class Station;

/// The window: menus, All off, the sidebar, the pages and the monitor.
class MainWindow final : public QMainWindow
{
    Q_OBJECT

public:
    explicit MainWindow(Station &station);

    void showProblem(const Outcome &outcome);

    /// Winds the boards up and closes, with no question.
    void quit();

signals:
    /// The boards are wound up, and the program may end.
    void finished();
    /// The user has thought better of closing.
    void stayedOpen();
    void openRequested(const QString &path);
    void demoRequested();

protected:
    bool eventFilter(QObject *watched, QEvent *event) override;
    void closeEvent(QCloseEvent *event) override;

private:
    void makeToolBar(QAction *addBoard, QAction *allOff);
    void makeViewMenu(QDockWidget *monitor);
    void makeHelpMenu();
    void showCondition();
    void showNote(const QString &text);

    Station &m_station;
    Sidebar *m_sidebar;
    Pages *m_pages;
    Banner *m_banner;
    Banner *m_condition;
    Banner *m_paused;
    enum class Phase { Running, WindingUp, Done } m_phase = Phase::Running;
};

} // namespace relaydeck
