#pragma once

#include "app/core/future.h"
#include <QMainWindow>

namespace relaydeck {

class StationBanners;

class Label;
class Pages;
class Sidebar;
class Backend;

/// The window: menus, All off, the sidebar, the pages and the monitor.
class MainWindow final : public QMainWindow
{
    Q_OBJECT

public:
    /// A lone window shows the boards that were named by their port, and no automation.
    explicit MainWindow(Backend &backend, bool isLone = false);

    void showProblem(const Outcome &outcome);
    /// It also pauses the rules.
    void switchAllOff();
    void bringToFront();
    /// Empty unless closing would lose what the user has typed.
    QString unsavedWork() const;
    /// Stores its size and its docks for the next start.
    Reply rememberLayout();

signals:
    /// The window never closes by itself.
    void closeRequested();
    void openRequested(const QString &path);
    void savedAs(const QString &path);
    void demoRequested();

protected:
    void closeEvent(QCloseEvent *event) override;

private:
    void makeMenus(QDockWidget *monitor);
    void makeToolBar(QAction *addBoard, QAction *allOff);
    void showStation();
    void showNote(const QString &text);

    Backend &m_backend;
    bool m_isLone;
    Sidebar *m_sidebar;
    Pages *m_pages;
    StationBanners *m_banners;
    Label *m_host;
};

} // namespace relaydeck
