#include "app/cli/editing.h"

#include "app/boards/portnames.h"
#include "app/boards/registry.h"
#include "app/report/plaintext.h"

namespace relaydeck {

Task<Outcome> editWorkspace(CommandRun *run, EditParser parse)
{
    const Outcome stored = run->checkInWorkspace();
    Result<ParsedEdit> parsed = stored ? parse(*run) : stored.error();
    if (!parsed)
        co_return parsed.error();
    // A port is stored under a name that survives a replug, on the station's computer.
    BoardConfig *config = boardConfigIn(parsed->edit);
    if (config) {
        const Future<Result<QList<PortInfo>>> listing = run->backend().ask(request::ListPorts());
        const Result<QList<PortInfo>> ports = co_await listing;
        if (const Result<const BoardType *> type = findBoardType(config->type); type && ports)
            config->port = (*type)->storedPathOf(tidyPort(config->port), *ports);
    }
    const Reply applying = run->backend().ask(request::ApplyEdit{parsed->edit});
    const Outcome outcome = co_await applying;
    if (outcome) {
        run->remark(parsed->note);
        run->report(run->backend().workspace().config().toJson());
    }
    co_return outcome;
}

Outcome printListing(CommandRun *run, const QList<QStringList> &rows)
{
    Outcome stored = run->checkInWorkspace();
    if (stored) {
        run->report(run->backend().workspace().config().toJson());
        run->print(tableText(rows));
    }
    return stored;
}

} // namespace relaydeck
