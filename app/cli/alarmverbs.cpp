#include "app/cli/commandrun.h"
#include "app/core/duration.h"
#include "app/core/textfile.h"
#include "app/report/plaintext.h"

#include <QFileInfo>
#include <QJsonArray>

namespace relaydeck {
namespace {

constexpr qint64 tokenSizeLimit = 4000;

Task<Outcome> printAlarms(CommandRun *run)
{
    const Future<Result<QList<Alarm>>> reading = run->backend().ask(request::ReadAlarms());
    const Result<QList<Alarm>> alarms = co_await reading;
    if (!alarms)
        co_return alarms.error();
    QJsonArray listed;
    QList<QStringList> rows;
    for (const Alarm &alarm : *alarms) {
        listed.append(alarm.toJson());
        const QString state = alarm.isActive() ? Text::tr("active") : Text::tr("over");
        rows.append({QString::number(alarm.id),
                     alarm.since.toLocalTime().toString(u"yyyy-MM-dd HH:mm:ss"),
                     alarm.isAcknowledged ? Text::tr("acknowledged") : state,
                     alarm.count > 1 ? u"%1×"_s.arg(alarm.count) : QString(), alarm.text});
    }
    run->report(u"alarms"_s, listed);
    run->print(tableText(rows));
    co_return Done();
}

Task<Outcome> acknowledge(CommandRun *run)
{
    const std::optional<request::Acknowledge> request = request::Acknowledge::parse(run->name());
    if (!request)
        co_return Error::badInput(
            Text::tr("Write it as: acknowledge all, or with an ID that \"alarms\" lists"));
    const Reply acknowledging = run->backend().ask(*request);
    const Outcome outcome = co_await acknowledging;
    if (!outcome || !run->invocation().json)
        co_return outcome;
    Task<Outcome> printing = printAlarms(run);
    co_return co_await std::move(printing);
}

Task<Outcome> printTargets(CommandRun *run)
{
    const Future<Result<TargetsReport>> reading = run->backend().ask(request::ReadTargets());
    const Result<TargetsReport> report = co_await reading;
    if (!report)
        co_return report.error();
    QJsonArray listed;
    QList<QStringList> rows;
    for (const TargetsReport::Target &one : report->targets) {
        const AlarmTarget &target = one.target;
        const QString format = target.isJson ? u"json"_s : u"text"_s;
        listed.append(QJsonObject{{u"name"_s, target.name},
                                  {u"url"_s, target.url},
                                  {u"program"_s, target.program},
                                  {u"format"_s, format},
                                  {u"hasToken"_s, one.hasToken},
                                  {u"waiting"_s, one.waiting},
                                  {u"trouble"_s, one.trouble}});
        rows.append({target.name, format, target.url + target.program, one.stateInWords()});
    }
    run->report(u"targets"_s, listed);
    if (const Heartbeat &beat = report->heartbeat; !beat.url.isEmpty()) {
        run->report(u"heartbeat"_s, QJsonObject{{u"url"_s, beat.url},
                                                {u"everyMs"_s, qint64(beat.every.count())},
                                                {u"trouble"_s, report->heartbeatTrouble}});
        rows.append({Text::tr("heartbeat"), Text::tr("every %1").arg(formatDuration(beat.every)),
                     beat.url, report->heartbeatTrouble});
    }
    run->print(tableText(rows));
    co_return Done();
}

template <typename Asked>
Task<Outcome> changeTargets(CommandRun *run, Result<Asked> request)
{
    const Outcome stored = request ? run->checkInWorkspace() : request.error();
    const Reply changing = stored ? run->perform(*request) : Reply::ready(stored);
    const Outcome outcome = co_await changing;
    if (!outcome || !run->invocation().json)
        co_return outcome;
    Task<Outcome> printing = printTargets(run);
    const Outcome printed = co_await std::move(printing);
    co_return printed ? outcome : printed;
}

Result<request::AddTarget> newTargetIn(const CommandRun &run)
{
    const QMap<QString, QString> &flags = run.invocation().flags;
    const QString format = flags.value(u"format"_s, u"text"_s).toLower();
    if (format != u"text" && format != u"json")
        return Error::badInput(Text::tr("--format is text or json."));
    if (flags.contains(u"url"_s) == flags.contains(u"program"_s))
        return Error::badInput(Text::tr("Give either --url or --program."));
    AlarmTarget target{
        run.name(), flags.value(u"url"_s), format == u"json", {}, flags.value(u"program"_s)};
    if (!target.program.isEmpty() && !run.invocation().computer)
        target.program = QFileInfo(target.program).absoluteFilePath();
    if (flags.contains(u"token-file"_s)) {
        const Result<QString> file = readTextFile(flags.value(u"token-file"_s), tokenSizeLimit);
        if (!file)
            return file.error();
        target.token = file->trimmed();
        if (target.token.isEmpty())
            return Error::badInput(Text::tr("The token file is empty."));
    }
    return request::AddTarget{target};
}

Result<request::SetHeartbeat> heartbeatIn(const CommandRun &run)
{
    const Result<Millis> every =
        parseDuration(run.invocation().flags.value(u"every"_s, formatDuration(Heartbeat().every)));
    if (!every)
        return every.error().at(u"--every"_s);
    const bool isNone = run.name().compare(u"none", Qt::CaseInsensitive) == 0;
    return request::SetHeartbeat{{isNone ? QString() : run.name(), *every}};
}

} // namespace

Verbs alarmVerbs()
{
    return {
        {u"alarms"_s, Text::tr("list those that are active, or not yet acknowledged"), printAlarms,
         Needs::Station},
        {u"acknowledge ID"_s, Text::tr("say that you have seen it; ID may be all"), acknowledge,
         Needs::Station},
        {u"notify add NAME [--url URL] [--format FORMAT] [--token-file FILE] [--program FILE]"_s,
         Text::tr("send alarms to that address, as text or json, or to that program's input"),
         [](CommandRun *run) { return changeTargets(run, newTargetIn(*run)); }, Needs::Records},
        {u"notify test NAME"_s, Text::tr("send it a test message"),
         [](CommandRun *run) {
             return changeTargets(run, Result(request::TestTarget{{run->name()}}));
         },
         Needs::Records},
        {u"notify remove NAME"_s, Text::tr("send it no more"),
         [](CommandRun *run) {
             return changeTargets(run, Result(request::RemoveTarget{run->name()}));
         },
         Needs::Records},
        {u"notify list"_s, Text::tr("where alarms go, and whether they arrive"), printTargets,
         Needs::Records},
        {u"notify heartbeat URL [--every DURATION]"_s,
         Text::tr("fetch it every 5 min, or that often, while automation runs; URL may be none"),
         [](CommandRun *run) { return changeTargets(run, heartbeatIn(*run)); }, Needs::Records}};
}

} // namespace relaydeck
