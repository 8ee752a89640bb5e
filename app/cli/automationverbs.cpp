#include "app/backend/automationstatus.h"
#include "app/cli/boardverbs.h"
#include "app/cli/editing.h"
#include "app/core/replies.h"
#include "app/workspace/scenes.h"

#include <QJsonArray>

namespace relaydeck {
namespace {

QString nothingRunsTheRules()
{
    return Text::tr(
        "Nothing runs the rules now: open the window, or use \"serve\" or \"at-login on\".");
}

Result<ParsedEdit> addRule(const CommandRun &run)
{
    const Invocation &invocation = run.invocation();
    if (!run.board().isEmpty())
        return Error::badInput(Text::tr(
            "A rule is for the whole workspace: name the board in its lines, as in Bench/1."));
    Rule rule{.name = run.name(),
              .when = invocation.flags.value(u"when"_s),
              .script = invocation.lists.value(u"do"_s).join(u'\n'),
              .offWhenStopped = !invocation.flags.contains(u"leave-on"_s),
              .conditions = invocation.lists.value(u"if"_s)};
    if (invocation.flags.contains(u"again"_s)) {
        const Result<Rule::Again> again = Rule::parseAgain(invocation.flags.value(u"again"_s));
        if (!again)
            return again.error().at(u"--again"_s);
        rule.again = *again;
    }
    const StationStatus &status = run.backend().status();
    const edit::Put<Rule> put{{}, rule};
    if (run.backend().workspace().automation().rulesPaused)
        return ParsedEdit{put, Text::tr("The rules are paused: \"rules resume\" lets them run.")};
    return ParsedEdit{put, status.runsAutomation ? QString() : nothingRunsTheRules()};
}

template <bool Enabled>
Result<ParsedEdit> enableRule(const CommandRun &run)
{
    return ParsedEdit{edit::EnableRule{run.name(), Enabled}};
}

template <bool Paused>
Result<ParsedEdit> pauseRules(const CommandRun & /*run*/)
{
    return ParsedEdit{edit::PauseRules{Paused}};
}

Task<Outcome> testRule(CommandRun *run)
{
    const Result<Rule> rule = findNamed(run->backend().workspace().automation().rules, run->name());
    if (!rule)
        return finishedTask<Outcome>(rule.error());
    return runScript(
        run, {.text = rule->script, .offWhenStopped = rule->offWhenStopped, .rule = rule->name},
        rule->name);
}

Task<Outcome> runSequence(CommandRun *run)
{
    const Result<Sequence> stored =
        findNamed(run->backend().workspace().automation().sequences, run->name());
    if (!stored)
        return finishedTask<Outcome>(stored.error());
    return runScript(run,
                     {.text = stored->script,
                      .sequence = stored->name,
                      .offWhenStopped = stored->offWhenStopped},
                     stored->name);
}

Task<Outcome> saveScene(CommandRun *run)
{
    Backend &backend = run->backend();
    const QString name = run->name();
    const bool isPartial = run->hasFlag(u"only"_s);
    Result<ChannelList> only = ChannelList{{run->board()}};
    if (isPartial)
        only = onlyList(readChannels(run->invocation().flags.value(u"only"_s), ChannelKind::Relay,
                                     run->vocabulary()),
                        ChannelKind::Relay, run->vocabulary());
    for (const Outcome &check :
         {run->checkInWorkspace(), checkNewName(name), only ? Outcome(Done()) : only.error()}) {
        if (!check)
            co_return check;
    }
    const request::Prepare nothing{.script = QString()};
    const Result<request::Prepare> assumed =
        co_await run->prepare(nothing, CommandRun::IfHeld::Refuse);
    QList<Reply> readings{Reply::ready(assumed ? Outcome(Done()) : assumed.error())};
    for (const BoardChannels &part : std::as_const(*only))
        readings.append(backend.execute(command::Status{part.board}));
    const Reply reading = allOf(run, readings);
    const Outcome read = co_await reading;
    if (!read)
        co_return reportBoards(run, read);

    const Result<QList<BoardOutputs>> outputs =
        isPartial ? onlyRelaysOf(presentOutputsOf(backend.boards()), *only)
                  : presentOutputsOf(run->boards());
    const Result<Scene> scene =
        outputs ? sceneOf(name, *outputs, backend.workspace().catalog()) : outputs.error();
    if (!scene)
        co_return reportBoards(run, scene.error());
    const Result<Scene> old = findNamed(backend.workspace().automation().scenes, name);
    const Reply storing =
        backend.ask(request::ApplyEdit{edit::Put<Scene>{old ? old->name : QString(), *scene}});
    const Outcome stored = co_await storing;
    co_return reportBoards(run, stored);
}

Result<ParsedEdit> addSequence(const CommandRun &run)
{
    const Invocation &invocation = run.invocation();
    if (!run.board().isEmpty())
        return Error::badInput(Text::tr(
            "A sequence is for the whole workspace: name the board in its lines, as in Bench/1."));
    if (invocation.script.trimmed().isEmpty())
        return Error::badInput(Text::tr("%1 is empty, so there is no sequence to store.")
                                   .arg(invocation.arguments.last()));
    const QString name = invocation.arguments.mid(1, invocation.arguments.size() - 2).join(u' ');
    return ParsedEdit{edit::Put<Sequence>{
        {}, {name, invocation.script, !invocation.flags.contains(u"leave-on"_s)}}};
}

Result<ParsedEdit> setLocation(const CommandRun &run)
{
    const QStringList words = run.arguments();
    const Result<Location> location = Location::parse(words[0], words[1]);
    return location ? Result(ParsedEdit{edit::SetLocation{*location}}) : location.error();
}

Result<ParsedEdit> clearLocation(const CommandRun & /*run*/)
{
    return ParsedEdit{edit::SetLocation()};
}

QString onOneLine(const QString &script)
{
    return script.trimmed().replace(u'\n', u"; "_s);
}

QString localMinuteOf(const QDateTime &time)
{
    return time.toLocalTime().toString(u"yyyy-MM-dd HH:mm");
}

/// Puts the item's problem and its runs into its JSON, and gives them as cells of its row.
QStringList describeItem(const AutomationItem &item, const AutomationStatus &status,
                         QJsonObject &json)
{
    QStringList cells;
    if (const QString holdUp = status.holdUpOf(item); !holdUp.isEmpty())
        json[u"holdUp"] = cells.emplace_back(holdUp);
    if (const QDateTime next = status.nextRunOf(item); next.isValid()) {
        json[u"nextRun"] = next.toUTC().toString(Qt::ISODateWithMs);
        cells.append(Text::tr("next %1").arg(localMinuteOf(next)));
    }
    if (const QList<Run> runs = status.runsOf(item); !runs.isEmpty()) {
        json[u"lastRun"] = runs.first().start.toUTC().toString(Qt::ISODateWithMs);
        json[u"lastResult"] = keyOf(runs.first().result);
        if (!runs.first().reason.isEmpty())
            json[u"lastReason"] = runs.first().reason;
        cells.append(Text::tr("last %1, %2")
                         .arg(localMinuteOf(runs.first().start), runs.first().resultText()));
    }
    if (const QString problem = status.problemOf(item); !problem.isEmpty())
        json[u"problem"] = cells.emplace_back(problem);
    return {cells.join(u"; ").simplified()};
}

Task<Outcome> printScripts(CommandRun *run)
{
    AutomationStatus status(run->backend());
    const Reply reading = status.refresh();
    const Outcome read = co_await reading;
    if (!read)
        co_return read;

    const bool listsRules = run->invocation().verb != u"sequence";
    const QString key = listsRules ? u"rules"_s : u"sequences"_s;
    const Automation automation = run->backend().workspace().automation();
    QList<QStringList> rows;
    QJsonArray listed;
    for (const auto &stored : automation.toJson().value(key).toArray()) {
        QJsonObject json = stored.toObject();
        const AutomationItem item{listsRules ? ItemKind::Rule : ItemKind::Sequence,
                                  json.value(u"name").toString()};
        QStringList &row = rows.emplace_back(QStringList{item.name});
        if (listsRules) {
            const Rule &rule = automation.rules.at(listed.size());
            json[u"state"] = row.emplace_back(keyOf(status.stateOf(rule)));
            row.append((QStringList{rule.when} + rule.conditions).join(u", if "));
        }
        row.append(onOneLine(json.value(u"script").toString()));
        row += describeItem(item, status, json);
        listed.append(json);
    }
    if (listsRules && !rows.isEmpty() && !run->backend().status().runsAutomation)
        run->remark(nothingRunsTheRules());
    const Outcome printed = printListing(run, rows);
    run->report(key, listed);
    co_return printed;
}

Task<Outcome> printScenes(CommandRun *run)
{
    QList<QStringList> rows;
    for (const Scene &scene : run->backend().workspace().automation().scenes) {
        rows.append(QStringList{scene.name});
        for (const Scene::Part &part : scene.parts) {
            const auto within = [](const QString &only) {
                return only.isEmpty() ? only : Text::tr("(of %1)").arg(only);
            };
            rows.last().append(u"%1: %2 %3 %4 %5"_s
                                   .arg(part.board, part.on, within(part.only), part.levels,
                                        within(part.onlyAnalog))
                                   .simplified());
        }
    }
    co_return printListing(run, rows);
}

} // namespace

Verbs automationVerbs()
{
    return {
        {u"rule add NAME --when TRIGGER --do LINE... [--if CONDITION]... [--again MODE] [--leave-on]"_s,
         Text::tr("--do once for each line of its script; MODE is restart, ignore or queue"),
         editing<addRule>},
        {u"rule remove NAME"_s, Text::tr("remove a rule"), editing<removeItem<ItemKind::Rule>>},
        {u"rule enable NAME"_s, Text::tr("let a rule fire"), editing<enableRule<true>>},
        {u"rule disable NAME"_s, Text::tr("keep it from firing"), editing<enableRule<false>>},
        {u"rule test NAME"_s, Text::tr("run its script now, whatever its conditions"), testRule},
        {u"rule list"_s, {}, printScripts},
        {u"rules list"_s, Text::tr("each rule with its state, its next run and its last result"),
         printScripts},
        {u"rules pause"_s, Text::tr("stop all rules from firing, and pause the controllers"),
         editing<pauseRules<true>>},
        {u"rules resume"_s, Text::tr("let both go on, also after All off"),
         editing<pauseRules<false>>},
        {.usage = u"sequence add NAME FILE [--leave-on]"_s,
         .help = Text::tr("store a script; FILE may be -"),
         .run = editing<addSequence>,
         .readsScript = true},
        {u"sequence run NAME"_s, Text::tr("run a stored script"), runSequence},
        {u"sequence remove NAME"_s, Text::tr("remove it"), editing<removeItem<ItemKind::Sequence>>},
        {u"sequence list"_s, Text::tr("list the stored scripts"), printScripts},
        {u"scene save NAME [--only RELAYS]"_s,
         Text::tr("store the state of the outputs; with --only, the others are left alone"),
         saveScene},
        {u"scene remove NAME"_s, Text::tr("remove a scene"), editing<removeItem<ItemKind::Scene>>},
        {u"scene list"_s, Text::tr("list the scenes"), printScenes},
        {u"location LATITUDE LONGITUDE"_s,
         Text::tr("for sunrise and sunset, as in: location 33.9S 151.2E"), editing<setLocation>},
        {u"location none"_s, Text::tr("forget it"), editing<clearLocation>}};
}

} // namespace relaydeck
