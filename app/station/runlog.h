#pragma once

#include "app/station/runsfile.h"
#include "app/workspace/workspacestore.h"

#include <QObject>
#include <deque>

namespace relaydeck {

/// The latest runs of each rule and sequence, and what the rules and the controllers must remember
/// across a restart. Their file is read only when it is needed, on a worker. All follows a rename.
class RunLog : public QObject
{
    Q_OBJECT

public:
    using Kind = RunRecord::Kind;

    RunLog(Clock &clock, const WorkspaceStore &store);

    void setPath(const QString &path);
    /// Finishes when the file has been read. Never fails.
    Reply load();
    QList<RunRecord> records() const;
    /// These are whole only once `load()` has finished.
    std::optional<QDateTime> lastDueOf(const QString &rule) const { return ofRule(rule).lastDue; }
    QList<Run> runsOf(const QString &rule) const { return ofRule(rule).runs; }
    RuleMemory memoryOf(const QString &rule) const { return ofRule(rule).memory; }
    const ControlMemory &control() const { return m_control; }
    const Outputs &leftOn() const { return m_leftOn; }
    Outputs missedOffsOf(const QString &rule) const { return m_missedOffs.value(rule); }
    std::optional<double> blindPosition(const QString &id) const { return m_blinds.value(id); }
    const QDateTime &watchedUntil() const { return m_watchedUntil; }

    /// These five do nothing for a name that the workspace does not have.
    void follow(Kind kind, const QString &name, const Reply &running, bool isTest = false);
    void noteSkipped(const QString &rule, const QString &reason);
    void noteDue(const QString &rule, const QDateTime &due);
    void remember(const QString &rule, const RuleMemory &memory);
    void setMissedOffs(const QString &rule, const Outputs &outputs);
    void setControl(ControlMemory memory);
    void setLeftOn(const Outputs &outputs);
    void setBlindPosition(const QString &id, std::optional<double> position);
    /// Only a time that has passed a firing is worth a save of its own.
    void setWatchedUntil(const QDateTime &time, bool hasPassedAFiring);

    /// For a change that a crash must not lose. Finishes when it is on disk, or after a short
    /// timeout, so as not to hold up a rule. Never fails.
    Reply saveAtOnce();
    /// Finishes when all changes so far are on disk. The note says if they are not.
    Reply save();

signals:
    void changed(const relaydeck::RunRecord &record);
    void ruleRenamed(const QString &from, const QString &to);
    void noticed(const QString &text);

private:
    using Key = std::pair<Kind, QString>;
    using RecordPtr = std::shared_ptr<RunRecord>;

    /// An empty record, if it has none.
    RunRecord ofRule(const QString &rule) const;
    RecordPtr recordOf(Kind kind, const QString &name);
    void add(RunRecord &record, const Run &run);
    void noteChange(const RunRecord &record);
    void saveSoon();
    void hurry();
    void applyWorkspace();
    void startAnew(const Error &damage);
    void takeIn(const RunsFile &stored);

    Clock &m_clock;
    const WorkspaceStore &m_store;
    /// The names as of the last change of the workspace.
    std::map<Kind, QStringList> m_names;
    std::map<Key, RecordPtr> m_records;
    ControlMemory m_control;
    Outputs m_leftOn;
    QMap<QString, std::optional<double>> m_blinds;
    QMap<QString, Outputs> m_missedOffs;
    QDateTime m_watchedUntil;
    QString m_path;
    bool m_isDirty = false;
    std::optional<Reply> m_loading;
    Reply m_saving = Reply::ready(Done());
    Instant m_nextSave{};
    /// The times of the latest saves that did not wait for the interval.
    std::deque<Instant> m_hurriedSaves;
    Promise<Outcome> m_hurriedSave;
    Timer m_hurryTimer{m_clock, [this] { hurry(); }};
    Timer m_saveTimer{m_clock, [this] { save(); }};
    Worker m_worker;
};

} // namespace relaydeck
