#include "ui/window/mainwindow.h"

#include "app/core/console.h"
#include "app/station/station.h"
#include "app/workspace/workspacefile.h"
#include "ui/automation/automationbar.h"
#include "ui/automation/automationmenu.h"
#include "ui/dialogs/addboarddialog.h"
#include "ui/dialogs/questions.h"
#include "ui/dialogs/scriptpane.h"
#include "ui/monitor/monitordock.h"
#include "ui/widgets/banner.h"
#include "ui/widgets/label.h"
#include "ui/window/boardmenu.h"
#include "ui/window/boardpage.h"
#include "ui/window/filemenu.h"
#include "ui/window/pages.h"
#include "ui/window/sidebar.h"
#include "ui/window/startpage.h"

#include <QActionGroup>
#include <QBoxLayout>
#include <QCloseEvent>
#include <QDialog>
#include <QFileInfo>
#include <QMenuBar>
#include <QMessageBox>
#include <QPushButton>
#include <QSettings>
#include <QStatusBar>
#include <QToolBar>

namespace relaydeck {
namespace {

constexpr auto geometryKey = "window/geometry"_L1;
constexpr auto docksKey = "window/docks"_L1;
constexpr auto themeKey = "window/theme"_L1;
constexpr Millis noteLifetime = 15s;

} // namespace

MainWindow::MainWindow(Station &station)
    : m_station(station),
      m_sidebar(new Sidebar(station.deck())),
      m_pages(new Pages(station.executor())),
      m_banner(new Banner(Tone::Danger)),
      m_condition(new Banner),
      m_paused(new Banner)
{
    Deck &deck = station.deck();
    m_banner->addDismissButton();
    auto *banners = bare<QVBoxLayout>(nullptr, 0.3);
    banners->setContentsMargins(lines(1), lines(0.3), lines(1), 0);
    banners->addWidget(m_condition);
    banners->addWidget(m_paused);
    m_paused->addButton(tr("Resume the rules"), [this] { m_station.pauseRules(false); });
    banners->addWidget(m_banner);
    auto *middle = bare<QVBoxLayout>(nullptr, 0);
    middle->addLayout(banners);
    middle->addWidget(m_pages, 1);
    setCentralWidget(new QWidget);
    auto *row = bare<QHBoxLayout>(centralWidget(), 0);
    row->addWidget(m_sidebar);
    row->addLayout(middle, 1);
    auto *monitor = new MonitorDock(station);
    addDockWidget(Qt::BottomDockWidgetArea, monitor);
    statusBar()->setSizeGripEnabled(false);

    auto *file = new FileMenu(this, station);
    menuBar()->addMenu(file);
    auto *boardMenu = new BoardMenu(this, station);
    menuBar()->addMenu(boardMenu);
    boardMenu->addSeparator();
    QAction *addBoard = boardMenu->addAction(tr("Add a &board…"), tr("Ctrl+B"), this, [this] {
        (new AddBoardDialog(this, m_station))->open();
    });
    QAction *allOff =
        boardMenu->addAction(tr("&All off, on every board"), tr("Ctrl+0"), this, [this] {
            m_station.executor().execute(command::AllOff(), {Cause::User});
            m_station.pauseRules(true);
        });
    allOff->setShortcutContext(Qt::ApplicationShortcut);
    addAction(allOff); // Dialogs take over the window's own actions.
    menuBar()->addMenu(new AutomationMenu(this, station));
    makeToolBar(addBoard, allOff);
    makeViewMenu(monitor);
    makeHelpMenu();

    connect(m_sidebar, &Sidebar::currentRowChanged, this, [this, boardMenu] {
        m_pages->showBoard(m_sidebar->currentBoard());
        boardMenu->setBoard(m_sidebar->currentBoard());
    });
    connect(m_pages, &Pages::settingsRequested, this, [this](Device *board) {
        m_sidebar->choose(board);
        m_pages->pageOf(*board).showSettings();
    });
    connect(&m_pages->startPage(), &StartPage::addBoardRequested, addBoard, &QAction::trigger);
    connect(&m_pages->startPage(), &StartPage::demoRequested, this, &MainWindow::demoRequested);
    connect(file, &FileMenu::demoRequested, this, &MainWindow::demoRequested);
    connect(file, &FileMenu::openRequested, this, &MainWindow::openRequested);
    connect(file, &FileMenu::failed, m_banner, &Banner::setText);
    connect(boardMenu, &BoardMenu::failed, m_banner, &Banner::setText);
    connect(&station.workspace(), &Workspace::failed, m_banner, &Banner::setText);
    connect(&station.workspace(), &Workspace::changed, this, &MainWindow::showCondition);
    connect(&station, &Station::historyChanged, this, &MainWindow::showCondition);
    connect(&station, &Station::alarm, m_banner, &Banner::setText);
    connect(&station, &Station::raiseRequested, this, [this] {
        setWindowState(windowState() & ~Qt::WindowMinimized);
        raise();
        activateWindow();
    });
    connect(monitor, &MonitorDock::noted, this, &MainWindow::showNote);
    connect(&station.executor(), &Executor::finished, this,
            [this](const Device *board, const Outcome &outcome) {
                if (const QString remark = outcome ? outcome->note : outcome.error().message;
                    !remark.isEmpty())
                    showNote(u"%1: %2"_s.arg(board->name(), remark));
            });

    // A lone board needs no overview.
    const auto welcome = [this, &deck] {
        m_sidebar->choose(deck.devices().size() == 1 ? deck.devices().constFirst() : nullptr);
    };
    connect(&deck, &Deck::added, this, [welcome](const Device *board) {
        if (!board->config().isGuest)
            welcome();
    });
    welcome();
    showCondition();

    const QSettings settings;
    if (!restoreGeometry(settings.value(geometryKey).toByteArray()))
        resize(lines(76), lines(50));
    if (!restoreState(settings.value(docksKey).toByteArray()))
        resizeDocks({monitor}, {lines(15)}, Qt::Vertical);
}

void MainWindow::makeToolBar(QAction *addBoard, QAction *allOff)
{
    auto *add = new QPushButton(tr("+ Add board"));
    connect(add, &QPushButton::clicked, addBoard, &QAction::trigger);

    auto *off = new QPushButton(tr("All off"));
    off->installEventFilter(this);
    off->setMinimumSize(lines(7), lines(2));
    QPalette alarming;
    alarming.setColor(QPalette::Button, QColor(0xC62828));
    alarming.setColor(QPalette::ButtonText, Qt::white);
    off->setPalette(alarming);
    QFont strong = off->font();
    strong.setWeight(QFont::DemiBold);
    off->setFont(strong);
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

// The tooltip of All off is made when it is wanted, since it names loads.
bool MainWindow::eventFilter(QObject *watched, QEvent *event)
{
    if (event->type() != QEvent::ToolTip)
        return QMainWindow::eventFilter(watched, event);
    QStringList powered;
    for (const Device *board : m_station.deck().devices()) {
        for (const int index :
             board->state()
                 .relaysWhere([](const Channel &relay) { return relay.preferences.normallyClosed; })
                 .indices())
            powered.append(board->name() + u'/' + board->state().relay(index).name);
    }
    const QString text =
        tr("Releases every relay of every board, locked or not, and pauses the rules (Ctrl+0).");
    static_cast<QWidget *>(watched)->setToolTip(plainToolTip(
        powered.isEmpty() ? text
                          : tr("%1\nThat powers these loads, which are wired normally closed: %2.")
                                .arg(text, powered.join(u", "))));
    return false;
}

void MainWindow::makeViewMenu(QDockWidget *monitor)
{
    QMenu *view = menuBar()->addMenu(tr("&View"));
    view->addAction(tr("&Overview"), tr("Ctrl+Home"), this, [this] { m_sidebar->choose(nullptr); });
    monitor->toggleViewAction()->setShortcut(tr("Ctrl+M"));
    view->addAction(monitor->toggleViewAction());
    view->addSeparator();

    auto *themes = new QActionGroup(this);
    const auto addTheme = [&](Theme theme, const QString &key, const QString &label) {
        QAction *action = themes->addAction(view->addAction(label, this, [theme, key] {
            applyTheme(theme);
            QSettings().setValue(themeKey, key);
        }));
        action->setCheckable(true);
        action->setChecked(QSettings().value(themeKey, u"system"_s) == key);
        if (action->isChecked())
            applyTheme(theme);
    };
    addTheme(Theme::System, u"system"_s, tr("&System theme"));
    addTheme(Theme::Light, u"light"_s, tr("&Light theme"));
    addTheme(Theme::Dark, u"dark"_s, tr("&Dark theme"));
}

void MainWindow::makeHelpMenu()
{
    QMenu *help = menuBar()->addMenu(tr("&Help"));
    help->addAction(tr("&About Relaydeck"), this, [this] {
        auto *box = new QMessageBox(
            QMessageBox::NoIcon, tr("About Relaydeck"),
            tr("Relaydeck %1, a control panel for relay and I/O boards.\nBuilt with Qt %2.")
                .arg(QCoreApplication::applicationVersion(), QLatin1StringView(qVersion())),
            QMessageBox::Close, this);
        box->setAttribute(Qt::WA_DeleteOnClose);
        box->open();
    });
}

void MainWindow::showCondition()
{
    const Workspace &workspace = m_station.workspace();
    const QString &path = workspace.path();
    setWindowTitle(path.isEmpty()                   ? tr("Not saved")
                   : path == defaultWorkspacePath() ? tr("My workspace")
                                                    : QFileInfo(path).fileName());
    QStringList troubles{
        workspace.trouble()
            ? tr("Changes are not being saved. %1").arg(workspace.trouble()->message)
            : QString(),
        m_station.history()->trouble()};
    troubles.removeAll(QString());
    const Automation &automation = m_station.executor().automation();
    m_paused->setText(automation.rulesPaused && !automation.rules.isEmpty()
                          ? tr("All rules are paused.")
                          : QString());
    m_condition->setText(troubles.join(u'\n'));
}

void MainWindow::showNote(const QString &text)
{
    statusBar()->showMessage(text, static_cast<int>(noteLifetime.count()));
}

void MainWindow::showProblem(const Outcome &outcome)
{
    if (!outcome)
        m_banner->setText(outcome.error().message);
}

void MainWindow::quit()
{
    if (m_phase != Phase::Running)
        return;
    m_phase = Phase::WindingUp;
    // A running sequence must reach its safe state while the boards are still there.
    for (const ScriptPane *pane : findChildren<ScriptPane *>())
        delete pane->window();
    QSettings settings;
    settings.setValue(geometryKey, saveGeometry());
    settings.setValue(docksKey, saveState());
    m_station.windUp().then(this, [this](const Outcome &outcome) {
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
    const QList<ScriptPane *> panes = findChildren<ScriptPane *>();
    const bool timing =
        m_station.isTiming()
        || std::any_of(panes.begin(), panes.end(), std::mem_fn(&ScriptPane::isRunning));
    if (m_phase != Phase::Running || !timing)
        return quit();
    QDialog *question = confirm(this,
                                tr("The computer is timing a relay. Closing ends its pulses and "
                                   "sequences now, and drops its delays."),
                                tr("Close anyway"), [this] { quit(); });
    connect(question, &QDialog::rejected, this, &MainWindow::stayedOpen);
}

} // namespace relaydeck
