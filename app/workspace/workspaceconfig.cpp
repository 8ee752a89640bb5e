#include "app/workspace/workspaceconfig.h"

#include "app/core/duration.h"
#include "app/core/filesize.h"
#include "app/device/board.h"

#include <QJsonArray>

namespace relaydeck {
namespace {

constexpr std::array bandKeys{std::pair("alarmBelow"_L1, &Bands::alarmBelow),
                              std::pair("warningBelow"_L1, &Bands::warningBelow),
                              std::pair("warningAbove"_L1, &Bands::warningAbove),
                              std::pair("alarmAbove"_L1, &Bands::alarmAbove)};

std::optional<double> limitFrom(const JsonNode &node)
{
    return node.exists() ? std::optional(node.number(0)) : std::nullopt;
}

Bands bandsFrom(const JsonNode &node)
{
    Bands bands;
    for (const auto &[key, member] : bandKeys)
        bands.*member = limitFrom(node[key]);
    return bands;
}

QJsonValue durationOrNull(std::optional<Millis> duration)
{
    return duration ? formatDuration(*duration) : QJsonValue();
}

QJsonObject channelToJson(const ChannelEntry &channel)
{
    const ChannelPreferences &chosen = channel.preferences;
    QJsonObject object{{u"name"_s, channel.name},
                       {u"pulse"_s, durationOrNull(chosen.pulse)},
                       {u"locked"_s, chosen.locked},
                       {u"askFirst"_s, chosen.askFirst},
                       {u"normallyClosed"_s, chosen.normallyClosed},
                       {u"longestOn"_s, durationOrNull(chosen.longestOn)},
                       {u"hidden"_s, chosen.hidden}};
    for (const auto &[key, member] : bandKeys) {
        if (const std::optional<double> limit = chosen.bands.*member)
            object[key] = *limit;
    }
    if (chosen.validFrom)
        object[u"validFrom"] = *chosen.validFrom;
    if (chosen.validTo)
        object[u"validTo"] = *chosen.validTo;
    if (chosen.offset != 0)
        object[u"offset"] = chosen.offset;
    if (chosen.dialFrom)
        object[u"dialFrom"] = *chosen.dialFrom;
    if (chosen.dialTo)
        object[u"dialTo"] = *chosen.dialTo;
    if (chosen.scale)
        object[u"scale"] = QJsonObject{{u"low"_s, chosen.scale->low},
                                       {u"high"_s, chosen.scale->high},
                                       {u"unit"_s, chosen.scale->unit}};
    return withoutEmpty(object);
}

std::optional<Millis> positiveDuration(const JsonNode &node)
{
    const std::optional<Millis> duration = node.duration();
    if (duration == 0ms)
        node.addError(Text::tr("This must be at least 1 ms."));
    return duration;
}

std::optional<Range> scaleFrom(const JsonNode &node)
{
    const Range defaults;
    const Range scale{node[u"low"_s].number(defaults.low), node[u"high"_s].number(defaults.high),
                      node[u"unit"_s].text(defaults.unit).left(Range::longestUnit)};
    return node.exists() ? std::optional(scale) : std::nullopt;
}

ChannelEntry channelFrom(const JsonNode &node)
{
    return {node[u"name"_s].text().simplified(),
            {.pulse = positiveDuration(node[u"pulse"_s]),
             .scale = scaleFrom(node[u"scale"_s]),
             .locked = node[u"locked"_s].flag(),
             .askFirst = node[u"askFirst"_s].flag(),
             .normallyClosed = node[u"normallyClosed"_s].flag(),
             .longestOn = positiveDuration(node[u"longestOn"_s]),
             .hidden = node[u"hidden"_s].flag(),
             .bands = bandsFrom(node),
             .validFrom = limitFrom(node[u"validFrom"_s]),
             .validTo = limitFrom(node[u"validTo"_s]),
             .offset = node[u"offset"_s].number(0),
             .dialFrom = limitFrom(node[u"dialFrom"_s]),
             .dialTo = limitFrom(node[u"dialTo"_s])}};
}

BoardEntry boardFrom(const JsonNode &node)
{
    BoardEntry board{boardConfigFrom(node)};
    if (board.config.name.isEmpty())
        node[u"name"_s].addError(Text::tr("Every board needs a name."));
    if (board.config.assumption == Assumption::AllOff)
        node[u"assume"_s].addError(
            Text::tr("Only \"last\" can be stored; \"off\" holds for one run."));
    for (const ChannelKind kind : terminalKinds) {
        const QMap<QString, JsonNode> channels = node[listKeyOf(kind)].members();
        for (const auto &[number, channel] : channels.asKeyValueRange()) {
            if (number.toInt() < 1)
                channel.addError(Text::tr("Channels go by their number, from 1."));
            else
                board.channels[{kind, indexOf(number.toInt())}] = channelFrom(channel);
        }
    }
    return board;
}

} // namespace

BoardEntry entryOf(const Board &board)
{
    BoardEntry entry{board.config()};
    for (const ChannelKind kind : terminalKinds) {
        for (int index = 0; index < board.state().count(kind); ++index) {
            const Channel &channel = board.state().channel({kind, index});
            const ChannelEntry chosen{channel.name == channel.defaultName ? QString()
                                                                          : channel.name,
                                      channel.preferences};
            if (chosen != ChannelEntry())
                entry.channels[{kind, index}] = chosen;
        }
    }
    return entry;
}

QJsonObject toJson(const BoardConfig &config)
{
    const QString assumption =
        config.assumption == Assumption::Nothing ? QString() : keyOf(config.assumption);
    return withoutEmpty({{u"id"_s, config.id},
                         {u"name"_s, config.name},
                         {u"type"_s, config.type},
                         {u"port"_s, config.port},
                         {u"options"_s, toJsonObject(config.options)},
                         {u"assume"_s, assumption},
                         {u"settings"_s, toJsonObject(config.settings)}});
}

BoardConfig boardConfigFrom(const JsonNode &node)
{
    BoardConfig config{node[u"name"_s].text().simplified(),
                       node[u"type"_s].text(),
                       node[u"port"_s].text(),
                       node[u"options"_s].texts(),
                       {},
                       node[u"settings"_s].texts()};
    config.id = node[u"id"_s].text();
    const QString assumption = node[u"assume"_s].text().trimmed().toLower();
    if (assumption == u"last" || assumption == u"off")
        config.assumption = assumption == u"last" ? Assumption::LastWritten : Assumption::AllOff;
    else if (!assumption.isEmpty())
        node[u"assume"_s].addError(Text::tr("This can only be \"last\"."));
    return config;
}

QJsonObject WorkspaceConfig::toJson() const
{
    QJsonArray list;
    for (const BoardEntry &board : boards) {
        QJsonObject object = relaydeck::toJson(board.config);
        for (const auto &[id, channel] : board.channels) {
            QJsonObject ofKind = object.value(listKeyOf(id.kind)).toObject();
            ofKind[QString::number(numberOf(id.index))] = channelToJson(channel);
            object[listKeyOf(id.kind)] = ofKind;
        }
        list.append(object);
    }
    QJsonObject json = automation.toJson();
    json[u"version"] = version;
    json[u"boards"] = list;
    const QJsonObject paged = pagesToJson(pages);
    for (const QString &key : paged.keys())
        json[key] = paged[key];
    for (const Chart &chart : charts)
        json[u"charts"] = json[u"charts"].toArray() << chart.toJson();
    if (keepHistoryDays != defaultHistoryDays)
        json[u"keepHistoryDays"] = keepHistoryDays;
    if (historyLimit)
        json[u"historyLimit"] = formatFileSize(*historyLimit);
    return json;
}

Result<WorkspaceConfig> WorkspaceConfig::from(const JsonNode &root)
{
    std::ignore = root[u"version"_s]; // Checked when the file is read.
    WorkspaceConfig setup{.automation = Automation::from(root)};
    for (const JsonNode &board : root[u"boards"_s].items())
        setup.boards.append(boardFrom(board));
    if (setup.boards.size() > mostBoards)
        root[u"boards"_s].addError(Text::tr("A workspace holds up to %1 boards.").arg(mostBoards));
    setup.pages = pagesFrom(root);
    for (const JsonNode &chart : root[u"charts"_s].items())
        setup.charts.append(Chart::from(chart));
    const JsonNode days = root[u"keepHistoryDays"_s];
    setup.keepHistoryDays =
        static_cast<int>(std::clamp<double>(days.number(defaultHistoryDays), 0, mostHistoryDays));
    if (setup.keepHistoryDays == 0)
        days.addError(Text::tr("This must be at least 1."));
    if (const JsonNode size = root[u"historyLimit"_s]; size.exists()) {
        if (const Result<qint64> limit = parseFileSize(size.text()); size.accept(limit))
            setup.historyLimit = *limit;
    }
    if (const Outcome verdict = root.verdict(); !verdict)
        return verdict.error();
    return setup;
}

} // namespace relaydeck
