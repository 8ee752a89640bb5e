#include "app/cli/commandrun.h"
#include "app/core/duration.h"
#include "app/record/eventtables.h"
#include "app/report/json.h"
#include "app/report/plaintext.h"

#include <QJsonArray>

namespace relaydeck {
namespace {

/// The history also knows boards that the workspace no longer has.
QString boardNameIn(const CommandRun &run)
{
    const Workspace &workspace = run.backend().workspace();
    const Result<QString> known = workspace.boardNamed(run.invocation().boardName);
    return known ? workspace.findBoard(*known)->config.name : run.invocation().boardName;
}

QJsonObject jsonOfUse(const RelayUse &relay)
{
    return {{u"board"_s, relay.board},
            {u"number"_s, relay.number},
            {u"name"_s, relay.name},
            {u"operations"_s, relay.operations},
            {u"onMs"_s, qint64(relay.timeOn.count())}};
}

Task<Outcome> printRelayUse(CommandRun *run)
{
    const Future<Result<QList<RelayUse>>> reading = run->backend().ask(request::ReadRelayUse());
    Result<QList<RelayUse>> use = co_await reading;
    if (!use)
        co_return use.error();
    const QString board = boardNameIn(*run);
    use->removeIf(
        [&board](const RelayUse &relay) { return !board.isEmpty() && relay.board != board; });
    QJsonArray array;
    for (const RelayUse &relay : std::as_const(*use))
        array.append(jsonOfUse(relay));
    run->report(u"use"_s, array);
    run->print(tableText(relayUseTable(*use)));
    co_return Done();
}

Task<Outcome> printRelayDays(CommandRun *run)
{
    constexpr int daysAtOnce = 31;
    const Result<Millis> since = parseDuration(run->invocation().flags.value(u"since"_s, u"0"_s));
    if (!since)
        co_return since.error();
    Backend &backend = run->backend();
    const QTimeZone zone = backend.timeZone();
    const QDateTime now = backend.clock().wallTime().toTimeZone(zone);
    const QDate firstDay =
        run->hasFlag(u"since"_s) ? now.addMSecs(-since->count()).date() : QDate();
    QList<RelayDay> days;
    // From today backwards, since only an answer says where the history begins.
    for (QDate end = now.date().addDays(1); end > firstDay && !run->interruption().isFinished();) {
        const QDate start = std::max(end.addDays(-daysAtOnce), firstDay);
        const request::ReadChart request{{.from = start.startOfDay(zone).toMSecsSinceEpoch(),
                                          .to = end.startOfDay(zone).toMSecsSinceEpoch(),
                                          .grain = 24h}};
        const Future<Result<ChartData>> reading = backend.ask(request);
        const Result<ChartData> data = co_await reading;
        if (!data || !data->trouble.isEmpty())
            co_return data ? Error::badInput(data->trouble) : data.error();
        days = relayDaysOf(data->series, zone, backend.workspace().catalog()) + days;
        if (data->series.isEmpty() || request.query.from <= data->first)
            break;
        end = start;
    }
    if (run->interruption().isFinished())
        co_return run->interruption().result();
    const QString board = boardNameIn(*run);
    days.removeIf(
        [&board](const RelayDay &day) { return !board.isEmpty() && day.use.board != board; });
    QJsonArray array;
    for (const RelayDay &day : std::as_const(days)) {
        QJsonObject object = jsonOfUse(day.use);
        object.insert(u"date", day.date.toString(Qt::ISODate));
        array.append(object);
    }
    run->report(u"days"_s, array);
    run->print(run->hasFlag(u"csv"_s) ? relayDaysCsv(days) : tableText(relayDaysTable(days)));
    co_return Done();
}

// Page by page, so that years of events need no memory.
Task<Outcome> printEvents(CommandRun *run)
{
    const Invocation &invocation = run->invocation();
    const Result<Millis> since = parseDuration(invocation.flags.value(u"since"_s, u"0"_s));
    if (!since)
        co_return since.error();
    const bool csv = invocation.flags.contains(u"csv"_s) && !invocation.json;
    bool canPrint = !csv || run->stream(csvHeader());
    QString before = uR"({"events":[)"_s;
    QHash<QString, QString> lastValues;
    std::optional<HistoryQuery> query =
        HistoryQuery{{.fromTime = invocation.flags.contains(u"since"_s)
                                      ? QDateTime::currentMSecsSinceEpoch() - since->count()
                                      : 0,
                      .board = boardNameIn(*run)}};
    while (query && canPrint) {
        if (run->interruption().isFinished())
            co_return run->interruption().result();
        const Future<Result<HistoryPage>> reading = run->backend().ask(request::ReadEvents{*query});
        const Result<HistoryPage> page = co_await reading;
        if (!page)
            co_return page.error();
        run->remark(page->note);
        query = page->next;
        for (const Event &event : page->events) {
            // Each connect records every value again. Plain text shows only those that differ.
            const QString channel = event.board + keyOf(event.kind) + QString::number(event.number);
            if (std::exchange(lastValues[channel], event.value) == event.value
                && event.cause == Cause::Connect && !invocation.json && !csv)
                continue;
            if (invocation.json)
                canPrint = run->stream(std::exchange(before, u","_s) + toLine(toJson(event)));
            else
                canPrint = run->stream(csv ? csvLine(event) : eventText(event));
        }
    }
    if (invocation.json)
        run->stream(before.remove(u',') + u"]}"_s);
    co_return Done();
}

/// With a size, it first stores that, and prunes the history down to it.
Task<Outcome> printSizeLimit(CommandRun *run)
{
    Backend &backend = run->backend();
    Outcome outcome = Done();
    if (!run->arguments().isEmpty()) {
        const Result<qint64> limit = parseFileSize(run->name());
        if (!limit)
            co_return limit.error();
        const Reply storing = backend.ask(request::ApplyEdit{
            edit::SetHistoryLimits{backend.workspace().config().keepHistoryDays, *limit}});
        outcome = co_await storing;
        const Reply pruning =
            outcome ? backend.ask(request::PruneHistory()) : Reply::ready(outcome);
        outcome = co_await pruning;
        if (!outcome)
            co_return outcome;
    }
    const Future<Result<HistorySize>> measuring = backend.ask(request::ReadHistorySize());
    const Result<HistorySize> size = co_await measuring;
    if (!size)
        co_return size.error();
    const qint64 limit = backend.workspace().config().historyLimit.value_or(size->defaultLimit);
    run->report({{u"bytes"_s, size->bytes}, {u"limitBytes"_s, limit}});
    run->print(Text::tr("The history takes %1; its limit is %2.")
                   .arg(formatFileSize(size->bytes), formatFileSize(limit)));
    co_return outcome;
}

Task<Outcome> printHistory(CommandRun *run)
{
    if (run->hasFlag(u"daily"_s))
        return printRelayDays(run);
    if (run->hasFlag(u"use"_s) && run->hasFlag(u"since"_s))
        return finishedTask<Outcome>(Error::badInput(
            Text::tr("--use counts all time, so leave out --since, or add --daily.")));
    return run->hasFlag(u"use"_s) ? printRelayUse(run) : printEvents(run);
}

} // namespace

Verbs historyVerbs()
{
    return {{u"history [--since DURATION] [--csv] [--use] [--daily]"_s,
             Text::tr("past events; with --use, each relay's operations and time on, with --daily "
                      "for each day"),
             printHistory, Needs::Records},
            {u"history limit [SIZE]"_s,
             Text::tr("the history's size and its limit; a SIZE such as 2GB sets the limit"),
             printSizeLimit, Needs::Records}};
}

} // namespace relaydeck
