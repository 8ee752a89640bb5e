#pragma once

// The JSON of the types that cannot list their own keys with RELAYDECK_FIELDS: those of Qt and of
// `protocols`, and those whose keys are not the names of their members.

#include "app/backend/protocol/jsoncoder.h"
#include "app/backend/protocol/messages.h"
#include "app/boards/registry.h"

namespace relaydeck::wire {

template <>
inline constexpr const char *typeKeyOf<edit::Put<Interlock>> = "put-interlock";
template <>
inline constexpr const char *typeKeyOf<edit::Put<Scene>> = "put-scene";
template <>
inline constexpr const char *typeKeyOf<edit::Put<Sequence>> = "put-sequence";
template <>
inline constexpr const char *typeKeyOf<edit::Put<Rule>> = "put-rule";
template <>
inline constexpr const char *typeKeyOf<edit::Put<Chart>> = "put-chart";
template <>
inline constexpr const char *typeKeyOf<edit::Put<Blind>> = "put-blind";
template <>
inline constexpr const char *typeKeyOf<QString> = "board";
template <>
inline constexpr const char *typeKeyOf<QList<Problem>> = "problems";
template <>
inline constexpr const char *typeKeyOf<QList<Event>> = "events";
template <>
inline constexpr const char *typeKeyOf<QList<RelayUse>> = "relay-use";
template <>
inline constexpr const char *typeKeyOf<QList<RunRecord>> = "runs";
template <>
inline constexpr const char *typeKeyOf<QList<Alarm>> = "alarms";
template <>
inline constexpr const char *typeKeyOf<QList<PortInfo>> = "ports";
template <>
inline constexpr const char *typeKeyOf<message::Call> = "call";
template <>
inline constexpr const char *typeKeyOf<Event> = "event";
template <>
inline constexpr const char *typeKeyOf<Traffic> = "frame";

inline void describe(Fields &fields, ChannelId &value)
{
    int number = numberOf(value.index);
    fields("kind", value.kind);
    fields("number", number);
    fields.coder.require(number >= 1);
    value.index = indexOf(std::max(number, 1));
}

inline void describe(Fields &fields, Range &value)
{
    fields("low", value.low);
    fields("high", value.high);
    fields("unit", value.unit);
    fields("decimals", value.decimals);
    constexpr int mostDecimals = 6;
    fields.coder.require(value.digits() >= 0 && value.digits() <= mostDecimals);
}

inline void describe(Fields &fields, std::pair<double, double> &value)
{
    fields("lowest", value.first);
    fields("highest", value.second);
}

inline void describe(Fields &fields, std::pair<ChannelId, Channel> &value)
{
    fields("id", value.first);
    fields("channel", value.second);
}

inline void describe(Fields &fields, BoardConfig &value)
{
    fields("id", value.id);
    fields("name", value.name);
    fields("boardType", value.type);
    fields("port", value.port);
    fields("options", value.options);
    fields("assume", value.assumption);
    fields("settings", value.settings);
    fields("isGuest", value.isGuest);
}

inline void describe(Fields &fields, BoardCondition &value)
{
    fields("name", value.name);
    fields("options", value.options.numbers);
    fields("textOptions", value.options.texts);
    fields("link", value.link);
    fields("trouble", value.trouble);
    fields("firmware", value.firmware);
    fields("rawFirmware", value.rawFirmware);
    fields("notices", value.notices);
    fields("facts", value.facts);
    fields("readOnly", value.readOnly);
    fields("stranger", value.stranger);
}

inline void describe(Fields &fields, Firmware::Terminals &value)
{
    fields("buttons", value.buttons);
    fields("inputs", value.inputs);
    fields("counters", value.counters);
    fields("analogInputs", value.analogInputs);
    fields("thermometers", value.thermometers);
}

inline void describe(Fields &fields, Fault &value)
{
    fields("name", value.name);
    fields("help", value.help);
}

inline void describe(Fields &fields, Event &value)
{
    fields("time", value.time);
    fields("board", value.boardId);
    fields("boardName", value.board);
    fields("kind", value.kind);
    fields("number", value.number);
    fields("name", value.name);
    fields("value", value.value);
    fields("cause", value.cause);
    fields("detail", value.detail);
    fields("learnedAtConnect", value.learnedAtConnect);
    fields("unit", value.ownUnit);
}

inline void describe(Fields &fields, Traffic &value)
{
    QString type = value.type ? value.type->id : QString();
    QString bytes = toHex(value.chunk.bytes);
    fields("time", value.time);
    fields("port", value.port);
    fields("boardType", type);
    fields("direction", value.direction);
    fields("bytes", bytes);
    fields("discardReason", value.chunk.discardReason);
    fields("hardwareVersion", value.chunk.hardwareVersion);
    if (!fields.coder.isReading)
        return;
    const Result<const BoardType *> found = findBoardType(type);
    fields.coder.require(bool(found));
    value.type = found ? *found : nullptr;
    value.chunk.bytes = QByteArray::fromHex(bytes.toLatin1());
}

inline void describe(Fields &fields, BoardChannels &value)
{
    fields("board", value.board);
    fields("numbers", value.channels);
}

inline void describe(Fields &fields, std::pair<QString, QString> &value)
{
    fields("key", value.first);
    fields("value", value.second);
}

inline void describe(Fields &fields, Scene::Part &value)
{
    fields("name", value.board);
    fields("on", value.on);
    fields("levels", value.levels);
    fields("only", value.only);
    fields("onlyAnalog", value.onlyAnalog);
}

inline void describe(Fields &fields, Scene &value)
{
    fields("name", value.name);
    fields("boards", value.parts);
}

inline void describe(Fields &fields, Rule &value)
{
    fields("name", value.name);
    fields("when", value.when);
    fields("script", value.script);
    fields("enabled", value.enabled);
    fields("again", value.again);
    fields("if", value.conditions);
    fields("offWhenStopped", value.offWhenStopped);
}

inline void describe(Fields &fields, RunRecord &value)
{
    fields("kind", value.kind);
    fields("name", value.name);
    fields("runs", value.runs);
    fields("lastDue", value.lastDue);
    fields("passing", value.memory.passing);
}

inline void describe(Fields &fields, HistoryQuery &value)
{
    fields("fromTime", value.filter.fromTime);
    fields("toTime", value.filter.toTime);
    fields("boardName", value.filter.board);
    fields("number", value.filter.number);
    fields("kinds", value.filter.kinds);
    fields("causes", value.filter.causes);
    fields("text", value.filter.text);
    fields("namedSubjects", value.filter.namedSubjects);
    fields("isNewestFirst", value.isNewestFirst);
    fields("afterRow", value.afterRow);
    fields("pageSize", value.pageSize);
}

inline void describe(Fields &fields, RelayUse &value)
{
    fields("boardName", value.board);
    fields("number", value.number);
    fields("name", value.name);
    fields("operations", value.operations);
    fields("timeOn", value.timeOn);
}

inline void describe(Fields &fields, message::Call &value)
{
    fields("id", value.id);
    fields("request", value.request);
    fields("deadline", value.deadline);
    fields.coder.key = "request";
    fields.coder.require(fields.object.contains(u"request"));
}

} // namespace relaydeck::wire
