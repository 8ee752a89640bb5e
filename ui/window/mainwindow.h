#pragma once

#include "app/core/result.h"

#include <QMainWindow>

namespace relaydeck {

class StationBanners;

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
    void closeEvent(QCloseEvent *event) override;

private:
    void makeMenus(QDockWidget *monitor);
    void makeToolBar(QAction *addBoard, QAction *allOff);
    void showTitle();
    void showNote(const QString &text);

    Station &m_station;
    Sidebar *m_sidebar;
    Pages *m_pages;
    StationBanners *m_banners;
    enum class Phase { Running, WindingUp, Done } m_phase = Phase::Running;
};

} // namespace relaydeck
