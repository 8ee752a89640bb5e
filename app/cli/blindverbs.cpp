#include "app/cli/editing.h"
#include "app/core/duration.h"

#include <QJsonArray>

namespace relaydeck {
namespace {

Result<ParsedEdit> addBlind(const CommandRun &run)
{
    Blind blind{run.arguments().constFirst()};
    for (const auto &[place, stored] : {std::pair(1, &blind.up), std::pair(2, &blind.down)}) {
        const Result<ChannelList> relay =
            channelsIn({run.arguments().at(place)}, ChannelKind::Relay, run.vocabulary());
        if (!relay)
            return relay.error();
        *stored = storedTextOf(*relay, run.backend().workspace().catalog());
    }
    for (const auto &[flag, time] :
         {std::pair(u"travel"_s, &blind.travel), std::pair(u"dead-time"_s, &blind.deadTime)}) {
        const Result<Millis> given =
            parseDuration(run.invocation().flags.value(flag, formatDuration(*time)));
        if (!given)
            return given.error().at(u"--"_s + flag);
        *time = *given;
    }
    return ParsedEdit{edit::Put<Blind>{{}, blind}};
}

Result<ParsedEdit> removeBlind(const CommandRun &run)
{
    return ParsedEdit{edit::RemoveBlind{run.name()}};
}

Task<Outcome> printBlinds(CommandRun *run)
{
    const Backend &backend = run->backend();
    const Automation &automation = backend.workspace().automation();
    const Instant now = backend.clock().now();
    QList<QStringList> rows;
    QJsonArray listed;
    for (const auto &stored : automation.toJson().value(u"blinds").toArray()) {
        const Blind &blind = automation.blinds.at(listed.size());
        const BlindState state = backend.status().blinds.value(blind.id);
        const std::optional<double> position = state.positionAt(now, blind.travel);
        QJsonObject json = stored.toObject();
        json[u"position"] = position ? qRound(*position) : QJsonValue();
        json[u"moving"] = state.run.has_value();
        listed.append(json);
        rows.append({blind.name, blind.up, blind.down, formatDuration(blind.travel),
                     state.inWords(now, blind.travel)});
    }
    const Outcome printed = printListing(run, rows);
    run->report(u"blinds"_s, listed);
    co_return printed;
}

} // namespace

Verbs blindVerbs()
{
    return {
        {u"blind add NAME UP DOWN --travel DURATION [--dead-time DURATION]"_s,
         Text::tr("a blind with a relay for each way, which it interlocks, and its time from end "
                  "to end"),
         editing<addBlind>},
        {u"blind remove NAME"_s, Text::tr("remove it, and its interlock"), editing<removeBlind>},
        {u"blind list"_s, Text::tr("each blind with its position"), printBlinds}};
}

} // namespace relaydeck
