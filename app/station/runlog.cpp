#include "app/station/runlog.h"

#include "app/core/duration.h"
#include "app/core/jsontext.h"
#include "app/core/replies.h"
#include "app/core/textfile.h"
#include "app/platform/replacefile.h"

#include <QFile>
#include <QJsonArray>
#include <QSet>

namespace relaydeck {
namespace {

/// The delay lets a short run be written once, with its result. The interval keeps a busy rule from
/// wearing out an SD card.
constexpr Millis runSaveDelay = 1s;
constexpr Millis runSaveInterval = 30s;
constexpr int runsNestingLimit = 8;
constexpr qsizetype longestReason = 500;

QString listKeyOf(RunRecord::Kind kind)
{
    return kind == RunRecord::Kind::Rule ? u"rules"_s : u"sequences"_s;
}

QDateTime timeIn(const JsonNode &node)
{
    const QDateTime time = QDateTime::fromString(node.text(), Qt::ISODateWithMs).toUTC();
    if (!time.isValid())
        node.addError(RunLog::tr("This must be a date and a time."));
    return time;
}

Run runIn(const JsonNode &node)
{
    using enum Run::Result;
    Run run{timeIn(node[u"start"_s]), Unknown, node[u"reason"_s].text(),
            node[u"duration"_s].duration().value_or(0ms), node[u"test"_s].flag()};
    for (const Run::Result result : {Done, Skipped, Stopped, Failed}) {
        if (node[u"result"_s].text() == keyOf(result))
            run.result = result;
    }
    return run;
}

Result<QList<RunRecord>> readRuns(const QString &path)
{
    if (!QFile::exists(path))
        return QList<RunRecord>();
    const Result<QByteArray> bytes = readFile(path, RunLog::sizeLimit);
    const Result<QList<RunRecord>> records = bytes ? RunLog::parse(*bytes) : bytes.error();
    return records || !bytes ? records : records.error().at(path);
}

} // namespace

RunLog::RunLog(Clock &clock, const WorkspaceStore &store) : m_clock(clock), m_store(store)
{
    connect(&store, &WorkspaceStore::changed, this, &RunLog::applyWorkspace);
}

QByteArray RunLog::format(const QList<RunRecord> &records)
{
    std::map<Kind, QJsonArray> lists;
    for (const RunRecord &record : records) {
        QJsonArray runs;
        for (const Run &run : record.runs)
            runs.append(withoutEmpty(
                {{u"start"_s, run.start.toString(Qt::ISODateWithMs)},
                 {u"result"_s, keyOf(run.result)},
                 {u"reason"_s, run.reason},
                 {u"duration"_s, formatDuration(std::min(run.duration, longestDuration))},
                 {u"test"_s, run.isTest}}));
        lists[record.kind].append(withoutEmpty(
            {{u"name"_s, record.name},
             {u"runs"_s, runs},
             {u"lastDue"_s, record.lastDue.value_or(QDateTime()).toString(Qt::ISODateWithMs)}}));
    }
    QJsonObject root{{u"version"_s, version}};
    for (const auto &[kind, list] : lists)
        root.insert(listKeyOf(kind), list);
    return QJsonDocument(root).toJson(QJsonDocument::Compact);
}

Result<QList<RunRecord>> RunLog::parse(const QByteArray &bytes)
{
    const Result<DecodedText> text = decodeText(bytes);
    const Result<ParsedJson> json =
        text ? parseJsonText(text->text, runsNestingLimit) : text.error();
    if (!json)
        return json.error();
    const JsonNode root(json->document.object());
    if (root[u"version"_s].number(0) != version)
        return Error::badInput(tr("It is no list of runs of version %1.").arg(version));
    QList<RunRecord> records;
    for (const Kind kind : {Kind::Rule, Kind::Sequence}) {
        for (const JsonNode &node : root[listKeyOf(kind)].items()) {
            RunRecord &record = records.emplace_back(RunRecord{kind, node[u"name"_s].text()});
            for (const JsonNode &run : node[u"runs"_s].items().mid(0, mostRuns))
                record.runs.append(runIn(run));
            if (node[u"lastDue"_s].exists())
                record.lastDue = timeIn(node[u"lastDue"_s]);
        }
    }
    const Outcome verdict = root.verdict();
    return verdict ? Result(records) : verdict.error();
}

void RunLog::setPath(const QString &path, bool writesIt)
{
    m_path = path;
    m_writesFile = writesIt;
    m_loading.reset();
}

Reply RunLog::load()
{
    if (m_path.isEmpty() || m_loading)
        return m_loading.value_or(Reply::ready(Done()));
    const Promise<Outcome> loaded;
    m_loading = loaded.future();
    inBackground<Result<QList<RunRecord>>>(std::bind_front(readRuns, m_path), m_worker)
        .then(this, [this, loaded](const Result<QList<RunRecord>> &stored) {
            if (stored)
                takeIn(*stored);
            else
                emit noticed(tr("The list of earlier runs cannot be read, and starts anew. %1")
                                 .arg(stored.error().message));
            loaded.finish(Done());
        });
    return loaded.future();
}

void RunLog::takeIn(const QList<RunRecord> &stored)
{
    for (const RunRecord &old : stored) {
        const RecordPtr record = recordOf(old.kind, old.name);
        m_isDirty = m_isDirty || !record;
        if (!record)
            continue;
        record->runs = (record->runs + old.runs).mid(0, mostRuns);
        record->lastDue = record->lastDue ? record->lastDue : old.lastDue;
    }
}

QList<RunRecord> RunLog::records() const
{
    QList<RunRecord> all;
    for (const auto &[key, record] : m_records)
        all.append(*record);
    return all;
}

std::optional<QDateTime> RunLog::lastDueOf(const QString &rule) const
{
    const auto found = m_records.find({Kind::Rule, rule});
    return found == m_records.end() ? std::nullopt : found->second->lastDue;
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
        run.result = outcome                                          ? Run::Result::Done
                     : outcome.error().kind == Error::Kind::Cancelled ? Run::Result::Stopped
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
    if (const RecordPtr record = recordOf(Kind::Rule, rule))
        record->lastDue = due;
}

void RunLog::noteChange(const RunRecord &record)
{
    m_isDirty = true;
    if (!m_saveTimer.isActive() && m_writesFile)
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
            auto node = m_records.extract({kind, before[place]});
            if (node.empty())
                continue;
            const RecordPtr &record = node.mapped();
            const bool isRename = names.size() == before.size() && !before.contains(names[place]);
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
    if (!m_writesFile || (!m_isDirty && !m_loading))
        return m_saving;
    const Promise<Outcome> saved;
    load().then(this, [this, saved](const Outcome &) {
        if (std::exchange(m_isDirty, false)) {
            m_nextSave = m_clock.now() + runSaveInterval;
            const Reply writing = inBackground<Outcome>(
                [path = m_path, all = records()] {
                    return replaceFile(path, format(all), Backup::None);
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
