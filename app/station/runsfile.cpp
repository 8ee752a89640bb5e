#include "app/station/runsfile.h"

#include "app/core/duration.h"
#include "app/core/textfile.h"
#include "app/station/statefile.h"

#include <QFile>
#include <QJsonDocument>

namespace relaydeck {
namespace {

using Passing = RuleMemory::Passing;

QString recordsKeyOf(RunRecord::Kind kind)
{
    return kind == RunRecord::Kind::Rule ? u"rules"_s : u"sequences"_s;
}

QString textOf(const QDateTime &time)
{
    return time.toString(Qt::ISODateWithMs);
}

QDateTime timeIn(const JsonNode &node)
{
    const QDateTime time = QDateTime::fromString(node.text(), Qt::ISODateWithMs).toUTC();
    if (!time.isValid())
        node.addError(Text::tr("This must be a date and a time."));
    return time;
}

QJsonObject runToJson(const Run &run)
{
    return withoutEmpty({{u"start"_s, textOf(run.start)},
                         {u"result"_s, keyOf(run.result)},
                         {u"reason"_s, run.reason},
                         {u"duration"_s, formatDuration(std::min(run.duration, longestDuration))},
                         {u"test"_s, run.isTest}});
}

Run runIn(const JsonNode &node)
{
    using enum Run::Result;
    const Run::Result result = fromKey<Run::Result>(node[u"result"_s].text()).value_or(Unknown);
    return {timeIn(node[u"start"_s]), result == Running ? Unknown : result,
            node[u"reason"_s].text(), node[u"duration"_s].duration().value_or(0ms),
            node[u"test"_s].flag()};
}

QJsonObject memoryToJson(const RuleMemory &memory, const RunsFile::Moment &now)
{
    const auto &[step, deadline, left] = memory.progress;
    const QString state = memory.lastState == true ? u"met"_s : u"unmet"_s;
    return withoutEmpty(
        {{u"passing"_s, memory.passing == Passing::Unknown ? QString() : keyOf(memory.passing)},
         {u"lastState"_s, memory.lastState ? state : QString()},
         {u"step"_s, step > 0 ? QJsonValue(step) : QJsonValue()},
         {u"deadlineMs"_s, toJson(deadline)},
         {u"deadline"_s,
          deadline ? textOf(now.wall.addMSecs((*deadline - now.steady).count())) : QString()},
         {u"left"_s, left ? formatDuration(std::min(*left, longestDuration)) : QString()}});
}

RuleMemory memoryIn(const JsonNode &node, const RunsFile::Moment &now, bool isSameBoot)
{
    constexpr double mostSteps = 1e7;
    RuleMemory memory{.passing =
                          fromKey<Passing>(node[u"passing"_s].text()).value_or(Passing::Unknown)};
    if (node[u"lastState"_s].exists())
        memory.lastState = node[u"lastState"_s].text() == u"met";
    RunProgress &progress = memory.progress;
    progress.step = static_cast<qint64>(std::clamp(node[u"step"_s].number(0), 0.0, mostSteps));
    progress.left = node[u"left"_s].duration();
    if (!node[u"deadline"_s].exists())
        return memory;

    const Millis byWall(now.wall.msecsTo(timeIn(node[u"deadline"_s])));
    progress.deadline = isSameBoot ? instantIn(node[u"deadlineMs"_s], now.steady)
                                   : now.steady + std::clamp(byWall, 0ms, longestDuration);
    // After a crash the relays have stayed on until now. How long they did before the computer went
    // down is not known, so then the whole time is left.
    if (!progress.left && progress.deadline)
        progress.left = isSameBoot || byWall > 0ms ? std::max(*progress.deadline - now.steady, 0ms)
                                                   : longestDuration;
    return memory;
}

} // namespace

QByteArray RunsFile::format(const Moment &now) const
{
    std::map<RunRecord::Kind, QJsonArray> lists;
    for (const RunRecord &record : records) {
        QJsonArray runs;
        for (const Run &run : record.runs)
            runs.append(runToJson(run));
        lists[record.kind].append(
            withoutEmpty({{u"name"_s, record.name},
                          {u"runs"_s, runs},
                          {u"lastDue"_s, textOf(record.lastDue.value_or(QDateTime()))},
                          {u"memory"_s, memoryToJson(record.memory, now)}}));
    }
    QJsonArray on;
    for (const auto &[bank, outputs] : leftOn.asKeyValueRange())
        on.append(
            QJsonObject{{u"board"_s, bank.board}, {listKeyOf(bank.kind), numbersOf(outputs)}});

    QJsonObject root{{u"version"_s, version},
                     {u"boot"_s, now.boot},
                     {u"watchedUntil"_s, textOf(watchedUntil)},
                     {u"leftOn"_s, on}};
    for (const auto &[kind, list] : lists)
        root.insert(recordsKeyOf(kind), list);
    return QJsonDocument(withoutEmpty(root)).toJson(QJsonDocument::Compact);
}

Result<RunsFile> RunsFile::parse(const QByteArray &bytes, const Moment &now)
{
    const Result<JsonNode> read = parseStateFile(bytes, version);
    if (!read)
        return read.error();
    const JsonNode &root = *read;
    const bool isSameBoot = root[u"boot"_s].text() == now.boot;

    RunsFile file;
    for (const RunRecord::Kind kind : {RunRecord::Kind::Rule, RunRecord::Kind::Sequence}) {
        for (const JsonNode &node : root[recordsKeyOf(kind)].items()) {
            RunRecord &record = file.records.emplace_back(RunRecord{kind, node[u"name"_s].text()});
            for (const JsonNode &run : node[u"runs"_s].items().mid(0, mostRuns))
                record.runs.append(runIn(run));
            if (node[u"lastDue"_s].exists())
                record.lastDue = timeIn(node[u"lastDue"_s]);
            record.memory = memoryIn(node[u"memory"_s], now, isSameBoot);
        }
    }
    for (const JsonNode &node : root[u"leftOn"_s].items()) {
        for (const ChannelKind kind : outputKinds) {
            if (const RelayMask outputs = maskIn(node[listKeyOf(kind)]); outputs.any())
                file.leftOn[{node[u"board"_s].text(), kind}] = outputs;
        }
    }
    if (root[u"watchedUntil"_s].exists())
        file.watchedUntil = timeIn(root[u"watchedUntil"_s]);
    const Outcome verdict = root.verdict();
    return verdict ? Result(file) : verdict.error();
}

Result<RunsFile> RunsFile::read(const QString &path, const Moment &now)
{
    if (!QFile::exists(path))
        return RunsFile();
    const Result<QByteArray> bytes = readFile(path, sizeLimit);
    const Result<RunsFile> file = bytes ? parse(*bytes, now) : bytes.error();
    return file || !bytes ? file : file.error().at(path);
}

} // namespace relaydeck
