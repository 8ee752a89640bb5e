#include "app/mqtt/topics.h"

#include <QJsonDocument>
#include <QJsonObject>

namespace relaydeck::mqtt {

QString Topics::value(const QString &board, ChannelId id) const
{
    return u"%1/%2/%3/%4"_s.arg(root(), board, keyOf(id.kind)).arg(numberOf(id.index));
}

QString Topics::discovery(const QString &platform, const QString &entity) const
{
    return u"%1/%2/%3/%4/config"_s.arg(config.discoveryPrefix, platform, group(), entity);
}

// A board's entity is BOARD_KIND_N, and no id has an underscore.
QString Topics::ownerOf(const QString &discoveryTopic)
{
    const QStringList parts = discoveryTopic.section(u'/', -2, -2).split(u'_');
    return parts.size() == 3 ? parts.first() : QString();
}

QList<ChannelId> publishedChannels(const Board &board)
{
    const BoardState &state = board.state();
    QList<ChannelId> ids = state.channelIds();
    ids.removeIf([&state](ChannelId id) {
        if (id.kind == ChannelKind::Frequency)
            return !state.channel(ChannelId::input(id.index)).isCounter;
        return state.channel(id).isAbsent || state.channel(id).isCounter;
    });
    return ids;
}

QByteArray valuePayload(const Channel &channel, ChannelKind kind, Cause cause)
{
    const Scale scale = channel.scale();
    QJsonValue value;
    if (channel.isKnown() && !isMeasured(kind))
        value = stateKeyOf(channel);
    else if (channel.isKnown())
        value = scale.shown != scale.terminal ? scale.shown.rounded(scale.apply(channel.value))
                                              : channel.value;
    QJsonObject payload{{u"value"_s, value},
                        {u"certainty"_s, keyOf(channel.certainty)},
                        {u"cause"_s, keyOf(cause)}};
    if (channel.noValue)
        payload[u"reason"] = keyOf(channel.noValue->kind);
    if (channel.preferences.normallyClosed)
        payload[u"load"] = channel.isKnown() ? loadKeyOf(channel) : QJsonValue();
    return QJsonDocument(payload).toJson(QJsonDocument::Compact);
}

QMap<QString, GaugeLevel> levelsOfControllers(const Workspace &workspace)
{
    QMap<QString, GaugeLevel> levels;
    for (const Controller &controller : workspace.automation().controllers) {
        if (const Result<ParsedController> parsed = ParsedController::from(controller, workspace);
            parsed && parsed->placeOfLevels())
            levels.insert(controller.id, parsed->levelsIn(workspace.catalog()));
    }
    return levels;
}

QByteArray blindPayload(const BlindState &state)
{
    QJsonValue word;
    if (state.run)
        word = state.run->isDown ? u"closing"_s : u"opening"_s;
    else if (state.position)
        word = state.position == 100 ? u"closed"_s : u"open"_s;
    return QJsonDocument(QJsonObject{{u"state"_s, word},
                                     {u"position"_s,
                                      state.position ? qRound(*state.position) : QJsonValue()}})
        .toJson(QJsonDocument::Compact);
}

QByteArray alarmsPayload(const QList<Alarm> &alarms)
{
    const auto count = [&alarms](auto test) { return qint64(std::ranges::count_if(alarms, test)); };
    const auto newest = std::ranges::max_element(alarms, {}, [](const Alarm &alarm) {
        return std::tuple(alarm.isActive(), alarm.since, alarm.id);
    });
    return QJsonDocument({{u"listed"_s, alarms.size()},
                          {u"active"_s, count(&Alarm::isActive)},
                          {u"unacknowledged"_s, count(std::not_fn(&Alarm::isAcknowledged))},
                          {u"text"_s, alarms.isEmpty() ? QString() : newest->text}})
        .toJson(QJsonDocument::Compact);
}

QByteArray controllerPayload(const ControllerStatus &status, const GaugeLevel &levels)
{
    // Home Assistant refuses a longer state.
    constexpr qsizetype longestReason = 255;
    const auto numberOrNull = [](const QString &level) {
        return level.isEmpty() ? QJsonValue() : level.toDouble();
    };
    return QJsonDocument({{u"state"_s, keyOf(status.state)},
                          {u"reason"_s, status.reason.left(longestReason)},
                          {u"level"_s, numberOrNull(levels.level)},
                          {u"until"_s, numberOrNull(levels.until)}})
        .toJson(QJsonDocument::Compact);
}

} // namespace relaydeck::mqtt
