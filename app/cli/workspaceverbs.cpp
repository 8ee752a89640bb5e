#include "app/backend/jobs/job.h"
#include "app/cli/editing.h"
#include "app/core/duration.h"
#include "app/link/ports.h"
#include "app/platform/portaccess.h"

namespace relaydeck {
namespace {

Result<ParsedEdit> addBoard(const VerbContext &context)
{
    const Invocation &invocation = context.invocation;
    if (const Outcome usage = invocation.expect(invocation.config ? 1 : manyWords + 1, manyWords,
                                                {}, u"add NAME --type TYPE --port PORT"_s);
        !usage)
        return usage.error();
    BoardConfig config = *invocation.config;
    config.name = invocation.arguments.join(u' ');

    const bool assumesOff = config.assumption == Assumption::AllOff;
    if (assumesOff)
        config.assumption = Assumption::Nothing;
    return ParsedEdit{edit::AddBoard{config},
                      assumesOff ? Text::tr("--assume-off holds for one run, so it was not stored.")
                                 : hintForPort(config.port)};
}

template <typename BoardEdit>
Result<ParsedEdit> editNamedBoard(const VerbContext &context)
{
    const Invocation &invocation = context.invocation;
    const Outcome usage = invocation.expect(1, manyWords, {}, invocation.verb + u" NAME"_s);
    const Result<QString> board =
        usage ? context.backend.workspace().boardNamed(invocation.arguments.join(u' '))
              : usage.error();
    return board ? Result(ParsedEdit{BoardEdit{*board}}) : board.error();
}

Result<ParsedEdit> swapPorts(const VerbContext &context)
{
    const Workspace &workspace = context.backend.workspace();
    const QStringList &names = context.invocation.arguments;
    const Outcome usage = context.invocation.expect(2, 2, {}, u"swap-ports BOARD BOARD"_s);
    const Result<QString> one = usage ? workspace.boardNamed(names.first()) : usage.error();
    const Result<QString> other = one ? workspace.boardNamed(names.last()) : one;
    return other ? Result(ParsedEdit{edit::SwapPorts{*one, *other}}) : other.error();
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
    config.port = port;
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

Result<ChannelList> relaysIn(const QStringList &words, const VerbContext &context)
{
    const Vocabulary vocabulary = context.backend.workspace().vocabulary(context.board);
    return onlyList(readChannels(Phrase::join(phrasesOf(words)), ChannelKind::Relay, vocabulary),
                    ChannelKind::Relay, vocabulary);
}

template <bool Locked>
Result<ParsedEdit> lockRelays(const VerbContext &context)
{
    const Invocation &invocation = context.invocation;
    const Outcome usage = invocation.expect(1, manyWords, {}, invocation.verb + u" RELAYS"_s);
    const Result<ChannelList> relays =
        usage ? relaysIn(invocation.arguments, context) : usage.error();
    return relays ? Result(ParsedEdit{edit::SetLocked{*relays, Locked}}) : relays.error();
}

// A relay's name may end in what looks like a duration, so every place to split the words is tried.
Result<ParsedEdit> limitRelays(const VerbContext &context)
{
    const QStringList &words = context.invocation.arguments;
    if (const Outcome usage = context.invocation.expect(
            2, manyWords, {}, u"limit RELAYS DURATION, or limit RELAYS none"_s);
        !usage)
        return usage.error();
    using Limit = std::pair<ChannelList, std::optional<Millis>>;
    const Vocabulary vocabulary = context.backend.workspace().vocabulary(context.board);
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
    const Result<ChannelList> relays = relaysIn(invocation.arguments.sliced(2), context);
    if (!relays)
        return relays.error();
    return ParsedEdit{edit::Put<Interlock>{
        {},
        {invocation.arguments[1], storedTextOf(*relays, context.backend.workspace().catalog()),
         *deadTime}}};
}

Task<Outcome> printBoards(VerbContext context)
{
    QList<QStringList> rows;
    for (const BoardEntry &board : context.backend.workspace().config().boards)
        rows.append({board.config.name, board.config.type, board.config.port,
                     board.config.options.value(addressKey)});
    return finishedTask(printListing(context, rows));
}

Task<Outcome> printInterlocks(VerbContext context)
{
    QList<QStringList> rows;
    for (const Interlock &interlock : context.backend.workspace().automation().interlocks)
        rows.append({interlock.name, interlock.relays, formatDuration(interlock.deadTime)});
    return finishedTask(printListing(context, rows));
}

} // namespace

Verbs workspaceVerbs()
{
    using enum WorkspaceBackend::Use;
    return {{u"list"_s, {Reads, printBoards}},
            {u"add"_s, editingVerb<addBoard>},
            {u"remove"_s, editingVerb<editNamedBoard<edit::RemoveBoard>>},
            {u"accept-board"_s, editingVerb<editNamedBoard<edit::AcceptBoard>>},
            {u"swap-ports"_s, editingVerb<swapPorts>},
            {u"change-port"_s, editingVerb<changePort>},
            {u"rename"_s, editingVerb<renameChannel>},
            {u"lock"_s, editingVerb<lockRelays<true>>},
            {u"unlock"_s, editingVerb<lockRelays<false>>},
            {u"limit"_s, editingVerb<limitRelays>},
            {u"interlock"_s, editingVerb<addInterlock>},
            {u"interlock remove"_s, editingVerb<removeItem<ItemKind::Interlock>>},
            {u"interlock list"_s, {Reads, printInterlocks}}};
}

} // namespace relaydeck
