#include "app/cli/boardverbs.h"
#include "app/cli/editing.h"
#include "app/core/duration.h"

#include <QJsonArray>

namespace relaydeck {
namespace {

QString nothingRunsTheControllers()
{
    return Text::tr(
        "Nothing runs the controllers now: open the window, or use \"serve\" or \"at-login on\".");
}

Result<ParsedEdit> addController(const CommandRun &run)
{
    if (!run.board().isEmpty())
        return Error::badInput(Text::tr("A controller is for the whole workspace: name the board "
                                        "with its relays, as in Bench/1."));
    const Result<ChannelList> relays =
        channelsIn(run.arguments().sliced(1), ChannelKind::Relay, run.vocabulary());
    if (!relays)
        return relays.error();
    Controller controller{run.arguments().constFirst(),
                          storedTextOf(*relays, run.backend().workspace().catalog()),
                          run.invocation().lists.value(u"while"_s)};
    for (const auto &[flag, time] : {std::pair(u"least-on"_s, &controller.leastOn),
                                     std::pair(u"least-off"_s, &controller.leastOff),
                                     std::pair(u"override"_s, &controller.overrideTime)}) {
        const Result<Millis> given =
            parseDuration(run.invocation().flags.value(flag, formatDuration(*time)));
        if (!given)
            return given.error().at(u"--"_s + flag);
        *time = *given;
    }
    return ParsedEdit{edit::PutController{{}, controller}, run.backend().status().runsAutomation
                                                               ? QString()
                                                               : nothingRunsTheControllers()};
}

template <bool Enabled>
Result<ParsedEdit> enableController(const CommandRun &run)
{
    return ParsedEdit{edit::EnableController{run.name(), Enabled}};
}

Task<Outcome> printControllers(CommandRun *run)
{
    const Backend &backend = run->backend();
    const QList<ControllerStatus> &states = backend.status().controllers;
    QList<QStringList> rows;
    QJsonArray listed;
    for (const auto &stored :
         backend.workspace().automation().toJson().value(u"controllers").toArray()) {
        QJsonObject json = stored.toObject();
        const ControllerStatus status = states.value(listed.size());
        json[u"state"] = keyOf(status.state);
        json[u"reason"] = status.reason;
        listed.append(json);
        rows.append({status.name, keyOf(status.state), json.value(u"relays").toString(),
                     json.value(u"while").toVariant().toStringList().join(u", "), status.reason});
    }
    if (!rows.isEmpty() && !backend.status().runsAutomation)
        run->remark(nothingRunsTheControllers());
    const Outcome printed = printListing(run, rows);
    run->report(u"controllers"_s, listed);
    co_return printed;
}

} // namespace

Verbs controllerVerbs()
{
    return {
        {u"controller add NAME RELAYS --while CONDITION... [--least-on DURATION] [--least-off DURATION] [--override DURATION]"_s,
         Text::tr("keep the relays on while every condition is true, and off otherwise, as in\n"
                  "--while \"analog Air below 18°C until 22°C\". A switch by hand holds for 1 h,\n"
                  "or as --override says"),
         editing<addController>},
        {u"controller remove NAME"_s, Text::tr("remove it; what it has switched on goes off"),
         editing<removeItem<ItemKind::Controller>>},
        {u"controller enable NAME"_s, Text::tr("let it switch"), editing<enableController<true>>},
        {u"controller disable NAME"_s, Text::tr("leave its relays to others"),
         editing<enableController<false>>},
        {u"controller list"_s, Text::tr("each controller with its state and the reason"),
         printControllers}};
}

} // namespace relaydeck
