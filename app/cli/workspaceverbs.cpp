#include "app/boards/boardflags.h"
#include "app/cli/boardverbs.h"
#include "app/cli/editing.h"
#include "app/core/duration.h"
#include "app/link/ports.h"

#include <QJsonArray>

namespace relaydeck {
namespace {

Result<ParsedEdit> addBoard(const CommandRun &run)
{
    BoardConfig config = *run.invocation().config;
    config.name = run.name();

    const bool assumesOff = config.assumption == Assumption::AllOff;
    if (assumesOff)
        config.assumption = Assumption::Nothing;
    return ParsedEdit{edit::AddBoard{config},
                      assumesOff ? Text::tr("--assume-off holds for one run, so it was not stored.")
                                 : hintForPort(config.port)};
}

template <typename BoardEdit>
Result<ParsedEdit> editNamedBoard(const CommandRun &run)
{
    const Result<QString> board = run.backend().workspace().boardNamed(run.name());
    return board ? Result(ParsedEdit{BoardEdit{*board}}) : board.error();
}

Result<ParsedEdit> swapPorts(const CommandRun &run)
{
    const Workspace &workspace = run.backend().workspace();
    const Result<QString> one = workspace.boardNamed(run.arguments().constFirst());
    const Result<QString> other = one ? workspace.boardNamed(run.arguments().constLast()) : one;
    return other ? Result(ParsedEdit{edit::SwapPorts{*one, *other}}) : other.error();
}

Result<ParsedEdit> changePort(const CommandRun &run)
{
    const Workspace &workspace = run.backend().workspace();
    const Result<QString> board = run.vocabulary().defaultBoard();
    if (!board)
        return board.error();
    const QString port = run.name();
    BoardConfig config = workspace.findBoard(*board)->config;
    config.port = port;
    return ParsedEdit{edit::ChangeBoard{*board, config}, hintForPort(port)};
}

Result<ParsedEdit> changeOptions(const CommandRun &run)
{
    const Result<QString> board = run.vocabulary().defaultBoard();
    const Result<QMap<QString, QString>> given =
        board ? optionsFromWords(run.arguments()) : board.error();
    if (!given)
        return given.error();
    BoardConfig config = run.backend().workspace().findBoard(*board)->config;
    for (const auto &[key, value] : given->asKeyValueRange()) {
        if (!value.isEmpty() || config.options.remove(key) == 0)
            config.options.insert(key, value);
    }
    return ParsedEdit{edit::ChangeBoard{*board, config}};
}

Result<ParsedEdit> renameChannel(const CommandRun &run)
{
    QStringList words = run.arguments();
    const ChannelKind kind = takeChannelKind(words, 2);
    // Both the old name and the new one may have several words.
    using Renaming = std::pair<ChannelList, QString>;
    const Vocabulary vocabulary = run.vocabulary();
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
            kind == ChannelKind::Relay ? QString() : keyOf(kind) + u' ',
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

template <bool Locked>
Result<ParsedEdit> lockRelays(const CommandRun &run)
{
    const Result<ChannelList> relays =
        channelsIn(run.arguments(), ChannelKind::Relay, run.vocabulary());
    return relays ? Result(ParsedEdit{edit::SetLocked{*relays, Locked}}) : relays.error();
}

// A relay's name may end in what looks like a duration, so every place to split the words is tried.
Result<ParsedEdit> limitRelays(const CommandRun &run)
{
    const QStringList words = run.arguments();
    using Limit = std::pair<ChannelList, std::optional<Millis>>;
    const Vocabulary vocabulary = run.vocabulary();
    Readings<Limit> readings;
    std::optional<Error> badDuration;
    for (qsizetype count = words.size() - 1; count > 0; --count) {
        const QString rest = words.sliced(count).join(u' ');
        const Result<Millis> limit = parsePositiveDuration(rest);
        const Readings<ChannelList> lists = readChannels(
            Phrase::join(phrasesOf(words.first(count))), ChannelKind::Relay, vocabulary);
        if (limit || rest.toLower() == u"none")
            readings.addEach(lists, [&limit](const ChannelList &list) {
                return Limit(list, limit ? std::optional(*limit) : std::nullopt);
            });
        else if (!lists.isEmpty() || (!badDuration && !readings.failure()))
            badDuration = limit.error();
    }
    if (readings.isEmpty() && badDuration && !readings.failure())
        return *badDuration;
    const Result<Limit> chosen = readings.only([&vocabulary](const Limit &limit) {
        return u"limit %1 %2"_s.arg(
            printChannels(limit.first, ChannelKind::Relay, vocabulary, Spelling::Numbers),
            limit.second ? durationWord(*limit.second) : u"none"_s);
    });
    return chosen ? Result(ParsedEdit{edit::SetLimit{chosen->first, chosen->second}})
                  : chosen.error();
}

Result<ParsedEdit> addInterlock(const CommandRun &run)
{
    const Result<Millis> deadTime = parseDuration(
        run.invocation().flags.value(u"dead-time"_s, formatDuration(Interlock().deadTime)));
    if (!deadTime)
        return deadTime.error();
    const Result<ChannelList> relays =
        channelsIn(run.arguments().sliced(1), ChannelKind::Relay, run.vocabulary());
    if (!relays)
        return relays.error();
    return ParsedEdit{edit::Put<Interlock>{
        {},
        {run.arguments().constFirst(), storedTextOf(*relays, run.backend().workspace().catalog()),
         *deadTime}}};
}

Task<Outcome> printBoards(CommandRun *run)
{
    QList<QStringList> rows;
    for (const BoardEntry &board : run->backend().workspace().config().boards)
        rows.append({board.config.name, board.config.type, board.config.port,
                     board.config.options.value(addressKey)});
    co_return printListing(run, rows);
}

Task<Outcome> printInterlocks(CommandRun *run)
{
    QList<QStringList> rows;
    for (const Interlock &interlock : run->backend().workspace().automation().interlocks)
        rows.append({interlock.name, interlock.relays, formatDuration(interlock.deadTime)});
    co_return printListing(run, rows);
}

Task<Outcome> checkWorkspace(CommandRun *run)
{
    const StationStatus status = run->backend().status();
    if (!status.workspaceTrouble.isEmpty())
        co_return Error::badInput(status.workspaceTrouble);
    const Future<Result<QList<Problem>>> finding = run->backend().ask(request::FindProblems());
    const Result<QList<Problem>> problems = co_await finding;
    if (!problems)
        co_return problems.error();
    QStringList lines;
    for (const Problem &problem : *problems)
        lines.append(problem.text());
    if (!lines.isEmpty())
        co_return Error::badInput(lines.join(u'\n'));
    run->report(u"warnings"_s, QJsonArray::fromStringList(status.warnings));
    run->print(Text::tr("The workspace is in order."));
    co_return Done();
}

} // namespace

Verbs workspaceVerbs()
{
    return {
        {u"add NAME --type TYPE --port PORT"_s, Text::tr("add that board"), editing<addBoard>,
         Needs::Records},
        {u"remove NAME"_s, Text::tr("remove a board"), editing<editNamedBoard<edit::RemoveBoard>>},
        {u"list"_s, Text::tr("the boards, with their types and ports; opens none"), printBoards},
        {u"change-port PORT"_s, Text::tr("move a board to another port; its names are kept"),
         editing<changePort>},
        {u"change-option KEY=VALUE..."_s,
         Text::tr("change a board's connection options; KEY= takes one away"),
         editing<changeOptions>},
        {u"swap-ports BOARD BOARD"_s, Text::tr("give each of two boards the other's port"),
         editing<swapPorts>},
        {u"accept-board NAME"_s, Text::tr("take the board that is now on its port for this one"),
         editing<editNamedBoard<edit::AcceptBoard>>},
        {u"rename [input|analog-in|analog-out] CHANNEL NAME"_s,
         Text::tr("name a relay, or another channel"), editing<renameChannel>},
        {u"interlock add NAME RELAYS [--dead-time DURATION]"_s,
         Text::tr("at most one of these relays is on"), editing<addInterlock>},
        {u"interlock remove NAME"_s, Text::tr("remove an interlock"),
         editing<removeItem<ItemKind::Interlock>>},
        {u"interlock list"_s, Text::tr("list the interlocks"), printInterlocks},
        {u"lock RELAYS"_s, Text::tr("no command but all-off switches a locked relay"),
         editing<lockRelays<true>>},
        {u"unlock RELAYS"_s, Text::tr("let commands switch them again"),
         editing<lockRelays<false>>},
        {u"limit RELAYS DURATION|none"_s,
         Text::tr("switch these relays off when they have been on for that long"),
         editing<limitRelays>},
        {u"check"_s, Text::tr("check the workspace and all of its automation; opens no port"),
         checkWorkspace}};
}

} // namespace relaydeck
