#include "app/station/runsfile.h"

#include "app/core/duration.h"
#include "app/core/statefile.h"
#include "app/core/textfile.h"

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

QJsonObject relayToJson(const KeptOfRelay &kept, const RunsFile::Moment &now)
{
    QJsonObject json{{u"holdingRules"_s, QJsonArray::fromStringList(kept.holdingRules)},
                     {u"timeOn"_s, kept.timeOn > 0ms
                                       ? formatDuration(std::min(kept.timeOn, longestDuration))
                                       : QString()}};
    if (const std::optional<Override> &byHand = kept.offBeneath ? kept.offBeneath : kept.byHand;
        byHand && byHand->kind != Override::Kind::Timed)
        json[u"override"] = withoutEmpty(
            {{u"on"_s, byHand->on},
             {u"stated"_s, byHand->kind == Override::Kind::Stated},
             {u"endMs"_s, toJson(byHand->end)},
             {u"end"_s, textOf(now.wall.addMSecs((byHand->end - now.steady).count()))},
             {u"left"_s,
              formatDuration(std::clamp(byHand->end - now.steady, 0ms, longestDuration))},
             {u"by"_s, byHand->by},
             {u"pastLevel"_s, byHand->wasPastLevel}});
    return withoutEmpty(json);
}

KeptOfRelay relayIn(const JsonNode &node, const RunsFile::Moment &now, bool isSameBoot)
{
    KeptOfRelay kept{.timeOn = node[u"timeOn"_s].duration().value_or(0ms)};
    for (const JsonNode &rule : node[u"holdingRules"_s].items())
        kept.holdingRules.append(rule.text());
    const JsonNode byHand = node[u"override"_s];
    if (!byHand.exists())
        return kept;
    // A clock that is behind after a reboot makes no override longer than it was.
    const Instant byWall = now.steady
                           + std::clamp(Millis(now.wall.msecsTo(timeIn(byHand[u"end"_s]))), 0ms,
                                        byHand[u"left"_s].duration().value_or(0ms));
    kept.byHand = {byHand[u"on"_s].flag(),
                   byHand[u"stated"_s].flag() ? Override::Kind::Stated : Override::Kind::Plain,
                   isSameBoot ? instantIn(byHand[u"endMs"_s], now.steady).value_or(byWall) : byWall,
                   byHand[u"by"_s].text(), byHand[u"pastLevel"_s].flag()};
    return kept;
}

QJsonObject controlToJson(const ControlMemory &memory, const RunsFile::Moment &now)
{
    QJsonArray controllers;
    for (const auto &[id, kept] : memory.controllers.asKeyValueRange())
        controllers.append(
            withoutEmpty({{u"id"_s, id}, {u"pause"_s, keyOf(kept.pause)}, {u"trip"_s, kept.trip}}));
    QJsonArray relays;
    for (const auto &[relay, kept] : memory.relays.asKeyValueRange()) {
        QJsonObject json = relayToJson(kept, now);
        json[u"board"] = relay.board;
        json[u"relays"] = numbersOf(RelayMask::only(relay.channel->index));
        relays.append(json);
    }
    return withoutEmpty({{u"controllers"_s, controllers}, {u"relays"_s, relays}});
}

ControlMemory controlIn(const JsonNode &node, const RunsFile::Moment &now, bool isSameBoot)
{
    using Pause = KeptOfController::Pause;
    ControlMemory memory;
    for (const JsonNode &item : node[u"controllers"_s].items())
        memory.controllers[item[u"id"_s].text()] = {
            fromKey<Pause>(item[u"pause"_s].text()).value_or(Pause::Paused),
            item[u"trip"_s].text()};
    for (const JsonNode &item : node[u"relays"_s].items()) {
        for (const Subject &relay :
             relaysIn({{item[u"board"_s].text(), maskIn(item[u"relays"_s])}}))
            memory.relays[relay] = relayIn(item, now, isSameBoot);
    }
    return memory;
}

QJsonArray outputsToJson(const Outputs &outputs)
{
    QJsonArray list;
    for (const auto &[bank, mask] : outputs.asKeyValueRange())
        list.append(QJsonObject{{u"board"_s, bank.board}, {listKeyOf(bank.kind), numbersOf(mask)}});
    return list;
}

Outputs outputsIn(const JsonNode &list)
{
    Outputs outputs;
    for (const JsonNode &node : list.items()) {
        for (const ChannelKind kind : outputKinds) {
            if (const RelayMask mask = maskIn(node[listKeyOf(kind)]); mask.any())
                outputs[{node[u"board"_s].text(), kind}] = mask;
        }
    }
    return outputs;
}

} // namespace

QByteArray RunsFile::format(const Moment &now) const
{
    std::map<RunRecord::Kind, QJsonArray> lists;
    for (const RunRecord &record : records) {
        const bool isRule = record.kind == RunRecord::Kind::Rule;
        QJsonArray runs;
        for (const Run &run : record.runs)
            runs.append(runToJson(run));
        lists[record.kind].append(withoutEmpty(
            {{u"name"_s, record.name},
             {u"runs"_s, runs},
             {u"lastDue"_s, textOf(record.lastDue.value_or(QDateTime()))},
             {u"missedOffs"_s, outputsToJson(isRule ? missedOffs.value(record.name) : Outputs())},
             {u"memory"_s, memoryToJson(record.memory, now)}}));
    }
    QJsonObject positions;
    for (const auto &[id, position] : blinds.asKeyValueRange()) {
        if (position)
            positions[id] = *position;
    }

    QJsonObject root{{u"version"_s, version},
                     {u"blinds"_s, positions},
                     {u"boot"_s, now.boot},
                     {u"watchedUntil"_s, textOf(watchedUntil)},
                     {u"leftOn"_s, outputsToJson(leftOn)},
                     {u"control"_s, controlToJson(control, now)}};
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

    RunsFile file{.control = controlIn(root[u"control"_s], now, isSameBoot)};
    for (const RunRecord::Kind kind : {RunRecord::Kind::Rule, RunRecord::Kind::Sequence}) {
        for (const JsonNode &node : root[recordsKeyOf(kind)].items()) {
            RunRecord &record = file.records.emplace_back(RunRecord{kind, node[u"name"_s].text()});
            for (const JsonNode &run : node[u"runs"_s].items().mid(0, mostRuns))
                record.runs.append(runIn(run));
            if (node[u"lastDue"_s].exists())
                record.lastDue = timeIn(node[u"lastDue"_s]);
            if (node[u"missedOffs"_s].exists())
                file.missedOffs[record.name] = outputsIn(node[u"missedOffs"_s]);
            record.memory = memoryIn(node[u"memory"_s], now, isSameBoot);
        }
    }
    file.leftOn = outputsIn(root[u"leftOn"_s]);
    const QMap<QString, JsonNode> blinds = root[u"blinds"_s].members();
    for (const auto &[id, position] : blinds.asKeyValueRange())
        file.blinds[id] = std::clamp(position.number(0), 0.0, 100.0);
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
