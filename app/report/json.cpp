#include "app/report/json.h"

#include "app/boards/registry.h"
#include "app/core/jsonnode.h"
#include "app/device/board.h"
#include "app/device/traffic.h"
#include "app/station/status.h"

#include <QJsonArray>
#include <QJsonDocument>

namespace relaydeck {
namespace {

QJsonValue textOrNull(const QString &text)
{
    return text.isEmpty() ? QJsonValue() : text;
}

QJsonValue measured(const Channel &channel)
{
    return channel.certainty == Certainty::Unknown || channel.noValue ? QJsonValue()
                                                                      : channel.value;
}

QJsonArray channelsToJson(const BoardState &state, ChannelKind kind)
{
    QJsonArray array;
    for (const int index : state.presentChannels(kind).indices()) {
        const Channel &channel = state.channel({kind, index});
        QJsonObject object{{u"number"_s, numberOf(index)},
                           {u"name"_s, channel.name},
                           {u"certainty"_s, keyOf(channel.certainty)}};
        if (isMeasured(kind)) {
            object[u"value"] = measured(channel);
            object[u"unit"] = channel.range.unit;
            object[u"volts"] = channel.range.isVolts() ? measured(channel) : QJsonValue();
        } else {
            object[u"state"] = stateKeyOf(channel);
        }
        if (channel.preferences.normallyClosed)
            object[u"load"] = loadKeyOf(channel);
        if (channel.noValue)
            object[u"reason"] = keyOf(channel.noValue->kind);
        if (channel.control)
            object[u"control"] = keyOf(channel.control->state);
        if (channel.isCounter)
            object[u"hertz"] = measured(state.channel({ChannelKind::Frequency, index}));
        if (const std::optional<Countdown> &timer = channel.countdown()) {
            object[u"timer"] = timer->keeper == Timekeeper::Board ? u"board"_s : u"computer"_s;
            if (timer->end)
                object[u"remainingMs"] = qint64(timer->remaining(state.now()).count());
        }
        array.append(object);
    }
    return array;
}

} // namespace

QJsonObject toJson(const Board &board)
{
    const BoardState &state = board.state();
    QJsonObject object{{u"name"_s, board.name()},
                       {u"type"_s, board.type().id},
                       {u"port"_s, board.config().port},
                       {u"link"_s, keyOf(state.link())},
                       {u"firmware"_s, textOrNull(state.firmware())},
                       {u"settings"_s, settingsToJson(board)}};
    for (const ChannelKind kind : terminalKinds)
        object[listKeyOf(kind)] = channelsToJson(state, kind);
    if (state.count(ChannelKind::Temperature) > 0)
        object[u"temperatureC"] = measured(state.channel({ChannelKind::Temperature, 0}));
    for (const auto &[key, fact] : state.facts().asKeyValueRange())
        object[key] = fact.text;
    if (!state.notices().isEmpty())
        object[u"notices"] = QJsonArray::fromStringList(state.notices().values());
    if (const QString address = board.config().options.value(addressKey); !address.isEmpty())
        object[addressKey] = address;
    if (!state.rawFirmware().isEmpty())
        object[u"firmwareBytes"] = state.rawFirmware();
    if (state.trouble())
        object[u"trouble"] = state.trouble()->message;
    return object;
}

QJsonObject settingsToJson(const Board &board, const QString &key)
{
    QJsonObject object;
    for (const auto &[known, value] : board.state().settings().asKeyValueRange()) {
        if (key.isEmpty() || known.compare(key, Qt::CaseInsensitive) == 0)
            object[known] = board.state().findSetting(known)->format(value);
    }
    return object;
}

QJsonObject toJson(const ActivityInfo &activity, Instant now)
{
    QJsonObject object{{u"id"_s, activity.id},
                       {u"kind"_s, keyOf(activity.kind)},
                       {u"description"_s, activity.description},
                       {u"owner"_s, activity.owner}};
    if (activity.end)
        object[u"remainingMs"] = qint64(std::max(*activity.end - now, 0ms).count());
    if (activity.rounds > 0) {
        object[u"round"] = activity.round;
        object[u"rounds"] = activity.rounds;
    }
    if (activity.line > 0)
        object[u"line"] = activity.line;
    return object;
}

QJsonObject toJson(const Event &event)
{
    QJsonObject object{
        {u"time"_s, event.time.toUTC().toString(Qt::ISODateWithMs)},
        {u"board"_s, event.board},
        {u"kind"_s, keyOf(event.kind)},
        {u"value"_s, event.isMeasured() ? QJsonValue(event.value.toDouble()) : event.value},
        {u"cause"_s, keyOf(event.cause)}};
    if (event.number != 0)
        object[u"number"] = event.number;
    if (!event.name.isEmpty())
        object[u"name"] = event.name;
    if (event.isMeasured())
        object[u"unit"] = event.unit();
    if (!event.detail.isEmpty())
        object[u"detail"] = event.detail;
    return object;
}

QJsonObject toJson(const Error &error, int exitCode)
{
    return {{u"message"_s, error.shellText()}, {u"exitCode"_s, exitCode}};
}

QJsonObject toJson(const PortInfo &port)
{
    const BoardType *type = recognise(port);
    return {{u"path"_s, port.path},
            {u"stablePath"_s, port.stablePath},
            {u"description"_s, port.description},
            {u"usbId"_s, textOrNull(port.usbId ? port.usbId->toText() : QString())},
            {u"type"_s, textOrNull(type ? type->id : QString())}};
}

QJsonObject toJson(const Traffic &traffic)
{
    const Description description = traffic.describe();
    QJsonArray fields;
    for (const Field &field : description.fields)
        fields.append(QJsonObject{{u"name"_s, field.name},
                                  {u"value"_s, field.value},
                                  {u"offset"_s, field.offset},
                                  {u"length"_s, field.length}});
    return withoutEmpty({{u"time"_s, traffic.time.toUTC().toString(Qt::ISODateWithMs)},
                         {u"port"_s, traffic.port},
                         {u"direction"_s, traffic.directionKey()},
                         {u"bytes"_s, traffic.bytesText()},
                         {u"summary"_s, description.summary},
                         {u"fields"_s, fields},
                         {u"discarded"_s, !traffic.chunk.isFrame()}});
}

QString toLine(const QJsonObject &object)
{
    return QString::fromUtf8(QJsonDocument(object).toJson(QJsonDocument::Compact));
}

} // namespace relaydeck
