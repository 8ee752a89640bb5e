#include "app/station/runlog.h"

#include "app/core/replies.h"
#include "app/platform/replacefile.h"

#include <QSet>

namespace relaydeck {
namespace {

/// The delay lets a short run be written once, with its result. The interval keeps a busy rule from
/// wearing out an SD card.
constexpr Millis runSaveDelay = 1s;
constexpr Millis runSaveInterval = 30s;
constexpr std::size_t mostHurriedSavesInAnInterval = 20;
constexpr Millis runSavePatience = 250ms;
constexpr qsizetype longestReason = 500;
constexpr qsizetype mostRuns = RunsFile::mostRuns;

} // namespace

RunLog::RunLog(Clock &clock, const WorkspaceStore &store) : m_clock(clock), m_store(store)
{
    connect(&store, &WorkspaceStore::changed, this, &RunLog::applyWorkspace);
}

void RunLog::setPath(const QString &path)
{
    m_path = path;
    m_loading.reset();
}

Reply RunLog::load()
{
    if (m_path.isEmpty() || m_loading)
        return m_loading.value_or(Reply::ready(Done()));
    const Promise<Outcome> loaded;
    m_loading = loaded.future();
    inBackground<Result<RunsFile>>(
        std::bind_front(RunsFile::read, m_path, RunsFile::Moment::of(m_clock)), m_worker)
        .then(this, [this, loaded](const Result<RunsFile> &stored) {
            if (stored)
                takeIn(*stored);
            else
                startAnew(stored.error());
            loaded.finish(Done());
        });
    return loaded.future();
}

// The file may have said that All off was given, or that a well is dry.
void RunLog::startAnew(const Error &damage)
{
    ControlMemory paused;
    for (const Controller &controller : m_store.current().automation().controllers)
        paused.controllers[controller.id].pause = KeptOfController::Pause::Paused;
    setControl(paused);
    emit noticed(
        tr("The list of earlier runs cannot be read, and starts anew. %1").arg(damage.message));
}

void RunLog::takeIn(const RunsFile &stored)
{
    m_control = stored.control;
    m_leftOn = stored.leftOn;
    m_missedOffs = stored.missedOffs;
    const auto newer = std::exchange(m_blinds, stored.blinds);
    m_blinds.insert(newer);
    m_watchedUntil = stored.watchedUntil;
    for (const RunRecord &old : stored.records) {
        const RecordPtr record = recordOf(old.kind, old.name);
        m_isDirty = m_isDirty || !record;
        if (!record)
            continue;
        record->runs = (record->runs + old.runs).mid(0, mostRuns);
        record->lastDue = record->lastDue ? record->lastDue : old.lastDue;
        record->memory = old.memory;
    }
}

QList<RunRecord> RunLog::records() const
{
    QList<RunRecord> all;
    for (const auto &[key, record] : m_records)
        all.append(*record);
    return all;
}

RunRecord RunLog::ofRule(const QString &rule) const
{
    const auto found = m_records.find({Kind::Rule, rule});
    return found == m_records.end() ? RunRecord() : *found->second;
}

RunLog::RecordPtr RunLog::recordOf(Kind kind, const QString &name)
{
    if (const auto found = m_records.find({kind, name}); found != m_records.end())
        return found->second;
    if (!m_names[kind].contains(name))
        return nullptr;
    return m_records[{kind, name}] = std::make_shared<RunRecord>(RunRecord{kind, name});
}

void RunLog::add(RunRecord &record, const Run &run)
{
    record.runs.prepend(run);
    // Keep a running run: the firings that are skipped because of it must not push it out.
    const auto oldest =
        std::find_if(record.runs.rbegin(), record.runs.rend(),
                     [](const Run &known) { return known.result != Run::Result::Running; });
    if (record.runs.size() > mostRuns)
        record.runs.removeAt(oldest == record.runs.rend() ? mostRuns
                                                          : record.runs.rend() - oldest - 1);
    noteChange(record);
}

void RunLog::follow(Kind kind, const QString &name, const Reply &running, bool isTest)
{
    const RecordPtr record = recordOf(kind, name);
    if (!record)
        return;
    const Run started{.start = m_clock.wallTime(), .isTest = isTest};
    add(*record, started);
    running.then(this, [this, record, started, began = m_clock.now()](const Outcome &outcome) {
        const qsizetype place = record->runs.indexOf(started);
        if (place < 0)
            return;
        Run &run = record->runs[place];
        run.duration = m_clock.now() - began;
        run.result = Run::Result::Done;
        if (!outcome)
            run.result = outcome.error().kind == Error::Kind::Cancelled ? Run::Result::Stopped
                                                                        : Run::Result::Failed;
        run.reason = outcome ? QString() : outcome.error().message.left(longestReason);
        noteChange(*record);
    });
}

void RunLog::noteSkipped(const QString &rule, const QString &reason)
{
    if (const RecordPtr record = recordOf(Kind::Rule, rule))
        add(*record, {m_clock.wallTime(), Run::Result::Skipped, reason});
}

void RunLog::noteDue(const QString &rule, const QDateTime &due)
{
    if (const RecordPtr record = recordOf(Kind::Rule, rule)) {
        record->lastDue = due;
        m_isDirty = true;
    }
}

void RunLog::remember(const QString &rule, const RuleMemory &memory)
{
    const RecordPtr record = recordOf(Kind::Rule, rule);
    if (!record || record->memory == memory)
        return;
    saveSoon();
    if (std::exchange(record->memory, memory).passing != memory.passing)
        emit changed(*record);
}

void RunLog::setControl(ControlMemory memory)
{
    memory.controllers.removeIf(
        [](const auto &entry) { return entry.value() == KeptOfController(); });
    memory.relays.removeIf([](const auto &entry) { return entry.value() == KeptOfRelay(); });
    if (std::exchange(m_control, memory) != memory)
        saveSoon();
}

void RunLog::setLeftOn(const Outputs &outputs)
{
    if (std::exchange(m_leftOn, outputs) == outputs)
        return;
    for (Outputs &missed : m_missedOffs)
        missed = missed & outputs;
    saveSoon();
}

void RunLog::setMissedOffs(const QString &rule, const Outputs &outputs)
{
    if (missedOffsOf(rule) == outputs || !recordOf(Kind::Rule, rule))
        return;
    m_missedOffs[rule] = outputs;
    saveSoon();
}

void RunLog::setWatchedUntil(const QDateTime &time, bool hasPassedAFiring)
{
    m_watchedUntil = time;
    if (hasPassedAFiring)
        saveSoon();
}

void RunLog::setBlindPosition(const QString &id, std::optional<double> position)
{
    m_blinds[id] = position;
    saveSoon();
}

// The changes of one turn of the event loop are one write, and a busy rule gets only so many.
void RunLog::saveSoon()
{
    m_isDirty = true;
    if (m_path.isEmpty() || m_hurryTimer.isActive())
        return;
    const Instant now = m_clock.now();
    std::erase_if(m_hurriedSaves, [now](Instant time) { return time + runSaveInterval <= now; });
    m_hurryTimer.startAt(m_hurriedSaves.size() < mostHurriedSavesInAnInterval
                             ? now
                             : m_hurriedSaves.front() + runSaveInterval);
}

Reply RunLog::saveAtOnce()
{
    if (m_path.isEmpty())
        return Reply::ready(Done());
    m_hurryTimer.start(0ms);
    return withTimeout(m_clock, m_hurriedSave.future(), runSavePatience, Done(), this);
}

void RunLog::hurry()
{
    m_hurriedSaves.push_back(m_clock.now());
    save().then(this, [saved = std::exchange(m_hurriedSave, {})](const Outcome &) {
        saved.finish(Done());
    });
}

void RunLog::noteChange(const RunRecord &record)
{
    m_isDirty = true;
    if (!m_saveTimer.isActive() && !m_path.isEmpty())
        m_saveTimer.startAt(std::max(m_clock.now() + runSaveDelay, m_nextSave));
    emit changed(record);
}

// A new name at the index of a name that is gone counts as a rename.
void RunLog::applyWorkspace()
{
    const Automation &automation = m_store.current().automation();
    for (const auto &[kind, names] : {std::pair(Kind::Rule, namesOf(automation.rules)),
                                      std::pair(Kind::Sequence, namesOf(automation.sequences))}) {
        const QStringList before = std::exchange(m_names[kind], names);
        const QSet<QString> kept(names.begin(), names.end());
        for (qsizetype place = 0; place < before.size(); ++place) {
            if (kept.contains(before[place]))
                continue;
            load(); // The file's runs of that name must go too.
            const bool isRename = names.size() == before.size() && !before.contains(names[place]);
            if (kind == Kind::Rule && isRename)
                emit ruleRenamed(before[place], names[place]);
            for (KeptOfRelay &relay : m_control.relays) {
                if (kind == Kind::Rule && relay.holdingRules.removeOne(before[place]) && isRename)
                    relay.holdingRules.append(names[place]);
            }
            if (const Outputs missed =
                    kind == Kind::Rule ? m_missedOffs.take(before[place]) : Outputs();
                isRename && !missed.isEmpty())
                m_missedOffs[names[place]] = missed;
            auto node = m_records.extract({kind, before[place]});
            if (node.empty())
                continue;
            const RecordPtr &record = node.mapped();
            record->name = isRename ? names[place] : QString();
            if (isRename)
                m_records.insert({{kind, record->name}, record});
            noteChange(*record);
        }
    }
}

Reply RunLog::save()
{
    m_saveTimer.stop();
    if (m_path.isEmpty() || (!m_isDirty && !m_loading))
        return m_saving;
    const Promise<Outcome> saved;
    load().then(this, [this, saved](const Outcome &) {
        if (std::exchange(m_isDirty, false)) {
            m_nextSave = m_clock.now() + runSaveInterval;
            const Reply writing = inBackground<Outcome>(
                [path = m_path,
                 file = RunsFile{records(), m_leftOn, m_watchedUntil, m_control, m_blinds,
                                 m_missedOffs},
                 now = RunsFile::Moment::of(m_clock)] {
                    return replaceFile(path, file.format(now), Backup::None);
                },
                m_worker);
            m_saving = transformed(this, writing, [this, told = m_saving](const Outcome &outcome) {
                m_isDirty = m_isDirty || !outcome;
                const QString note = outcome ? QString()
                                             : tr("The latest runs are not being saved. %1")
                                                   .arg(outcome.error().message);
                if (!outcome && (!told.isFinished() || told.result()->note != note))
                    emit noticed(note);
                return Done{note};
            });
        }
        m_saving.then(this, [saved](const Outcome &outcome) { saved.finish(outcome); });
    });
    return saved.future();
}

} // namespace relaydeck
