#include "ui/window/mainwindow.h"

#include "app/platform/console.h"
#include "app/station/station.h"
#include "app/workspace/workspacefile.h"
#include "ui/automation/automationbar.h"
#include "ui/automation/automationmenu.h"
#include "ui/dialogs/addboarddialog.h"
#include "ui/dialogs/questions.h"
#include "ui/dialogs/scriptpane.h"
#include "ui/monitor/monitordock.h"
#include "ui/panel/accessibility.h"
#include "ui/widgets/card.h"
#include "ui/window/alloffbutton.h"
#include "ui/window/boardmenu.h"
#include "ui/window/boardpage.h"
#include "ui/window/filemenu.h"
#include "ui/window/helpmenu.h"
#include "ui/window/pages.h"
#include "ui/window/sidebar.h"
#include "ui/window/startpage.h"
#include "ui/window/stationbanners.h"
#include "ui/window/usersettings.h"
#include "ui/window/viewmenu.h"

#include <QBoxLayout>
#include <QCloseEvent>
#include <QDialog>
#include <QFileInfo>
#include <QMenuBar>
#include <QPushButton>
#include <QStatusBar>
#include <QToolBar>

namespace relaydeck {
namespace {

constexpr Millis noteLifetime = 15s;

} // namespace

MainWindow::MainWindow(Station &station)
    : m_station(station),
      m_sidebar(new Sidebar(station.boardSet())),
      m_pages(new Pages(station.executor())),
      m_banners(new StationBanners(station))
{
    explainPanelToScreenReaders();
    BoardSet &boardSet = station.boardSet();
    auto *middle = bare<QVBoxLayout>(nullptr, 0);
    middle->addWidget(m_banners);
    middle->addWidget(m_pages, 1);
    setCentralWidget(new QWidget);
    auto *row = bare<QHBoxLayout>(centralWidget(), 0);
    row->addWidget(m_sidebar);
    row->addLayout(middle, 1);

    auto *monitor = new MonitorDock(station);
    addDockWidget(Qt::BottomDockWidgetArea, monitor);
    statusBar()->setSizeGripEnabled(false);
    makeMenus(monitor);

    connect(m_sidebar, &Sidebar::currentRowChanged, this,
            [this] { m_pages->showBoard(m_sidebar->currentBoard()); });
    connect(m_pages, &Pages::settingsRequested, this, [this](Device *board) {
        m_sidebar->choose(board);
        m_pages->pageOf(*board).showSettings();
    });
    connect(m_pages, &Pages::portChangeRequested, this,
            [this](const Device *board) { (new AddBoardDialog(this, m_station, board))->open(); });
    connect(&m_pages->startPage(), &StartPage::demoRequested, this, &MainWindow::demoRequested);
    connect(&station.workspace(), &Workspace::changed, this, &MainWindow::showTitle);
    connect(&station, &Station::raiseRequested, this, [this] {
        setWindowState(windowState() & ~Qt::WindowMinimized);
        raise();
        activateWindow();
    });
    connect(monitor, &MonitorDock::noted, this, &MainWindow::showNote);
    connect(monitor, &MonitorDock::failed, m_banners, &StationBanners::showAlarm);
    connect(&station.executor(), &Executor::finished, this,
            [this](const Device *board, const Outcome &outcome) {
                if (const QString remark = outcome ? outcome->note : outcome.error().message;
                    !remark.isEmpty())
                    showNote(u"%1: %2"_s.arg(board->name(), remark));
            });

    // A lone board needs no overview.
    const auto welcome = [this, &boardSet] {
        m_sidebar->choose(boardSet.devices().size() == 1 ? boardSet.devices().constFirst()
                                                         : nullptr);
    };
    connect(&boardSet, &BoardSet::added, this, [welcome](const Device *board) {
        if (!board->config().isGuest)
            welcome();
    });
    welcome();
    showTitle();

    const UserSettings settings = UserSettings::load();
    if (!restoreGeometry(settings.geometry))
        resize(lines(76), lines(50));
    if (!restoreState(settings.docks))
        resizeDocks({monitor}, {lines(15)}, Qt::Vertical);
}

void MainWindow::makeMenus(QDockWidget *monitor)
{
    auto *file = new FileMenu(this, m_station);
    connect(file, &FileMenu::demoRequested, this, &MainWindow::demoRequested);
    connect(file, &FileMenu::openRequested, this, &MainWindow::openRequested);
    connect(file, &FileMenu::failed, m_banners, &StationBanners::showAlarm);
    file->rememberAsRecent();

    auto *board = new BoardMenu(this, m_station);
    connect(board, &BoardMenu::failed, m_banners, &StationBanners::showAlarm);
    connect(m_sidebar, &Sidebar::currentRowChanged, board,
            [this, board] { board->setBoard(m_sidebar->currentBoard()); });
    board->addSeparator();
    QAction *addBoard = board->addAction(tr("Add a &board…"), tr("Ctrl+B"), this,
                                         [this] { (new AddBoardDialog(this, m_station))->open(); });
    connect(&m_pages->startPage(), &StartPage::addBoardRequested, addBoard, &QAction::trigger);
    QAction *allOff = board->addAction(tr("&All off, on every board"), tr("Ctrl+0"), this, [this] {
        m_station.executor().execute(command::AllOff(), {Cause::User});
        m_station.pauseRules(true);
    });
    allOff->setShortcutContext(Qt::ApplicationShortcut);
    addAction(allOff); // Dialogs take over the window's own actions.

    auto *view = new ViewMenu(this, monitor);
    connect(view, &ViewMenu::failed, m_banners, &StationBanners::showAlarm);
    connect(view, &ViewMenu::overviewRequested, this, [this] { m_sidebar->choose(nullptr); });
    connect(view, &ViewMenu::stepRequested, this, [this](int step) {
        m_sidebar->setCurrentRow((m_sidebar->currentRow() + step + m_sidebar->count())
                                 % m_sidebar->count());
    });

    auto *help = new HelpMenu(this, m_station);
    connect(help, &HelpMenu::noted, this, &MainWindow::showNote);
    connect(help, &HelpMenu::failed, m_banners, &StationBanners::showAlarm);

    for (QMenu *menu : QList<QMenu *>{file, board, new AutomationMenu(this, m_station), view, help})
        menuBar()->addMenu(menu);
    makeToolBar(addBoard, allOff);
}

void MainWindow::makeToolBar(QAction *addBoard, QAction *allOff)
{
    auto *add = new QPushButton(tr("+ Add board"));
    connect(add, &QPushButton::clicked, addBoard, &QAction::trigger);

    auto *off = new AllOffButton(m_station.boardSet());
    connect(off, &QPushButton::clicked, allOff, &QAction::trigger);

    // One widget, so that a narrow window never folds All off away.
    auto *content = new QWidget;
    auto *row = bare<QHBoxLayout>(content);
    row->setContentsMargins(lines(0.4), lines(0.2), lines(0.4), lines(0.2));
    row->addWidget(add);
    row->addWidget(new AutomationBar(m_station), 1);
    row->addWidget(off);
    QToolBar *bar = addToolBar(tr("Tools"));
    bar->setObjectName(u"tools"_s);
    bar->setMovable(false);
    bar->toggleViewAction()->setVisible(false);
    bar->addWidget(content);
}

void MainWindow::showTitle()
{
    const QString &path = m_station.workspace().path();
    setWindowTitle(path.isEmpty()                   ? tr("Not saved")
                   : path == defaultWorkspacePath() ? tr("My workspace")
                                                    : QFileInfo(path).fileName());
}

void MainWindow::showNote(const QString &text)
{
    statusBar()->showMessage(text, static_cast<int>(noteLifetime.count()));
}

void MainWindow::showProblem(const Outcome &outcome)
{
    if (!outcome)
        m_banners->showAlarm(outcome.error().message);
}

void MainWindow::quit()
{
    if (m_phase != Phase::Running)
        return;
    m_phase = Phase::WindingUp;
    // A running sequence must reach its safe state while the boards are still there.
    for (const ScriptPane *pane : findChildren<ScriptPane *>())
        delete pane->window();
    const Outcome remembered = UserSettings::update([this](UserSettings &settings) {
        settings.geometry = saveGeometry();
        settings.docks = saveState();
    });
    if (!remembered)
        printRemark(remembered.error().message);
    m_station.shutDown().then(this, [this](const Outcome &outcome) {
        if (!outcome)
            printRemark(outcome.error().message);
        m_phase = Phase::Done;
        QMetaObject::invokeMethod(
            this,
            [this] {
                close();
                emit finished();
            },
            Qt::QueuedConnection);
    });
}

void MainWindow::closeEvent(QCloseEvent *event)
{
    event->setAccepted(m_phase == Phase::Done);
    if (m_phase != Phase::Running)
        return;
    QStringList losses;
    const QList<ScriptPane *> panes = findChildren<ScriptPane *>();
    if (m_station.isTiming()
        || std::any_of(panes.begin(), panes.end(), std::mem_fn(&ScriptPane::isRunning)))
        losses.append(tr("The computer is timing a relay. Closing ends its pulses and sequences "
                         "now, and drops its delays."));
    Workspace &workspace = m_station.workspace();
    workspace.synchronise();
    if (workspace.hasUnsavedChanges())
        losses.append(tr("Closing loses your latest changes, unless you choose Save as first. %1")
                          .arg(workspace.trouble()->message));
    if (losses.isEmpty())
        return quit();
    QDialog *question = confirm(this, losses.join(u"\n\n"), tr("Close anyway"), [this] { quit(); });
    connect(question, &QDialog::rejected, this, &MainWindow::stayedOpen);
}

} // namespace relaydeck
