#include "app/cli/historyverb.h"

#include "app/backend/jobs/json.h"
#include "app/backend/jobs/plaintext.h"
#include "app/core/duration.h"
#include "app/platform/console.h"
#include "app/record/eventtables.h"
#include "app/station/station.h"

#include <QFileInfo>
#include <QJsonArray>

namespace relaydeck {
namespace {

Outcome printRelayUse(HistoryStore &store, const QString &board, bool json)
{
    Result<QList<RelayUse>> use = store.relayUse();
    if (!use)
        return use.error();
    use->removeIf(
        [&board](const RelayUse &relay) { return !board.isEmpty() && relay.board != board; });
    QJsonArray array;
    for (const RelayUse &relay : std::as_const(*use))
        array.append(QJsonObject{{u"board"_s, relay.board},
                                 {u"number"_s, relay.number},
                                 {u"name"_s, relay.name},
                                 {u"operations"_s, relay.operations},
                                 {u"onMs"_s, qint64(relay.timeOn.count())}});
    printLine(json ? toLine({{u"use"_s, array}}) : tableText(relayUseTable(*use)));
    return Done();
}

Outcome printEvents(HistoryStore &store, const QString &board, const Invocation &invocation)
{
    const Result<Millis> since = parseDuration(invocation.flags.value(u"since"_s, u"0"_s));
    if (!since)
        return since.error();
    const bool csv = invocation.flags.contains(u"csv"_s) && !invocation.json;
    if (csv)
        printLine(csvHeader());
    // Line by line, so that years of events need no memory.
    QString before = uR"({"events":[)"_s;
    const QDateTime start = invocation.flags.contains(u"since"_s)
                                ? QDateTime::currentDateTimeUtc().addMSecs(-since->count())
                                : QDateTime::fromMSecsSinceEpoch(0);
    QHash<QString, QString> lastValues;
    const Outcome read = store.visitSince(start, board, [&](const Event &event) {
        // Every connection finds every value again. People need to see only those that differ.
        const QString channel = event.board + keyOf(event.kind) + QString::number(event.number);
        if (std::exchange(lastValues[channel], event.value) == event.value
            && event.cause == Cause::Connect && !invocation.json && !csv)
            return true;
        return printLine(invocation.json ? std::exchange(before, u","_s) + toLine(toJson(event))
                         : csv           ? csvLine(event)
                                         : eventText(event));
    });
    if (read && invocation.json)
        printLine(before.remove(u',') + u"]}"_s);
    return read;
}

/// Stores the limit, and prunes the history down to it.
Outcome setSizeLimit(Workspace &workspace, HistoryStore &store, const QString &typed)
{
    const Result<qint64> limit = parseFileSize(typed);
    if (!limit)
        return limit.error();
    const Outcome edited = workspace.edit([&limit](WorkspaceConfig &setup) {
        setup.historyLimit = *limit;
        return Done();
    });
    workspace.synchronise();
    if (!edited || workspace.trouble())
        return edited ? *workspace.trouble() : edited;
    for (;;) {
        const auto progress = store.pruner().step({.size = *limit, .mayRewrite = true});
        if (!progress)
            return store.wasLocked() ? Outcome(Done{progress.error().message}) : progress.error();
        if (!progress->hasMoreToDo)
            return Done();
    }
}

Outcome printSizeLimit(Workspace &workspace, HistoryStore &store, const Invocation &invocation)
{
    const QString typed = invocation.arguments.mid(1).join(u' ');
    const Outcome set =
        invocation.arguments.size() == 1 ? Done() : setSizeLimit(workspace, store, typed);
    const Result<HistorySize> size = set ? store.pruner().size({}) : set.error();
    if (!size)
        return size.error();
    const qint64 limit = workspace.setup().historyLimit.value_or(size->defaultLimit);
    printLine(invocation.json ? toLine({{u"bytes"_s, size->bytes}, {u"limitBytes"_s, limit}})
                              : Text::tr("The history takes %1; its limit is %2.")
                                    .arg(formatFileSize(size->bytes), formatFileSize(limit)));
    return set;
}

} // namespace

Outcome runHistoryVerb(const Invocation &invocation)
{
    const QString usage =
        u"history [--since DURATION] [--csv], history --use, or history limit [SIZE]"_s;
    const bool isLimit = invocation.arguments.value(0).toLower() == u"limit";
    if (Outcome fits = isLimit ? invocation.expect(1, 3, {}, usage)
                               : invocation.expect(0, 0, {u"since"_s, u"csv"_s, u"use"_s}, usage);
        !fits)
        return fits;
    const bool isUse = invocation.flags.contains(u"use"_s);
    if (isUse && invocation.flags.contains(u"since"_s))
        return Error::badInput(Text::tr("--use counts all time, so leave out --since."));

    SystemClock clock;
    Station station(clock);
    if (Outcome opened = station.workspace().open(invocation.workspacePath); !opened)
        return opened;
    const QString path = historyPathFor(station.workspace().path());
    HistoryStore store(QFileInfo::exists(path) ? path : u":memory:"_s);
    if (isLimit)
        return printSizeLimit(station.workspace(), store, invocation);

    // Counted, since batches in a folder that is read-only never go away.
    for (qsizetype left = store.spooledBatches(); left > 0 && store.spooledBatches() > 0; --left) {
        const Outcome imported = store.append({});
        if (imported && !imported->note.isEmpty())
            printRemark(imported->note);
        if (!imported || store.wasLocked()) {
            printRemark(Text::tr("The newest events are missing here: they wait until the history "
                                 "can be written again."));
            break;
        }
    }
    const Device *known = station.boardSet().find(invocation.boardName);
    const QString board = known ? known->name() : invocation.boardName;
    return isUse ? printRelayUse(store, board, invocation.json)
                 : printEvents(store, board, invocation);
}

} // namespace relaydeck
