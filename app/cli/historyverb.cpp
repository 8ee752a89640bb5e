#include "app/cli/verb.h"

#include "app/backend/jobs/json.h"
#include "app/backend/jobs/plaintext.h"
#include "app/core/duration.h"
#include "app/record/eventtables.h"

#include <QJsonArray>

namespace relaydeck {
namespace {

/// The history also knows boards that the workspace no longer has.
QString boardNameIn(const VerbContext &context)
{
    const Workspace &workspace = context.backend.workspace();
    const Result<QString> known = workspace.boardNamed(context.invocation.boardName);
    return known ? workspace.findBoard(*known)->config.name : context.invocation.boardName;
}

Task<Outcome> printRelayUse(VerbContext context)
{
    const Future<Result<QList<RelayUse>>> reading = context.backend.ask(request::ReadRelayUse());
    Result<QList<RelayUse>> use = co_await reading;
    if (!use)
        co_return use.error();
    const QString board = boardNameIn(context);
    use->removeIf(
        [&board](const RelayUse &relay) { return !board.isEmpty() && relay.board != board; });
    QJsonArray array;
    for (const RelayUse &relay : std::as_const(*use))
        array.append(QJsonObject{{u"board"_s, relay.board},
                                 {u"number"_s, relay.number},
                                 {u"name"_s, relay.name},
                                 {u"operations"_s, relay.operations},
                                 {u"onMs"_s, qint64(relay.timeOn.count())}});
    context.output.print(context.invocation.json ? toLine({{u"use"_s, array}})
                                                 : tableText(relayUseTable(*use)));
    co_return Done();
}

// Page by page, so that years of events need no memory.
Task<Outcome> printEvents(VerbContext context)
{
    const Invocation &invocation = context.invocation;
    const Result<Millis> since = parseDuration(invocation.flags.value(u"since"_s, u"0"_s));
    if (!since)
        co_return since.error();
    const bool csv = invocation.flags.contains(u"csv"_s) && !invocation.json;
    bool canPrint = !csv || context.output.print(csvHeader());
    QString before = uR"({"events":[)"_s;
    QHash<QString, QString> lastValues;
    std::optional<HistoryQuery> query =
        HistoryQuery{{.fromTime = invocation.flags.contains(u"since"_s)
                                      ? QDateTime::currentMSecsSinceEpoch() - since->count()
                                      : 0,
                      .board = boardNameIn(context)}};
    while (query && canPrint) {
        if (context.interruption.isFinished())
            co_return context.interruption.result();
        const Future<Result<HistoryPage>> reading =
            context.backend.ask(request::ReadEvents{*query});
        const Result<HistoryPage> page = co_await reading;
        if (!page)
            co_return page.error();
        context.output.remark(page->note);
        query = page->next;
        for (const Event &event : page->events) {
            // Each connect records every value again. Plain text shows only those that differ.
            const QString channel = event.board + keyOf(event.kind) + QString::number(event.number);
            if (std::exchange(lastValues[channel], event.value) == event.value
                && event.cause == Cause::Connect && !invocation.json && !csv)
                continue;
            canPrint = canPrint
                       && context.output.print(invocation.json ? std::exchange(before, u","_s)
                                                                     + toLine(toJson(event))
                                               : csv ? csvLine(event)
                                                     : eventText(event));
        }
    }
    if (invocation.json)
        context.output.print(before.remove(u',') + u"]}"_s);
    co_return Done();
}

/// With a size, it first stores that, and prunes the history down to it.
Task<Outcome> printSizeLimit(VerbContext context)
{
    Backend &backend = context.backend;
    Outcome outcome = Done();
    if (const QString typed = context.invocation.arguments.mid(1).join(u' ');
        context.invocation.arguments.size() > 1) {
        const Result<qint64> limit = parseFileSize(typed);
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
    context.output.print(context.invocation.json
                             ? toLine({{u"bytes"_s, size->bytes}, {u"limitBytes"_s, limit}})
                             : Text::tr("The history takes %1; its limit is %2.")
                                   .arg(formatFileSize(size->bytes), formatFileSize(limit)));
    co_return outcome;
}

bool isAboutLimit(const Invocation &invocation)
{
    return invocation.arguments.value(0).toLower() == u"limit";
}

Task<Outcome> printHistory(VerbContext context)
{
    const Invocation &invocation = context.invocation;
    const QString usage =
        u"history [--since DURATION] [--csv], history --use, or history limit [SIZE]"_s;
    const Outcome fits = isAboutLimit(invocation)
                             ? invocation.expect(1, 3, {}, usage)
                             : invocation.expect(0, 0, {u"since"_s, u"csv"_s, u"use"_s}, usage);
    if (!fits)
        return finishedTask(fits);
    const bool isUse = invocation.flags.contains(u"use"_s);
    if (isUse && invocation.flags.contains(u"since"_s))
        return finishedTask<Outcome>(
            Error::badInput(Text::tr("--use counts all time, so leave out --since.")));
    return isAboutLimit(invocation) ? printSizeLimit(context)
           : isUse                  ? printRelayUse(context)
                                    : printEvents(context);
}

} // namespace

Verb historyVerb(const Invocation &invocation)
{
    const bool edits = isAboutLimit(invocation) && invocation.arguments.size() > 1;
    return {edits ? WorkspaceBackend::Use::Brief : WorkspaceBackend::Use::Reads, printHistory};
}

} // namespace relaydeck
