#include "app/cli/verb.h"

#include "app/backend/jobs/job.h"
#include "app/backend/jobs/json.h"
#include "app/backend/jobs/plaintext.h"
#include "app/boards/portnames.h"
#include "app/core/duration.h"
#include "app/link/ports.h"
#include "app/platform/portaccess.h"

#include <QJsonArray>

namespace relaydeck {
namespace {

constexpr qsizetype manyWords = 20;

/// With what the user should know of it.
struct ParsedEdit {
    Edit edit;
    QString note{};
};

Result<ParsedEdit> addBoard(const VerbContext &context)
{
    const Invocation &invocation = context.invocation;
    if (const Outcome usage = invocation.expect(invocation.config ? 1 : manyWords + 1, manyWords,
                                                {}, u"add NAME --type TYPE --port PORT"_s);
        !usage)
        return usage.error();
    BoardConfig config = *invocation.config;
    config.name = invocation.arguments.join(u' ');
    config.port = stablePortFor(tidyPort(config.port), listPorts());
    const bool assumesOff = config.assumption == Assumption::AllOff;
    if (assumesOff)
        config.assumption = Assumption::Nothing;
    return ParsedEdit{edit::AddBoard{config},
                      assumesOff ? Text::tr("--assume-off holds for one run, so it was not stored.")
                                 : hintForPort(config.port)};
}

Result<ParsedEdit> removeBoard(const VerbContext &context)
{
    const Outcome usage = context.invocation.expect(1, manyWords, {}, u"remove NAME"_s);
    const Result<QString> board =
        usage ? context.backend.workspace().boardNamed(context.invocation.arguments.join(u' '))
              : usage.error();
    return board ? Result(ParsedEdit{edit::RemoveBoard{*board}}) : board.error();
}

Result<ParsedEdit> changePort(const VerbContext &context)
{
    const Workspace &workspace = context.backend.workspace();
    const Outcome usage = context.invocation.expect(1, 1, {}, u"change-port PORT [--board NAME]"_s);
    const Result<QString> board =
        usage ? workspace.vocabulary(context.board).defaultBoard() : usage.error();
    if (!board)
        return board.error();
    const QString &port = context.invocation.arguments.first();
    BoardConfig config = workspace.findBoard(*board)->config;
    config.port = stablePortFor(tidyPort(port), listPorts());
    return ParsedEdit{edit::ChangeBoard{*board, config}, hintForPort(port)};
}

Result<ParsedEdit> renameChannel(const VerbContext &context)
{
    const Invocation &invocation = context.invocation;
    if (const Outcome usage = invocation.expect(
            2, manyWords, {}, u"rename [input|analog-in|analog-out] CHANNEL NAME"_s);
        !usage)
        return usage.error();
    QStringList words = invocation.arguments;
    const ChannelKind kind = takeChannelKind(words, 2);
    // Both the old name and the new one may have several words.
    using Renaming = std::pair<ChannelList, QString>;
    const Vocabulary vocabulary = context.backend.workspace().vocabulary(context.board);
    Readings<Renaming> readings;
    for (qsizetype count = 1; count < words.size(); ++count) {
        readings.addEach(
            readChannels(Phrase::join(phrasesOf(words.first(count))), kind, vocabulary),
            [&](const ChannelList &list) {
                return Renaming(list, words.sliced(count).join(u' '));
            });
    }
    const Result<Renaming> chosen = readings.only([&](const Renaming &renaming) {
        return u"rename %1%2 %3"_s.arg(
            kind == ChannelKind::Relay ? QString() : invocation.arguments.first().toLower() + u' ',
            printChannels(renaming.first, kind, vocabulary, Spelling::Numbers),
            asWord(renaming.second));
    });
    if (!chosen)
        return chosen.error();
    const std::optional<int> index = singleIndexOf(chosen->first);
    if (!index)
        return Error::badInput(Text::tr("Name exactly one channel to rename."));
    return ParsedEdit{
        edit::RenameChannel{chosen->first.first().board, {kind, *index}, chosen->second}};
}

template <edit::Remove::Kind kind>
Result<ParsedEdit> removeItem(const VerbContext &context)
{
    const Invocation &invocation = context.invocation;
    const Outcome usage = invocation.expect(2, manyWords, {}, invocation.verb + u" remove NAME"_s);
    return usage ? Result(ParsedEdit{edit::Remove{kind, invocation.arguments.mid(1).join(u' ')}})
                 : usage.error();
}

Result<ParsedEdit> addInterlock(const VerbContext &context)
{
    const Invocation &invocation = context.invocation;
    const Outcome usage = invocation.expect(
        invocation.arguments.value(0).toLower() == u"add" ? 3 : manyWords + 1, manyWords,
        {u"dead-time"_s},
        u"interlock add NAME RELAYS [--dead-time DURATION], interlock remove NAME, or interlock list"_s);
    const Result<Millis> deadTime =
        usage ? parseDuration(
                    invocation.flags.value(u"dead-time"_s, formatDuration(Interlock().deadTime)))
              : usage.error();
    if (!deadTime)
        return deadTime.error();
    const Vocabulary vocabulary = context.backend.workspace().vocabulary(context.board);
    const Result<ChannelList> relays =
        onlyList(readChannels(Phrase::join(phrasesOf(invocation.arguments.sliced(2))),
                              ChannelKind::Relay, vocabulary),
                 ChannelKind::Relay, vocabulary);
    if (!relays)
        return relays.error();
    return ParsedEdit{edit::Put<Interlock>{
        {}, {invocation.arguments[1], storedTextOf(*relays, vocabulary.catalog), *deadTime}}};
}

Result<ParsedEdit> pauseRules(const VerbContext &context)
{
    const QString action = context.invocation.arguments.join(u' ').toLower();
    if ((action != u"pause" && action != u"resume") || !context.invocation.flags.isEmpty())
        return Error::badInput(Text::tr("Write it as: rules pause, rules resume, or rules list"));
    return ParsedEdit{edit::PauseRules{action == u"pause"}};
}

Outcome checkInWorkspace(const VerbContext &context)
{
    const Backend &backend = context.backend;
    if (backend.status().path.isEmpty()
        || (!context.board.isEmpty() && !backend.workspace().findBoard(context.board)))
        return Error::badInput(Text::tr("That board is not in the workspace: \"add\" it first."));
    return Done();
}

template <Result<ParsedEdit> (*parse)(const VerbContext &)>
Task<Outcome> editWorkspace(VerbContext context)
{
    const Outcome stored = checkInWorkspace(context);
    const Result<ParsedEdit> parsed = stored ? parse(context) : stored.error();
    if (!parsed)
        co_return parsed.error();
    const Reply applying = context.backend.ask(request::ApplyEdit{parsed->edit});
    const Outcome outcome = co_await applying;
    if (outcome) {
        context.output.remark(parsed->note);
        if (context.invocation.json)
            context.output.print(toLine(context.backend.workspace().config().toJson()));
    }
    co_return outcome;
}

QString stateOf(const Rule &rule, const Automation &automation, bool isBroken)
{
    return !rule.enabled            ? u"disabled"_s
           : isBroken               ? u"broken"_s
           : automation.rulesPaused ? u"paused"_s
                                    : u"active"_s;
}

/// Also gives each rule in the JSON its state.
QList<QStringList> ruleRows(const Automation &automation, const QList<Problem> &problems,
                            QJsonObject &json)
{
    QHash<QString, QString> reasons;
    for (const Problem &problem : problems) {
        if (problem.kind == Problem::Kind::Rule)
            reasons.insert(problem.name, problem.message);
    }
    QList<QStringList> rows;
    QJsonArray listed;
    for (const Rule &rule : automation.rules) {
        const QString reason = reasons.value(rule.name);
        const QString state = stateOf(rule, automation, !reason.isEmpty());
        QJsonObject object = json.value(u"rules")[rows.size()].toObject();
        object[u"state"] = state;
        if (!reason.isEmpty())
            object[u"problem"] = reason;
        listed.append(object);
        rows.append(
            {rule.name, state, rule.when, rule.script.trimmed().replace(u'\n', u"; "_s), reason});
    }
    json[u"rules"] = listed;
    return rows;
}

Task<Outcome> printList(VerbContext context)
{
    const Invocation &invocation = context.invocation;
    const bool isBare = invocation.verb == u"list";
    Outcome outcome =
        invocation.expect(0, isBare ? 0 : 1, {}, isBare ? u"list"_s : invocation.verb + u" list"_s);
    if (outcome)
        outcome = checkInWorkspace(context);
    if (!outcome)
        co_return outcome;
    const WorkspaceConfig config = context.backend.workspace().config();
    QJsonObject json = config.toJson();
    QList<QStringList> rows;
    if (invocation.verb == u"rules") {
        const Future<Result<QList<Problem>>> finding = context.backend.ask(request::FindProblems());
        const Result<QList<Problem>> problems = co_await finding;
        if (!problems)
            co_return problems.error();
        rows = ruleRows(config.automation, *problems, json);
    } else if (invocation.verb == u"interlock") {
        for (const Interlock &interlock : config.automation.interlocks)
            rows.append({interlock.name, interlock.relays, formatDuration(interlock.deadTime)});
    } else if (invocation.verb == u"scene") {
        for (const Scene &scene : config.automation.scenes) {
            rows.append(QStringList{scene.name});
            for (const Scene::Part &part : scene.parts)
                rows.last().append(u"%1: %2 %3"_s.arg(part.board, part.on, part.volts).trimmed());
        }
    } else {
        for (const BoardEntry &board : config.boards)
            rows.append({board.config.name, board.config.type, board.config.port,
                         board.config.options.value(addressKey)});
    }
    if (invocation.json || !rows.isEmpty())
        context.output.print(invocation.json ? toLine(json) : tableText(rows));
    co_return Done();
}

} // namespace

std::optional<Verb> findWorkspaceVerb(const Invocation &invocation)
{
    using Kind = edit::Remove::Kind;
    constexpr Verb list{WorkspaceBackend::Use::Reads, printList};
    constexpr auto brief = WorkspaceBackend::Use::Brief;
    static const QMap<QString, Verb> verbs{
        {u"list"_s, list},
        {u"interlock list"_s, list},
        {u"rules list"_s, list},
        {u"scene list"_s, list},
        {u"add"_s, {brief, editWorkspace<addBoard>}},
        {u"remove"_s, {brief, editWorkspace<removeBoard>}},
        {u"change-port"_s, {brief, editWorkspace<changePort>}},
        {u"rename"_s, {brief, editWorkspace<renameChannel>}},
        {u"interlock"_s, {brief, editWorkspace<addInterlock>}},
        {u"interlock remove"_s, {brief, editWorkspace<removeItem<Kind::Interlock>>}},
        {u"scene remove"_s, {brief, editWorkspace<removeItem<Kind::Scene>>}},
        {u"rules"_s, {brief, editWorkspace<pauseRules>}},
    };
    for (const QString &words :
         {invocation.verb + u' ' + invocation.arguments.value(0).toLower(), invocation.verb}) {
        if (const auto found = verbs.constFind(words); found != verbs.cend())
            return *found;
    }
    return std::nullopt;
}

} // namespace relaydeck
