#include "app/backend/automationstatus.h"
#include "app/backend/jobs/json.h"
#include "app/cli/editing.h"

#include <QJsonArray>

namespace relaydeck {
namespace {

QString nothingRunsTheRules()
{
    return Text::tr(
        "Nothing runs the rules now: open the window, or use \"serve\" or \"at-login on\".");
}

Result<ParsedEdit> addRule(const VerbContext &context)
{
    const Invocation &invocation = context.invocation;
    const QString flags =
        u" --when TRIGGER --do LINE... [--if CONDITION]... [--again MODE] [--leave-on]"_s;
    const Result<QString> name = nameAfterAction(
        invocation, {u"when"_s, u"do"_s, u"if"_s, u"again"_s, u"leave-on"_s}, flags);
    if (!name)
        return name.error();
    if (!invocation.flags.contains(u"when"_s) || !invocation.flags.contains(u"do"_s))
        return Error::badInput(Text::tr("Write it as: %1").arg(u"rule add NAME"_s + flags));
    if (!context.board.isEmpty())
        return Error::badInput(Text::tr(
            "A rule is for the whole workspace: name the board in its lines, as in Bench/1."));
    Rule rule{.name = *name,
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
    const StationStatus &status = context.backend.status();
    return ParsedEdit{edit::Put<Rule>{{}, rule},
                      context.backend.workspace().automation().rulesPaused
                          ? Text::tr("The rules are paused: \"rules resume\" lets them run.")
                      : status.runsAutomation ? QString()
                                              : nothingRunsTheRules()};
}

template <bool Enabled>
Result<ParsedEdit> enableRule(const VerbContext &context)
{
    const Result<QString> name = nameAfterAction(context.invocation);
    return name ? Result(ParsedEdit{edit::EnableRule{*name, Enabled}}) : name.error();
}

Result<ParsedEdit> pauseRules(const VerbContext &context)
{
    const QString action = context.invocation.arguments.join(u' ').toLower();
    if ((action != u"pause" && action != u"resume") || !context.invocation.flags.isEmpty())
        return Error::badInput(Text::tr("Write it as: rules pause, rules resume, or rules list"));
    return ParsedEdit{edit::PauseRules{action == u"pause"}};
}

Result<ParsedEdit> addSequence(const VerbContext &context)
{
    const Invocation &invocation = context.invocation;
    if (const Outcome usage = invocation.expect(3, manyWords, {u"leave-on"_s},
                                                u"sequence add NAME FILE [--leave-on]"_s);
        !usage)
        return usage.error();
    if (!context.board.isEmpty())
        return Error::badInput(Text::tr(
            "A sequence is for the whole workspace: name the board in its lines, as in Bench/1."));
    if (invocation.script.trimmed().isEmpty())
        return Error::badInput(Text::tr("%1 is empty, so there is no sequence to store.")
                                   .arg(invocation.arguments.last()));
    const QString name = invocation.arguments.mid(1, invocation.arguments.size() - 2).join(u' ');
    return ParsedEdit{edit::Put<Sequence>{
        {}, {name, invocation.script, !invocation.flags.contains(u"leave-on"_s)}}};
}

Result<ParsedEdit> setLocation(const VerbContext &context)
{
    const QStringList &words = context.invocation.arguments;
    const bool isNone = words.value(0).toLower() == u"none";
    const qsizetype count = isNone ? 1 : 2;
    if (const Outcome usage = context.invocation.expect(
            count, count, {},
            u"location LATITUDE LONGITUDE, as in location 50.9N 4.4E; or location none"_s);
        !usage)
        return usage.error();
    if (isNone)
        return ParsedEdit{edit::SetLocation()};
    const Result<Location> location = Location::parse(words[0], words[1]);
    return location ? Result(ParsedEdit{edit::SetLocation{*location}}) : location.error();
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

Task<Outcome> printScripts(VerbContext context)
{
    AutomationStatus status(context.backend);
    const Reply reading = status.refresh();
    const Outcome read = co_await reading;
    if (!read)
        co_return read;

    const bool listsRules = context.invocation.verb != u"sequence";
    const QString key = listsRules ? u"rules"_s : u"sequences"_s;
    const Automation automation = context.backend.workspace().automation();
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
    const QJsonObject keys{{key, listed}};
    if (listsRules && !rows.isEmpty() && !context.backend.status().runsAutomation)
        context.output.remark(nothingRunsTheRules());
    co_return printListing(context, rows, keys);
}

Task<Outcome> printScenes(VerbContext context)
{
    QList<QStringList> rows;
    for (const Scene &scene : context.backend.workspace().automation().scenes) {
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
    return finishedTask(printListing(context, rows));
}

Task<Outcome> setAtLogin(VerbContext context)
{
    const QString word = context.invocation.arguments.value(0).toLower();
    const bool sets = word == u"on" || word == u"off";
    Outcome outcome = context.invocation.expect(0, sets ? 1 : 0, {}, u"at-login [on|off]"_s);
    if (outcome)
        outcome = checkInWorkspace(context);
    if (!outcome)
        co_return outcome;
    const Future<Result<LoginState>> asking =
        context.backend.ask(request::AtLogin{sets ? std::optional(word == u"on") : std::nullopt});
    const Result<LoginState> state = co_await asking;
    if (!state)
        co_return state.error();
    if (context.invocation.json)
        context.output.print(toLine({{u"atLogin"_s, state->isEnabled}, {u"unit"_s, state->unit}}));
    else if (!sets)
        context.output.print(state->isEnabled ? u"on"_s : u"off"_s);
    co_return outcome;
}

} // namespace

Verbs automationVerbs()
{
    using enum WorkspaceBackend::Use;
    using Kind = ItemKind;
    return {{u"rule add"_s, editingVerb<addRule>},
            {u"rule remove"_s, editingVerb<removeItem<Kind::Rule>>},
            {u"rule enable"_s, editingVerb<enableRule<true>>},
            {u"rule disable"_s, editingVerb<enableRule<false>>},
            {u"rule list"_s, {Reads, printScripts}},
            {u"rules list"_s, {Reads, printScripts}},
            {u"rules"_s, editingVerb<pauseRules>},
            {u"sequence add"_s, editingVerb<addSequence>},
            {u"sequence remove"_s, editingVerb<removeItem<Kind::Sequence>>},
            {u"sequence list"_s, {Reads, printScripts}},
            {u"scene remove"_s, editingVerb<removeItem<Kind::Scene>>},
            {u"scene list"_s, {Reads, printScenes}},
            {u"location"_s, editingVerb<setLocation>},
            {u"at-login"_s, {Checks, setAtLogin}}};
}

} // namespace relaydeck
