#include "app/station/alarms/alarmsfile.h"

#include "app/core/statefile.h"
#include "app/core/textfile.h"
#include "app/platform/replacefile.h"

#include <QFile>
#include <QJsonDocument>

namespace relaydeck {
namespace {

constexpr int alarmsVersion = 1;
constexpr qint64 alarmsSizeLimit = qint64(8) * 1024 * 1024;

QJsonArray storedFormOf(const QList<Alarm> &alarms)
{
    QJsonArray array;
    for (const Alarm &alarm : alarms) {
        QJsonObject json = alarm.toJson();
        json[u"subject"] = alarm.subject;
        json[u"told"] = alarm.told.toString(Qt::ISODateWithMs);
        json[u"board"] = alarm.board;
        json[u"boardToClear"] = alarm.boardToClear;
        if (alarm.channel) {
            json[u"channel"] = keyOf(alarm.channel->kind);
            json[u"number"] = numberOf(alarm.channel->index);
        }
        array.append(withoutEmpty(json));
    }
    return array;
}

template <typename Number>
Number countIn(const JsonNode &node, Number most)
{
    return static_cast<Number>(std::clamp(node.number(0), 0.0, static_cast<double>(most)));
}

constexpr qint64 highestId = qint64(1) << 50;
constexpr int highestCount = 1'000'000'000;

std::optional<QDateTime> timeIfAnyIn(const JsonNode &node)
{
    return node.text().isEmpty() ? std::nullopt : std::optional(timeIn(node));
}

QList<Alarm> alarmsIn(const JsonNode &array)
{
    QList<Alarm> alarms;
    for (const JsonNode &node : array.items()) {
        const std::optional<ChannelKind> kind = fromKey<ChannelKind>(node[u"channel"_s].text());
        const int number = countIn(node[u"number"_s], RelayMask::capacity);
        alarms.append(
            {.text = node[u"text"_s].text().left(Alarm::longestText),
             .kind = fromKey<Alarm::Kind>(node[u"kind"_s].text()).value_or(Alarm::Kind::Incident),
             .subject = node[u"subject"_s].text(),
             .board = node[u"board"_s].text(),
             .channel = kind && number > 0 ? std::optional(ChannelId{*kind, indexOf(number)})
                                           : std::nullopt,
             .boardToClear = node[u"boardToClear"_s].text(),
             .id = countIn(node[u"id"_s], highestId),
             .since = timeIn(node[u"since"_s]),
             .ended = timeIfAnyIn(node[u"ended"_s]),
             .isAcknowledged = node[u"acknowledged"_s].flag(),
             .count = countIn(node[u"count"_s], highestCount),
             .told = timeIfAnyIn(node[u"told"_s]).value_or(QDateTime())});
    }
    return alarms;
}

} // namespace

Result<AlarmsFile> AlarmsFile::read(const QString &path)
{
    if (!QFile::exists(path))
        return AlarmsFile();
    const Result<QByteArray> bytes = readFile(path, alarmsSizeLimit);
    if (!bytes)
        return bytes.error();
    const Result<JsonNode> root = parseStateFile(*bytes, alarmsVersion);
    if (!root)
        return root.error().at(path);
    AlarmsFile file{countIn((*root)[u"lastId"_s], highestId), alarmsIn((*root)[u"alarms"_s])};
    for (const JsonNode &node : (*root)[u"outboxes"_s].items())
        file.outboxes[node[u"target"_s].text()] = {alarmsIn(node[u"waiting"_s]),
                                                   countIn(node[u"dropped"_s], highestCount),
                                                   timeIfAnyIn(node[u"spent"_s])};
    const Outcome whole = root->verdict();
    return whole ? Result(file) : whole.error().at(path);
}

Outcome AlarmsFile::write(const QString &path) const
{
    QJsonArray boxes;
    for (const auto &[target, outbox] : outboxes.asKeyValueRange())
        boxes.append(QJsonObject{
            {u"target"_s, target},
            {u"waiting"_s, storedFormOf(outbox.waiting)},
            {u"dropped"_s, outbox.dropped},
            {u"spent"_s, outbox.spent.value_or(QDateTime()).toString(Qt::ISODateWithMs)}});
    const QJsonObject json{{u"version"_s, alarmsVersion},
                           {u"lastId"_s, lastId},
                           {u"alarms"_s, storedFormOf(alarms)},
                           {u"outboxes"_s, boxes}};
    return replaceFile(path, QJsonDocument(withoutEmpty(json)).toJson(), Backup::None);
}

} // namespace relaydeck
