#include "app/cli/verb.h"

#include "app/backend/jobs/json.h"
#include "app/backend/jobs/plaintext.h"
#include "app/cli/tools.h"
#include "app/core/jsonnode.h"

#include <QJsonArray>

namespace relaydeck {
namespace {

Task<Outcome> printActivities(VerbContext context)
{
    const Outcome usage = context.invocation.expect(0, 0, {}, u"activities"_s);
    if (!usage)
        co_return usage;
    const Instant now = context.backend.clock().now();
    QJsonArray array;
    QList<QStringList> rows;
    for (const ActivityInfo &activity : context.backend.activities()) {
        array.append(toJson(activity, now));
        rows.append({QString::number(activity.id), keyOf(activity.kind), activity.description,
                     activity.progressText(now), activity.owner});
    }
    if (context.invocation.json || !rows.isEmpty())
        context.output.print(context.invocation.json ? toLine({{u"activities"_s, array}})
                                                     : tableText(rows));
    co_return Done();
}

Task<Outcome> stopActivity(VerbContext context)
{
    const ActivityId id = context.invocation.arguments.value(0).toLongLong();
    Outcome outcome = context.invocation.expect(
        id > 0 ? 1 : 2, 1, {}, Text::tr("stop ID, with an ID that \"activities\" lists"));
    const Reply stopping = outcome ? context.backend.stop(id) : Reply::ready(outcome);
    outcome = co_await stopping;
    if (outcome && context.invocation.json)
        context.output.print(toLine({{u"stopped"_s, id}}));
    co_return outcome;
}

Task<Outcome> quitStation(VerbContext context)
{
    Outcome outcome = context.invocation.expect(0, 0, {}, u"quit"_s);
    if (!outcome)
        co_return outcome;
    const bool runs = !context.backend.isHost();
    const Reply quitting = runs ? context.backend.ask(request::Quit())
                                : Reply::ready(Done{Text::tr("No station was running.")});
    outcome = co_await quitting;
    if (outcome && context.invocation.json)
        context.output.print(toLine({{u"wasRunning"_s, runs}}));
    co_return outcome;
}

Task<Outcome> checkWorkspace(VerbContext context)
{
    const Outcome usage = context.invocation.expect(0, 0, {}, u"check"_s);
    if (!usage)
        co_return usage;
    const Future<Result<QList<Problem>>> finding = context.backend.ask(request::FindProblems());
    const Result<QList<Problem>> problems = co_await finding;
    if (!problems)
        co_return problems.error();
    QStringList lines;
    for (const Problem &problem : *problems)
        lines.append(problem.text());
    if (!lines.isEmpty())
        co_return Error::badInput(lines.join(u'\n'));
    const QJsonObject json{
        {u"warnings"_s, QJsonArray::fromStringList(context.backend.status().warnings)}};
    context.output.print(context.invocation.json ? toLine(json)
                                                 : Text::tr("The workspace is in order."));
    co_return Done();
}

/// `ports` with `--ssh`. Listing this computer's ports needs no station.
Task<Outcome> printStationsPorts(VerbContext context)
{
    const Outcome usage = context.invocation.expect(0, 0, {}, u"ports"_s);
    const Future<Result<QList<PortInfo>>> listing = context.backend.ask(request::ListPorts());
    const Result<QList<PortInfo>> ports = co_await listing;
    if (!usage || !ports)
        co_return usage ? ports.error() : usage;
    context.output.print(portsOutput(*ports, context.invocation.json));
    co_return Done();
}

/// The `--option` flags for what a scan has found besides the address, speed and role.
QString flagsFor(const QMap<QString, QString> &options)
{
    QString flags;
    for (const auto &[key, value] : options.asKeyValueRange()) {
        if (key != addressKey && key != baudKey && key != roleKey)
            flags += u"  --option %1=%2"_s.arg(key, value);
    }
    return flags;
}

Task<Outcome> scanPort(VerbContext context)
{
    const Invocation &invocation = context.invocation;
    const Outcome usage = invocation.expect(invocation.config ? 0 : 1, 0, {u"yes"_s},
                                            u"scan --type TYPE --port PORT"_s);
    if (!usage)
        co_return usage;
    context.output.remark(Scan::warningFor(*invocation.config));
    QJsonArray found;
    const QObject listener;
    QObject::connect(
        &context.backend, &Backend::progressed, &listener,
        [&found, &context](RequestId, const Progress &progress) {
            const auto *finding = std::get_if<ScanFinding>(&progress);
            if (!finding)
                return;
            found.append(QJsonObject{{addressKey, finding->options.value(addressKey)},
                                     {u"detail"_s, finding->detail},
                                     {u"options"_s, toJsonObject(finding->options)}});
            if (!context.invocation.json)
                context.output.print(
                    u"%1  %2"_s.arg(finding->options.value(addressKey), finding->detail)
                    + flagsFor(finding->options));
        });
    const Ticket<Done> scanning =
        context.backend.ask(request::ScanPort{*invocation.config, context.backend.workingFolder()});
    context.interruption.then(&listener, [&context, &scanning](const Outcome &) {
        context.backend.ask(request::Cancel{scanning.request});
    });
    Outcome outcome = co_await scanning.answer;
    if (context.interruption.isFinished())
        outcome = Done{Text::tr("The scan was interrupted.")};
    if (outcome && found.isEmpty())
        co_return Error::unreachable(
            Text::tr("No board answered: check the wiring, the speed and the type. %1")
                .arg(outcome->note)
                .trimmed());
    if (outcome && invocation.json)
        context.output.print(toLine({{u"found"_s, found}, {u"note"_s, outcome->note}}));
    co_return outcome;
}

} // namespace

Verbs stationVerbs()
{
    using enum WorkspaceBackend::Use;
    return {{u"activities"_s, {Reads, printActivities}}, {u"stop"_s, {Brief, stopActivity}},
            {u"quit"_s, {Reads, quitStation}},           {u"check"_s, {Checks, checkWorkspace}},
            {u"ports"_s, {Reads, printStationsPorts}},   {u"scan"_s, {Waits, scanPort}}};
}

} // namespace relaydeck
