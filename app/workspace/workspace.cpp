#include "app/workspace/workspace.h"

#include "app/boards/boardset.h"
#include "app/core/replies.h"
#include "app/station/guard.h"
#include "app/workspace/applyconfig.h"
#include "app/workspace/workspacefile.h"

#include <QDir>
#include <QFileSystemWatcher>

namespace relaydeck {
namespace {

constexpr Millis saveDelay = 300ms;
constexpr Millis retryDelay = 2s;
constexpr qsizetype mostWarnings = 5;

/// Every program must arrive at the same name for the same file.
QString resolved(const QString &path)
{
    const QFileInfo info(path);
    return info.exists() ? info.canonicalFilePath() : QDir::cleanPath(info.absoluteFilePath());
}

QList<BoardEntry> boardsOf(const BoardSet &boardSet)
{
    QList<BoardEntry> boards;
    for (const Device *device : boardSet.devices()) {
        if (!device->config().isGuest)
            boards.append(entryOf(*device));
    }
    return boards;
}

} // namespace

Workspace::Workspace(BoardSet &boardSet)
    : m_boardSet(boardSet), m_saveTimer(boardSet.clock(), [this] { synchronise(); })
{
}

WorkspaceConfig Workspace::setup() const
{
    WorkspaceConfig now = m_setup;
    if (m_taking.isFinished())
        now.boards = boardsOf(m_boardSet);
    return now;
}

Outcome Workspace::open(const QString &path)
{
    const Result<WorkspaceFile> file = readWorkspace(path);
    if (!file)
        return file.error();
    const Result<WorkspaceConfig> setup = WorkspaceConfig::fromJson(file->json);
    if (const Outcome applied = setup ? applyConfig(m_boardSet, *setup) : setup.error(); !applied)
        return applied.error().at(path);
    m_path = resolved(path);
    m_setup = *setup;
    m_file = file->json;
    m_base = this->setup().toJson();
    updateWarnings(*file);
    emit changed();
    return Done();
}

void Workspace::updateWarnings(const WorkspaceFile &file)
{
    const JsonNode root(file.json);
    const Result<WorkspaceConfig> setup = WorkspaceConfig::from(root);
    m_warnings = file.warnings;
    for (const QString &warning : root.unknownKeys() + unknownSettings(*setup, m_boardSet))
        m_warnings.append(u"%1: %2"_s.arg(m_path, warning));
    if (const qsizetype more = m_warnings.size() - mostWarnings; more > 1)
        m_warnings = m_warnings.first(mostWarnings)
                     << tr("It has %1 more such warnings.").arg(more);
}

void Workspace::follow()
{
    m_watcher = new QFileSystemWatcher(this);
    // A saved file is a new one under the old name, so its folder is watched as well.
    const auto rewatch = [this] {
        for (const QString &path : {m_path, QFileInfo(m_path).absolutePath()}) {
            if (!m_path.isEmpty() && QFileInfo::exists(path))
                m_watcher->addPath(path);
        }
    };
    for (const auto signal :
         {&QFileSystemWatcher::fileChanged, &QFileSystemWatcher::directoryChanged}) {
        connect(m_watcher, signal, this, [this, rewatch] {
            rewatch();
            scheduleSave();
        });
    }
    connect(this, &Workspace::changed, this, rewatch);
    if (!m_path.isEmpty())
        QDir().mkpath(QFileInfo(m_path).absolutePath());
    rewatch();

    for (const Device *device : m_boardSet.devices())
        watch(device);
    connect(&m_boardSet, &BoardSet::added, this, &Workspace::watch);
    connect(&m_boardSet, &BoardSet::added, this, &Workspace::scheduleSave);
    connect(&m_boardSet, &BoardSet::removed, this, &Workspace::scheduleSave);
}

void Workspace::watch(const Device *device)
{
    connect(device, &Device::setupChanged, this, &Workspace::scheduleSave);
}

void Workspace::scheduleSave()
{
    if (!m_saveTimer.isActive())
        m_saveTimer.start(saveDelay);
}

Reply Workspace::synchronise()
{
    m_saveTimer.stop();
    const QStringList earlierWarnings = m_warnings;
    const Outcome outcome = m_path.isEmpty() ? Done() : exchangeWithFile();
    const std::optional<Error> trouble = outcome ? std::nullopt : std::optional(outcome.error());
    if (std::exchange(m_trouble, trouble) != trouble || m_warnings != earlierWarnings)
        emit changed();
    // Nothing signals that a full disk has room again.
    if (m_watcher && hasUnsavedChanges())
        m_saveTimer.start(retryDelay);
    return transformed(this, m_taking, [outcome](const Outcome &) { return outcome; });
}

Outcome Workspace::exchangeWithFile()
{
    // A file that has vanished is written again, not taken for an empty workspace.
    if (!QFileInfo::exists(m_path))
        m_base = WorkspaceConfig().toJson();
    const QJsonObject ours = setup().toJson();
    const Result<WorkspaceFile> present = readWorkspace(m_path);
    if (!present)
        return present.error();
    Result<QJsonObject> file = present->json;
    if (*file != m_file) {
        const Result<WorkspaceConfig> theirs = WorkspaceConfig::fromJson(*file);
        if (const Result<WorkspaceConfig> whole = theirs ? checked(*theirs) : theirs; !whole)
            return whole.error().at(m_path);
        updateWarnings(*present);
    }
    if (ours != m_base)
        file = updateWorkspace(m_path, m_base, ours);
    if (!file)
        return file.error();
    m_base = ours;
    if (std::exchange(m_file, *file) == *file)
        return Done();

    const Result<WorkspaceConfig> read = WorkspaceConfig::fromJson(*file);
    const Result<WorkspaceConfig> whole = read ? checked(*read) : read;
    if (!whole)
        return whole.error().at(m_path);
    m_base = whole->toJson();
    if (m_base != ours)
        take(*whole);
    return Done();
}

Outcome Workspace::saveAs(const QString &path)
{
    const QJsonObject ours = setup().toJson();
    const QJsonObject file = m_path.isEmpty() ? ours : merged(m_base, ours, m_file).toObject();
    if (Outcome written = writeWorkspace(path, file); !written)
        return written;
    m_path = resolved(path);
    m_base = ours;
    m_file = file;
    m_trouble.reset();
    emit changed();
    return Done();
}

Result<WorkspaceConfig> Workspace::checked(const WorkspaceConfig &setup) const
{
    BoardSet scratch(m_boardSet.clock());
    if (const Outcome applied = applyConfig(scratch, setup); !applied)
        return applied.error();
    WorkspaceConfig whole = setup;
    whole.boards = boardsOf(scratch);
    return whole;
}

Outcome Workspace::edit(const std::function<Outcome(WorkspaceConfig &)> &change)
{
    WorkspaceConfig wanted = setup();
    if (Outcome changed = change(wanted); !changed)
        return changed;
    const Result<WorkspaceConfig> whole = checked(wanted);
    if (!whole)
        return Error::badInput(
            whole.error().message.section(u"]: "_s, -1)); // The place in the file is no news here.
    take(*whole);
    scheduleSave();
    return Done();
}

Outcome Workspace::removeBoard(const QString &name)
{
    return edit([this, &name](WorkspaceConfig &setup) -> Outcome {
        if (const Device *board = m_boardSet.find(name)) {
            for (const Interlock &interlock : std::as_const(setup.automation.interlocks)) {
                const Result<QList<BoardChannel>> members = membersOf(interlock, m_boardSet);
                if (members && std::ranges::count(*members, board, &BoardChannel::device) > 0)
                    return Error::badInput(
                        tr("%1 is part of the interlock \"%2\": remove that first.")
                            .arg(name, interlock.name));
            }
        }
        for (Scene &scene : setup.automation.scenes)
            scene.parts.removeIf([&name](const Scene::Part &part) { return part.board == name; });
        setup.boards.removeIf(
            [&name](const BoardEntry &board) { return board.config.name == name; });
        return Done();
    });
}

void Workspace::take(const WorkspaceConfig &setup)
{
    m_setup = setup;
    QList<Reply> removals{transformed(this, m_taking, [](const Outcome &) { return Done(); })};
    for (Device *device : m_boardSet.devices()) {
        const BoardConfig config = device->config();
        if (!config.isGuest
            && std::none_of(setup.boards.begin(), setup.boards.end(),
                            [&](const BoardEntry &board) { return board.config == config; }))
            removals.append(m_boardSet.remove(device));
    }
    m_taking = transformed(this, allOf(this, removals), [this](const Outcome &removed) {
        const Outcome applied = applyConfig(m_boardSet, m_setup);
        emit changed();
        if (!removed || !applied)
            emit failed((applied ? removed : applied).error().message);
        return applied;
    });
}

} // namespace relaydeck
