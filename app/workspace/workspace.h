#pragma once

#include "app/core/clock.h"
#include "app/core/future.h"
#include "app/workspace/workspaceconfig.h"

class QFileSystemWatcher;

namespace relaydeck {

class BoardSet;
class Device;
struct WorkspaceFile;

/// Keeps the deck and the workspace file in step, both ways. With no file it saves nothing.
class Workspace : public QObject
{
    Q_OBJECT

public:
    explicit Workspace(BoardSet &boardSet);

    const QString &path() const { return m_path; }
    /// Why the file and the deck are out of step.
    const std::optional<Error> &trouble() const { return m_trouble; }
    /// Whether that trouble keeps changes of ours out of the file.
    bool hasUnsavedChanges() const { return m_trouble && setup().toJson() != m_base; }
    /// What is odd in the file, though it opens: unknown keys, bad bytes.
    const QStringList &warnings() const { return m_warnings; }
    /// As it is now, boards included.
    WorkspaceConfig setup() const;

    /// Fills an empty deck. Opens no port.
    Outcome open(const QString &path);
    /// From now on, changes are saved by themselves, and those of other programs are taken in.
    void follow();
    /// Saves our changes and takes in those of others, now.
    Reply synchronise();
    Outcome saveAs(const QString &path);

    /// Checks the changed set-up whole, and then takes it. A board whose connection has changed is
    /// wound up and made anew.
    Outcome edit(const std::function<Outcome(WorkspaceConfig &)> &change);

    Outcome removeBoard(const QString &name);

signals:
    /// The path, the trouble, the warnings, or anything of the set-up that is not a board's.
    void changed();
    /// A board could not be wound up, or made anew.
    void failed(const QString &message);

private:
    /// The same set-up, as boards would give it back.
    Result<WorkspaceConfig> checked(const WorkspaceConfig &setup) const;
    void take(const WorkspaceConfig &setup);
    Outcome exchangeWithFile();
    void updateWarnings(const WorkspaceFile &file);
    void watch(const Device *device);
    void scheduleSave();

    BoardSet &m_boardSet;
    QString m_path;
    /// Its boards are those of the boardSet, except while some are being replaced.
    WorkspaceConfig m_setup;
    /// Our view of the file, as of the last exchange.
    QJsonObject m_base;
    QJsonObject m_file;
    Reply m_taking = Reply::ready(Done());
    std::optional<Error> m_trouble;
    QStringList m_warnings;
    QFileSystemWatcher *m_watcher = nullptr;
    Timer m_saveTimer;
};

} // namespace relaydeck
