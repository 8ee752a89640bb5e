#include "app/workspace/workspacestore.h"

#include <QDir>
#include <QFileSystemWatcher>
#include <QJsonArray>

namespace relaydeck {
namespace {

constexpr Millis saveDelay = 300ms;
constexpr Millis retryDelay = 2s;
constexpr qsizetype mostWarnings = 5;
constexpr int mostAttempts = 5;

Result<Workspace> checked(const Result<WorkspaceConfig> &config, Workspace::Source source)
{
    Result<Workspace> workspace = config ? Workspace::from(*config, source) : config.error();
    const Outcome ports = workspace ? workspace->checkPorts(source) : Done();
    return ports ? workspace : ports.error();
}

/// Applies the edit and parses the result's JSON again, so that no accepted edit leaves a file that
/// cannot be opened.
Result<Edited> checkedEdit(const Workspace &workspace, const Edit &edit)
{
    Result<Edited> edited = applyEdit(workspace, edit);
    const Result<Workspace> whole =
        edited ? checked(WorkspaceConfig::fromJson(edited->workspace.config().toJson()),
                         Workspace::Source::Edit)
               : edited.error();
    return whole ? edited : whole.error();
}

/// An id that was only made from a name must be stored before that name changes, and a file that
/// was edited by hand may state too low a version. The pages keep what the former version implied.
QJsonObject withIdsAndVersion(QJsonObject json, const QJsonObject &ours)
{
    if (json.value(u"version") != ours[u"version"] && !json.contains(u"pages"))
        json.insert(u"pages", ours[u"pages"]);
    json[u"version"] = ours[u"version"];
    for (const QString &key : {u"boards"_s, u"scenes"_s, u"controllers"_s, u"blinds"_s}) {
        QHash<QString, QJsonValue> ids;
        for (const auto &item : ours[key].toArray())
            ids.insert(item[u"name"_s].toString(), item[u"id"_s]);
        QJsonArray list;
        for (const auto &item : json.value(key).toArray()) {
            QJsonObject object = item.toObject();
            if (const auto id = ids.constFind(object.value(u"name").toString().simplified());
                id != ids.cend())
                object[u"id"] = *id;
            list.append(object);
        }
        if (!list.isEmpty())
            json[key] = list;
    }
    return json;
}

} // namespace

WorkspaceStore::WorkspaceStore(Clock &clock) : m_saveTimer(clock, [this] { synchronise(); }) {}

Result<Workspace> WorkspaceStore::load(const WorkspaceFile &file)
{
    const JsonNode root(file.json);
    Result<Workspace> workspace = checked(WorkspaceConfig::from(root), Workspace::Source::File);
    if (!workspace)
        return workspace.error().at(m_path);
    QStringList warnings = file.warnings;
    for (const QString &warning :
         root.unknownKeys() + workspace->unknownSettings() + workspace->unsafeWiring())
        warnings.append(u"%1: %2"_s.arg(m_path, warning));
    if (const qsizetype more = warnings.size() - mostWarnings; more > 1)
        warnings = warnings.first(mostWarnings) << tr("It has %1 more such warnings.").arg(more);
    if (std::exchange(m_warnings, warnings) != warnings)
        emit statusChanged();
    return workspace;
}

Outcome WorkspaceStore::open(const QString &path)
{
    m_path = realPathOf(path);
    const Result<WorkspaceFile> file = readWorkspace(m_path);
    const Result<Workspace> workspace = file ? load(*file) : file.error();
    if (!workspace) {
        m_path.clear();
        return noteTrouble(workspace.error());
    }
    m_file = file->json;
    m_hasFile = file->state != WorkspaceFile::State::Missing;
    m_base = workspace->config().toJson();
    m_current = *workspace;
    emit changed();
    return noteTrouble(Done());
}

void WorkspaceStore::follow()
{
    if (m_path.isEmpty() || m_watcher)
        return;
    m_watcher = new QFileSystemWatcher(this);
    for (const auto signal :
         {&QFileSystemWatcher::fileChanged, &QFileSystemWatcher::directoryChanged}) {
        connect(m_watcher, signal, this, [this] {
            if (!m_saveTimer.isActive())
                m_saveTimer.start(saveDelay);
        });
    }
    watchFile();
}

// Saving replaces the file, which ends the watch on it, so the folder is watched as well.
void WorkspaceStore::watchFile()
{
    if (m_watcher)
        m_watcher->addPaths(m_hasFile ? QStringList{QFileInfo(m_path).absolutePath(), m_path}
                                      : QStringList{QFileInfo(m_path).absolutePath()});
}

void WorkspaceStore::take(const Workspace &workspace)
{
    m_current = workspace;
    m_isDirty = true;
    ++m_revision;
    if (!m_saveTimer.isActive() && !m_path.isEmpty())
        m_saveTimer.start(saveDelay);
    emit changed();
}

Outcome WorkspaceStore::apply(const Edit &edit)
{
    const Result<Edited> edited = checkedEdit(m_current, edit);
    if (!edited)
        return edited.error();
    take(edited->workspace);
    return Done{edited->warning};
}

Outcome WorkspaceStore::replace(const WorkspaceConfig &config)
{
    const Result<Workspace> workspace = checked(config, Workspace::Source::Edit);
    if (!workspace)
        return workspace.error();
    take(*workspace);
    return Done();
}

Reply WorkspaceStore::commit(const Edit &edit)
{
    return m_path.isEmpty() ? Reply::ready(apply(edit)) : enqueue(edit);
}

Reply WorkspaceStore::synchronise()
{
    return m_path.isEmpty() ? Reply::ready(Done()) : enqueue(std::nullopt);
}

Reply WorkspaceStore::enqueue(const std::optional<Edit> &edit)
{
    // While the disk stalls, requests without an edit share one queued save.
    if (!edit && m_saves.size() > 1 && !m_saves.back().edit)
        return m_saves.back().promise.future();
    const Reply reply = m_saves.emplace_back(PendingSave{edit}).promise.future();
    runNext();
    return reply;
}

void WorkspaceStore::runNext()
{
    if (m_task || m_saves.empty())
        return;
    m_saveTimer.stop();
    m_task = exchangeWithFile(m_saves.front().edit);
    m_task->then([this](const Outcome &outcome) {
        const Promise<Outcome> promise = m_saves.front().promise;
        m_saves.pop_front();
        m_task.reset();
        watchFile();
        // Retry on a timer: nothing signals that a full disk has room again.
        if (m_isDirty && !m_saveTimer.isActive())
            m_saveTimer.start(m_trouble ? retryDelay : saveDelay);
        runNext();
        promise.finish(outcome);
    });
}

Outcome WorkspaceStore::noteTrouble(const Outcome &outcome)
{
    const std::optional<Error> trouble = outcome ? std::nullopt : std::optional(outcome.error());
    if (std::exchange(m_trouble, trouble) != trouble)
        emit statusChanged();
    return outcome;
}

Task<Outcome> WorkspaceStore::exchangeWithFile(std::optional<Edit> edit)
{
    for (int attempt = 0; attempt < mostAttempts; ++attempt) {
        const auto reading =
            inBackground<Result<WorkspaceFile>>(std::bind_front(readWorkspace, m_path), m_worker);
        const Result<WorkspaceFile> file = co_await reading;
        if (!file)
            co_return noteTrouble(file.error());
        const QJsonObject empty = WorkspaceConfig().toJson();
        if (file->state == WorkspaceFile::State::Blank && m_base != empty)
            co_return noteTrouble(Error::badInput(
                tr("%1 is empty, so it is ignored. Delete it to have it written again.")
                    .arg(m_path)));
        // A file that has vanished is written again, not taken for an empty workspace.
        const bool isMissing = file->state == WorkspaceFile::State::Missing;
        if (!edit && !m_isDirty && isMissing != m_hasFile && file->json == m_file)
            co_return noteTrouble(Done());

        const qint64 revision = m_revision;
        const QJsonObject ours = m_current.config().toJson();
        WorkspaceFile wanted = *file;
        wanted.json = merged(m_base, ours, isMissing ? m_file : file->json).toObject();
        const bool hasOthersChanges = !isMissing && file->json != m_file;
        // The other program's file must be valid by itself, since merging could hide its errors.
        Result<Workspace> workspace = hasOthersChanges ? load(*file) : m_current;
        if (workspace && hasOthersChanges && wanted.json != file->json)
            workspace = load(wanted);
        if (!workspace)
            co_return noteTrouble(workspace.error());
        const Result<Edited> edited = edit ? checkedEdit(*workspace, *edit) : Edited{*workspace};
        if (!edited)
            co_return edited.error();
        const QJsonObject result = edited->workspace.config().toJson();
        const QJsonObject unedited = workspace->config().toJson();
        wanted.json = merged(unedited, result, wanted.json).toObject();

        // An older version implies what it does not say, so a change may be one of the version
        // alone.
        const bool isOlder = file->json[u"version"] != result[u"version"];
        if (wanted.json != file->json || (isOlder && (ours != m_base || result != unedited))) {
            wanted.json = withIdsAndVersion(wanted.json, result);
            const auto writing = inBackground<Result<bool>>(
                std::bind_front(replaceWorkspace, m_path, file->json, wanted.json), m_worker);
            const Result<bool> written = co_await writing;
            if (!written)
                co_return edit && !m_isDirty ? written.error() : noteTrouble(written.error());
            if (!*written)
                continue;
        }
        m_hasFile = !isMissing || wanted.json != file->json;
        // Changes made meanwhile are merged in the next exchange, for which the file then counts
        // as changed by others.
        const bool isOvertaken = revision != m_revision;
        m_base = isOvertaken ? ours : result;
        m_file = isOvertaken && result != ours ? QJsonObject() : wanted.json;
        m_isDirty = isOvertaken;
        if (isOvertaken && result != ours) {
            Task<Outcome> next = exchangeWithFile(std::nullopt);
            const Outcome caughtUp = co_await std::move(next);
            co_return caughtUp ? Done{edited->warning} : caughtUp;
        }
        if (result != ours) {
            m_current = edited->workspace;
            emit changed();
        }
        co_return noteTrouble(Done{edited->warning});
    }
    co_return noteTrouble(Error::badInput(tr("Another program keeps changing %1.").arg(m_path)));
}

Reply WorkspaceStore::saveCopy(const QString &path, const WorkspaceConfig &config)
{
    const QJsonObject ours = config.toJson();
    const QJsonObject json =
        m_hasFile ? withIdsAndVersion(merged(m_base, ours, m_file).toObject(), ours) : ours;
    return inBackground<Outcome>(std::bind_front(writeWorkspace, path, json), m_worker);
}

} // namespace relaydeck
