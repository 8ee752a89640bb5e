#include "ui/window/filemenu.h"

#include "app/record/eventtables.h"
#include "app/station/station.h"
#include "app/workspace/workspacefile.h"
#include "ui/dialogs/files.h"
#include "ui/dialogs/historydialog.h"
#include "ui/dialogs/tabledialog.h"
#include "ui/widgets/label.h"
#include "ui/window/usersettings.h"

namespace relaydeck {
namespace {

constexpr qsizetype mostRecent = 8;

} // namespace

FileMenu::FileMenu(QWidget *parent, Station &station)
    : QMenu(tr("&File"), parent), m_station(station)
{
    addAction(tr("&New workspace…"), QKeySequence::New, this, [this, parent] {
        chooseFileToSave(parent, tr("New workspace"), u"bench.json"_s,
                         [this](const QString &path) { makeNew(path); });
    });
    addAction(tr("&Open…"), QKeySequence::Open, this, [this, parent] {
        chooseFileToOpen(parent, tr("Open a workspace"), tr("Workspaces (*.json)"),
                         [this](const QString &path) { emit openRequested(path); });
    });
    QMenu *recent = addMenu(tr("&Recent"));
    connect(recent, &QMenu::aboutToShow, this, [this, recent] { fillRecent(*recent); });
    addAction(tr("Save &as…"), tr("Ctrl+Shift+S"), this, [this, parent] {
        chooseFileToSave(parent, tr("Save the workspace as"), u"bench.json"_s,
                         [this](const QString &path) { saveAs(path); });
    });
    addAction(tr("Open &my workspace"), this,
              [this] { emit openRequested(defaultWorkspacePath()); });
    addAction(tr("Open the &demo"), this, &FileMenu::demoRequested);
    addSeparator();
    addAction(tr("Relay &use…"), this, &FileMenu::showRelayUse);
    addAction(tr("&History limits…"), this,
              [this, parent] { askForHistoryLimits(parent, m_station); });
    addSeparator();
    addAction(tr("&Quit"), tr("Ctrl+Q"), parent, &QWidget::close);
}

void FileMenu::makeNew(const QString &path)
{
    if (const Outcome written = writeWorkspace(path, WorkspaceConfig().toJson()); !written)
        emit failed(written.error().message);
    else
        emit openRequested(path);
}

void FileMenu::saveAs(const QString &path)
{
    if (const Outcome saved = m_station.workspace().saveAs(path); !saved)
        emit failed(saved.error().message);
    rememberAsRecent();
}

void FileMenu::rememberAsRecent()
{
    const QString &path = m_station.workspace().path();
    if (path.isEmpty() || path == defaultWorkspacePath())
        return;
    const Outcome saved = UserSettings::update([&path](UserSettings &settings) {
        QStringList paths = QStringList{path} + settings.recentWorkspaces;
        paths.removeDuplicates();
        settings.recentWorkspaces = paths.mid(0, mostRecent);
    });
    if (!saved)
        emit failed(saved.error().message);
}

void FileMenu::fillRecent(QMenu &menu)
{
    menu.clear();
    for (const QString &path : UserSettings::load().recentWorkspaces)
        menu.addAction(withoutMnemonic(path), this, [this, path] { emit openRequested(path); });
    if (menu.isEmpty())
        menu.addAction(tr("None yet"))->setEnabled(false);
}

void FileMenu::showRelayUse()
{
    m_station.history()->relayUse().then(this, [this](const Result<QList<RelayUse>> &use) {
        if (use)
            showTable(parentWidget(), tr("Relay use"), relayUseTable(*use));
        else
            emit failed(use.error().message);
    });
}

} // namespace relaydeck
