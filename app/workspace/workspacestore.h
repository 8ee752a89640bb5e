#pragma once

#include "app/core/background.h"
#include "app/core/clock.h"
#include "app/core/task.h"
#include "app/workspace/edit.h"
#include "app/workspace/workspacefile.h"

#include <deque>

class QFileSystemWatcher;

namespace relaydeck {

/// Holds the workspace in force, and keeps it and its file in step, both ways. After `open()` the
/// file is touched only on a worker. With no file it saves nothing.
class WorkspaceStore : public QObject
{
    Q_OBJECT

public:
    explicit WorkspaceStore(Clock &clock);

    const Workspace &current() const { return m_current; }
    const QString &path() const { return m_path; }
    bool hasFile() const { return m_hasFile; }
    /// Why the file and the workspace are out of step.
    const std::optional<Error> &trouble() const { return m_trouble; }
    bool hasUnsavedChanges() const { return m_isDirty && !m_path.isEmpty(); }
    /// What is odd in the file, though it opens: unknown keys, bad bytes.
    const QStringList &warnings() const { return m_warnings; }

    Outcome open(const QString &path);
    /// From now on, changes that others make to the file are taken in. A damaged file is ignored.
    void follow();

    /// The edit takes effect at once, and is saved as soon as the file can be written.
    Outcome apply(const Edit &edit);
    /// Like `apply()`, for a whole configuration.
    Outcome replace(const WorkspaceConfig &config);
    /// The edit takes effect only once it has been saved.
    Reply commit(const Edit &edit);
    /// Saves our changes and takes in those of others, now.
    Reply synchronise();
    /// Saves `config` to another file, keeping the unknown keys of our own file.
    Reply saveCopy(const QString &path, const WorkspaceConfig &config);

signals:
    void changed();
    /// `trouble()` or `warnings()` has changed.
    void statusChanged();

private:
    struct PendingSave {
        std::optional<Edit> edit{};
        Promise<Outcome> promise{};
    };

    void take(const Workspace &workspace);
    Reply enqueue(const std::optional<Edit> &edit);
    void runNext();
    Task<Outcome> exchangeWithFile(std::optional<Edit> edit);
    Result<Workspace> load(const WorkspaceFile &file);
    Outcome noteTrouble(const Outcome &outcome);
    void watchFile();

    Workspace m_current;
    QString m_path;
    /// Our configuration and the file's contents, as of the last exchange.
    QJsonObject m_base;
    QJsonObject m_file;
    bool m_hasFile = false;
    bool m_isDirty = false;
    /// Counts our changes, so that `exchangeWithFile()` notices any made while it waits.
    qint64 m_revision = 0;
    std::optional<Error> m_trouble;
    QStringList m_warnings;
    QFileSystemWatcher *m_watcher = nullptr;
    Worker m_worker;
    /// While `m_task` is set, the first is running.
    std::deque<PendingSave> m_saves;
    std::optional<Task<Outcome>> m_task;
    Timer m_saveTimer;
};

} // namespace relaydeck
