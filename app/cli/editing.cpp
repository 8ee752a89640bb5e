#include "app/cli/editing.h"

#include "app/backend/jobs/json.h"
#include "app/backend/jobs/plaintext.h"
#include "app/boards/portnames.h"
#include "app/boards/registry.h"

namespace relaydeck {

Outcome checkInWorkspace(const VerbContext &context)
{
    const Backend &backend = context.backend;
    if (backend.status().path.isEmpty()
        || (!context.board.isEmpty() && !backend.workspace().findBoard(context.board)))
        return Error::badInput(Text::tr("That board is not in the workspace: \"add\" it first."));
    return Done();
}

Task<Outcome> editWorkspace(VerbContext context, EditParser parse)
{
    const Outcome stored = checkInWorkspace(context);
    Result<ParsedEdit> parsed = stored ? parse(context) : stored.error();
    if (!parsed)
        co_return parsed.error();
    // A port is stored under a name that survives a replug, on the station's computer.
    BoardConfig *config = boardConfigIn(parsed->edit);
    if (config) {
        const Future<Result<QList<PortInfo>>> listing = context.backend.ask(request::ListPorts());
        const Result<QList<PortInfo>> ports = co_await listing;
        if (const Result<const BoardType *> type = findBoardType(config->type); type && ports)
            config->port = (*type)->storedPathOf(tidyPort(config->port), *ports);
    }
    const Reply applying = context.backend.ask(request::ApplyEdit{parsed->edit});
    const Outcome outcome = co_await applying;
    if (outcome) {
        context.output.remark(parsed->note);
        if (context.invocation.json)
            context.output.print(toLine(context.backend.workspace().config().toJson()));
    }
    co_return outcome;
}

Result<QString> nameAfterAction(const Invocation &invocation, const QStringList &allowedFlags,
                                const QString &usageOfFlags)
{
    const Outcome usage = invocation.expect(
        2, manyWords, allowedFlags,
        u"%1 %2 NAME%3"_s.arg(invocation.verb, invocation.arguments.first().toLower(),
                              usageOfFlags));
    return usage ? Result(invocation.arguments.mid(1).join(u' ')) : usage.error();
}

Outcome printListing(const VerbContext &context, const QList<QStringList> &rows,
                     const QJsonObject &keys)
{
    const Invocation &invocation = context.invocation;
    const bool isBare = invocation.verb == u"list";
    Outcome outcome =
        invocation.expect(0, isBare ? 0 : 1, {}, isBare ? u"list"_s : invocation.verb + u" list"_s);
    if (outcome)
        outcome = checkInWorkspace(context);
    QJsonObject json = context.backend.workspace().config().toJson();
    for (const QString &key : keys.keys())
        json.insert(key, keys[key]);
    if (outcome && (invocation.json || !rows.isEmpty()))
        context.output.print(invocation.json ? toLine(json) : tableText(rows));
    return outcome;
}

} // namespace relaydeck
