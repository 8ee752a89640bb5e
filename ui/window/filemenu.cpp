#include "ui/window/filemenu.h"

#include "app/backend/backend.h"
#include "app/core/background.h"
#include "app/workspace/workspacefile.h"
#include "ui/dialogs/files.h"
#include "ui/dialogs/mqttdialog.h"
#include "ui/dialogs/questions.h"
#include "ui/dialogs/relayusedialog.h"
#include "ui/widgets/icons.h"
#include "ui/widgets/label.h"
#include "ui/window/usersettings.h"

#include <QFileInfo>

namespace relaydeck {
namespace {

constexpr qsizetype mostRecent = 8;

} // namespace

FileMenu::FileMenu(QWidget *parent, Backend &backend, bool isLone)
    : QMenu(tr("&File"), parent), m_backend(backend), m_isLone(isLone)
{
    addAction(menuIcon(Glyph::Document), tr("&New workspace…"), QKeySequence::New, this,
              [this, parent] {
                  chooseFileToSave(parent, tr("New workspace"), u"bench.json"_s,
                                   [this](const QString &path) { makeNew(path); });
              });
    addAction(menuIcon(Glyph::Open), tr("&Open…"), QKeySequence::Open, this, [this, parent] {
        chooseFileToOpen(parent, tr("Open a workspace"), tr("Workspaces (*.json)"),
                         [this](const QString &path) { emit openRequested(path); });
    });
    QMenu *recent = addMenu(menuIcon(Glyph::Timer), tr("&Recent"));
    connect(recent, &QMenu::aboutToShow, this, [this, recent] { fillRecent(*recent); });
    addAction(menuIcon(Glyph::Save), showsFile() ? tr("Save &a copy…") : tr("Save &as…"),
              tr("Ctrl+Shift+S"), this, [this, parent] {
                  chooseFileToSave(parent, tr("Save the workspace as"), u"bench.json"_s,
                                   [this](const QString &path) { saveAs(path); });
              });
    addAction(menuIcon(Glyph::Overview), tr("Open &my workspace"), this,
              [this] { emit openRequested(defaultWorkspacePath()); });
    addAction(menuIcon(Glyph::Open), tr("&Connect to computer…"), this,
              &FileMenu::computerRequested);
    addAction(menuIcon(Glyph::Demo), tr("Open the &demo"), this, &FileMenu::demoRequested);
    addSeparator();
    addAction(menuIcon(Glyph::Timeline), tr("Relay &use…"), this, &FileMenu::showRelayUse);
    if (showsFile())
        addAction(menuIcon(Glyph::Settings), tr("MQ&TT and Home Assistant…"), this,
                  [this, parent] { openMqttDialog(parent, m_backend); });
    addSeparator();
    if (!backend.status().path.isEmpty())
        addStopAndQuit();
    addAction(menuIcon(Glyph::Quit), tr("&Quit"), tr("Ctrl+Q"), parent, &QWidget::close);
}

bool FileMenu::showsFile() const
{
    return !m_isLone && !m_backend.status().path.isEmpty();
}

void FileMenu::report(const Reply &reply)
{
    reply.then(this, [this](const Outcome &outcome) {
        if (!outcome)
            emit failed(outcome.error().message);
    });
}

void FileMenu::addStopAndQuit()
{
    addAction(menuIcon(Glyph::Close), tr("&Stop all rules and timers, and quit…"), this, [this] {
        confirm(parentWidget(),
                tr("This stops the rules and all that is running, sends the offs that are due, and "
                   "ends every Relaydeck program on this workspace."),
                tr("Stop and quit"),
                [this] { report(m_backend.ask(request::Quit{.keepsOffsDue = true})); });
    });
}

void FileMenu::makeNew(const QString &path)
{
    const Reply written =
        inBackground<Outcome>(std::bind_front(writeWorkspace, path, WorkspaceConfig().toJson()));
    report(written);
    written.then(this, [this, path](const Outcome &outcome) {
        if (outcome)
            emit openRequested(path);
    });
}

void FileMenu::saveAs(const QString &path)
{
    request::SaveCopy copy{QFileInfo(path).absoluteFilePath()};
    if (m_isLone) {
        for (const Board *board : m_backend.boards())
            copy.boards.append(board->id());
    }
    // The path is on this computer, so with a remote station write the file here.
    const Reply saved =
        m_backend.otherComputer()
            ? inBackground<Outcome>(std::bind_front(writeWorkspace, copy.path,
                                                    m_backend.workspace().config().toJson()))
            : m_backend.ask(copy);
    report(saved);
    saved.then(this, [this, path](const Outcome &outcome) {
        if (outcome && (showsFile() || m_backend.otherComputer()))
            emit noted(tr("A copy is in %1").arg(path));
        else if (outcome)
            emit savedAs(path);
    });
}

void FileMenu::rememberAsRecent()
{
    if (const std::optional<SshTarget> computer = m_backend.otherComputer())
        return report(UserSettings::update([computer](UserSettings &settings) {
            settings.recentComputers.removeAll(*computer);
            settings.recentComputers =
                (QList{*computer} + settings.recentComputers).mid(0, mostRecent);
        }));
    const QString path = m_backend.status().path;
    if (!showsFile() || path == realPathOf(defaultWorkspacePath()))
        return;
    report(UserSettings::update([path](UserSettings &settings) {
        QStringList paths = QStringList{path} + settings.recentWorkspaces;
        paths.removeDuplicates();
        settings.recentWorkspaces = paths.mid(0, mostRecent);
    }));
}

void FileMenu::fillRecent(QMenu &menu)
{
    menu.clear();
    for (const QString &path : UserSettings::current().recentWorkspaces)
        menu.addAction(withoutMnemonic(path), this, [this, path] { emit openRequested(path); });
    if (menu.isEmpty())
        menu.addAction(tr("None yet"))->setEnabled(false);
}

void FileMenu::showRelayUse()
{
    m_backend.ask(request::ReadRelayUse()).then(this, [this](const Result<QList<RelayUse>> &use) {
        if (use)
            openRelayUse(parentWidget(), *use);
        else
            emit failed(use.error().message);
    });
}

} // namespace relaydeck
