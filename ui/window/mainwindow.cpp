#include "ui/window/mainwindow.h"

#include "app/backend/backend.h"
#include "app/core/replies.h"
#include "app/workspace/workspacefile.h"
#include "ui/automation/automationbar.h"
#include "ui/dialogs/addboarddialog.h"
#include "ui/monitor/monitordock.h"
#include "ui/panel/accessibility.h"
#include "ui/widgets/card.h"
#include "ui/widgets/label.h"
#include "ui/window/alloffbutton.h"
#include "ui/window/boardmenu.h"
#include "ui/window/boardpage.h"
#include "ui/window/editmenu.h"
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
#include <QFileInfo>
#include <QMenuBar>
#include <QPushButton>
#include <QStatusBar>
#include <QToolBar>

namespace relaydeck {
namespace {

constexpr Millis noteLifetime = 15s;

} // namespace

MainWindow::MainWindow(Backend &backend, bool isLone)
    : m_backend(backend),
      m_isLone(isLone),
      m_sidebar(new Sidebar(backend, !isLone)),
      m_pages(new Pages(backend)),
      m_banners(new StationBanners(backend)),
      m_host(new Label({}, Tone::Muted, Label::Size::Small))
{
    explainPanelToScreenReaders();
    auto *middle = bare<QVBoxLayout>(nullptr, 0);
    middle->addWidget(m_banners);
    middle->addWidget(m_pages, 1);
    setCentralWidget(new QWidget);
    auto *row = bare<QHBoxLayout>(centralWidget(), 0);
    row->addWidget(m_sidebar);
    row->addLayout(middle, 1);

    auto *monitor = new MonitorDock(backend);
    addDockWidget(Qt::BottomDockWidgetArea, monitor);
    statusBar()->setSizeGripEnabled(false);
    m_host->setContentsMargins(0, 0, lines(0.6), 0);
    statusBar()->addPermanentWidget(m_host);
    makeMenus(monitor);

    connect(m_sidebar, &Sidebar::chosen, this, [this](Board *board) {
        m_sidebar->showsAutomation() ? m_pages->showAutomation() : m_pages->showBoard(board);
    });
    connect(m_pages, &Pages::failed, m_banners, &StationBanners::showFailure);
    connect(m_pages, &Pages::settingsRequested, this, [this](Board *board) {
        m_sidebar->choose(board);
        m_pages->pageOf(*board).showSettings();
    });
    connect(m_pages, &Pages::portChangeRequested, this,
            [this](const Board *board) { (new AddBoardDialog(this, m_backend, board))->open(); });
    connect(&m_pages->startPage(), &StartPage::demoRequested, this, &MainWindow::demoRequested);
    connect(&backend, &Backend::statusChanged, this, &MainWindow::showStation);
    connect(monitor, &MonitorDock::noted, this, &MainWindow::showNote);
    connect(monitor, &MonitorDock::failed, m_banners, &StationBanners::showFailure);
    connect(&backend, &Backend::commandFinished, this,
            [this](const QString &id, const Outcome &outcome) {
                if (const Board *board = m_backend.findBoard(id);
                    board && !remarkOf(outcome).isEmpty())
                    showNote(u"%1: %2"_s.arg(board->name(), remarkOf(outcome)));
            });
    m_pages->showBoard(m_sidebar->currentBoard());
    showStation();

    const UserSettings &settings = UserSettings::current();
    if (!restoreGeometry(settings.geometry))
        resize(lines(76), lines(50));
    if (!restoreState(settings.docks))
        resizeDocks({monitor}, {lines(15)}, Qt::Vertical);
}

void MainWindow::makeMenus(QDockWidget *monitor)
{
    auto *file = new FileMenu(this, m_backend, m_isLone);
    connect(file, &FileMenu::savedAs, this, &MainWindow::savedAs);
    connect(file, &FileMenu::noted, this, &MainWindow::showNote);
    connect(file, &FileMenu::demoRequested, this, &MainWindow::demoRequested);
    connect(file, &FileMenu::openRequested, this, &MainWindow::openRequested);
    connect(file, &FileMenu::failed, m_banners, &StationBanners::showFailure);
    file->rememberAsRecent();

    auto *board = new BoardMenu(this, m_backend);
    connect(m_sidebar, &Sidebar::chosen, board, &BoardMenu::setBoard);
    board->setBoard(m_sidebar->currentBoard());
    board->addSeparator();
    QAction *addBoard = board->addAction(tr("Add a &board…"), tr("Ctrl+B"), this,
                                         [this] { (new AddBoardDialog(this, m_backend))->open(); });
    connect(&m_pages->startPage(), &StartPage::addBoardRequested, addBoard, &QAction::trigger);
    QAction *allOff = board->addAction(tr("&All off, on every board"), tr("Ctrl+0"), this,
                                       &MainWindow::switchAllOff);
    allOff->setShortcutContext(Qt::ApplicationShortcut);
    addAction(allOff); // Dialogs take over the window's own actions.

    auto *view = new ViewMenu(this, monitor, !m_isLone);
    connect(view, &ViewMenu::automationRequested, m_sidebar, &Sidebar::chooseAutomation);
    connect(view, &ViewMenu::failed, m_banners, &StationBanners::showFailure);
    connect(view, &ViewMenu::overviewRequested, this, [this] { m_sidebar->choose(nullptr); });
    connect(view, &ViewMenu::stepRequested, this, [this](int step) {
        m_sidebar->setCurrentRow((m_sidebar->currentRow() + step + m_sidebar->count())
                                 % m_sidebar->count());
    });

    auto *help = new HelpMenu(this, m_backend);
    connect(help, &HelpMenu::noted, this, &MainWindow::showNote);
    connect(help, &HelpMenu::failed, m_banners, &StationBanners::showFailure);

    auto *edit = new EditMenu(this, m_backend);
    connect(edit, &EditMenu::noted, this, &MainWindow::showNote);
    connect(edit, &EditMenu::failed, m_banners, &StationBanners::showFailure);

    for (QMenu *menu : QList<QMenu *>{file, edit, board, view, help})
        menuBar()->addMenu(menu);
    makeToolBar(addBoard, allOff);
}

void MainWindow::makeToolBar(QAction *addBoard, QAction *allOff)
{
    auto *add = new QPushButton(tr("+ Add board"));
    connect(add, &QPushButton::clicked, addBoard, &QAction::trigger);

    auto *off = new AllOffButton(m_backend);
    connect(off, &QPushButton::clicked, allOff, &QAction::trigger);

    // One widget, so that a narrow window never folds All off away.
    auto *content = new QWidget;
    auto *row = bare<QHBoxLayout>(content);
    row->setContentsMargins(lines(0.4), lines(0.2), lines(0.4), lines(0.2));
    row->addWidget(add);
    if (m_isLone) {
        row->addStretch();
    } else {
        auto *automation = new AutomationBar(m_backend);
        connect(automation, &AutomationBar::failed, m_banners, &StationBanners::showFailure);
        row->addWidget(automation, 1);
    }
    row->addWidget(off);
    QToolBar *bar = addToolBar(tr("Tools"));
    bar->setObjectName(u"tools"_s);
    bar->setMovable(false);
    bar->toggleViewAction()->setVisible(false);
    bar->addWidget(content);
}

void MainWindow::switchAllOff()
{
    QList<Reply> replies;
    // It switches no board that it does not show.
    for (const Board *board : m_isLone ? m_backend.boards() : QList<Board *>())
        replies.append(m_backend.execute(command::AllOff{board->id()}));
    if (!m_isLone && !m_backend.boards().isEmpty())
        replies.append(m_backend.execute(command::AllOff()));
    if (!m_isLone && !m_backend.workspace().automation().rules.isEmpty())
        m_backend.ask(request::ApplyEdit{edit::PauseRules(), true}); // No Undo takes that back.
    allOf(this, replies).then(this, [this](const Outcome &outcome) {
        showProblem(outcome ? outcome : outcome.error().at(tr("All off is not complete")));
    });
}

void MainWindow::showStation()
{
    const StationStatus &status = m_backend.status();
    setWindowTitle(m_isLone || status.path.isEmpty() ? tr("Not saved")
                   : status.path == realPathOf(defaultWorkspacePath())
                       ? tr("My workspace")
                       : QFileInfo(status.path).fileName());
    m_host->setText(tr("Station: %1").arg(status.host));
    m_host->setHidden(m_backend.isHost() || m_backend.disconnection());
}

void MainWindow::showNote(const QString &text)
{
    statusBar()->showMessage(text, static_cast<int>(noteLifetime.count()));
}

void MainWindow::showProblem(const Outcome &outcome)
{
    if (!outcome)
        m_banners->showFailure(outcome.error().message);
}

QString MainWindow::unsavedWork() const
{
    return m_pages->unsavedWork();
}

void MainWindow::bringToFront()
{
    setWindowState(windowState() & ~Qt::WindowMinimized);
    raise();
    activateWindow();
}

Reply MainWindow::rememberLayout()
{
    return UserSettings::update(
        [geometry = saveGeometry(), docks = saveState()](UserSettings &settings) {
            settings.geometry = geometry;
            settings.docks = docks;
        });
}

void MainWindow::closeEvent(QCloseEvent *event)
{
    event->ignore();
    emit closeRequested();
}

} // namespace relaydeck
