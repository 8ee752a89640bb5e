#pragma once

#include "app/station/status.h"
#include "app/workspace/workspacestore.h"

#include <QObject>

namespace relaydeck {

/// The latest runs of each rule and sequence, and the file beside the workspace that keeps them.
/// The file is read only when it is needed, on a worker. Runs follow a rename.
class RunLog : public QObject
{
    Q_OBJECT

public:
    using Kind = RunRecord::Kind;
    static constexpr int version = 1;
    static constexpr qsizetype mostRuns = 5;
    static constexpr qint64 sizeLimit = qint64(64) * 1024 * 1024;

    RunLog(Clock &clock, const WorkspaceStore &store);

    static QByteArray format(const QList<RunRecord> &records);
    /// A run that was saved while still running gets the result Unknown.
    static Result<QList<RunRecord>> parse(const QByteArray &bytes);

    void setPath(const QString &path, bool writesIt);
    /// Finishes when the file has been read. Never fails.
    Reply load();
    QList<RunRecord> records() const;
    std::optional<QDateTime> lastDueOf(const QString &rule) const;

    /// These three do nothing for a name that the workspace does not have.
    void follow(Kind kind, const QString &name, const Reply &running, bool isTest = false);
    void noteSkipped(const QString &rule, const QString &reason);
    void noteDue(const QString &rule, const QDateTime &due);

    /// Finishes when all changes so far are on disk. The note says if they are not.
    Reply save();

signals:
    void changed(const relaydeck::RunRecord &record);
    void noticed(const QString &text);

private:
    using Key = std::pair<Kind, QString>;
    using RecordPtr = std::shared_ptr<RunRecord>;

    RecordPtr recordOf(Kind kind, const QString &name);
    void add(RunRecord &record, const Run &run);
    void noteChange(const RunRecord &record);
    void applyWorkspace();
    void takeIn(const QList<RunRecord> &stored);

    Clock &m_clock;
    const WorkspaceStore &m_store;
    /// The names as of the last change of the workspace.
    std::map<Kind, QStringList> m_names;
    std::map<Key, RecordPtr> m_records;
    QString m_path;
    bool m_writesFile = false;
    bool m_isDirty = false;
    std::optional<Reply> m_loading;
    Reply m_saving = Reply::ready(Done());
    Instant m_nextSave{};
    Timer m_saveTimer{m_clock, [this] { save(); }};
    Worker m_worker;
};

} // namespace relaydeck
