// The verbs that command boards.

#include "app/cli/boardverbs.h"

#include "app/backend/portholder.h"
#include "app/command/parser.h"
#include "app/command/script.h"
#include "app/core/replies.h"
#include "app/report/json.h"
#include "app/report/plaintext.h"

#include <QJsonArray>

#include <list>

namespace relaydeck {
namespace {

using IfHeld = CommandRun::IfHeld;

constexpr Millis holderTurnStep = 25ms;

void showResult(CommandRun *run, const Command &command, const Done &done)
{
    if (!done.note.isEmpty()) {
        run->remark(done.note);
        run->report(u"note"_s, done.note);
    }
    if (!done.table.isEmpty()) {
        QJsonArray rows;
        for (const QStringList &row : done.table)
            rows.append(QJsonArray::fromStringList(row));
        run->report(u"table"_s, rows);
        run->print(tableText(done.table));
    }
    const Board *board = run->backend().findBoard(boardOf(command));
    if (const auto *read = std::get_if<command::ReadSettings>(&command); read && board) {
        run->report(u"settings"_s, settingsToJson(*board, read->key));
        run->print(settingsText(*board, read->key));
    } else if (const auto *write = std::get_if<command::WriteSettings>(&command); write && board) {
        run->report(u"settings"_s, settingsToJson(*board, write->changes.value(0).first));
        if (board->state().keepsSettings() && board->isGuest())
            run->remark(Text::tr(
                "This board forgets its settings: \"add\" it to the workspace to have them kept."));
    } else if (std::holds_alternative<command::Status>(command)) {
        for (const Board *shown : run->boards()) {
            if (!board || shown == board)
                run->print(statusText(*shown));
        }
    }
}

Task<Result<Command>> prepareCommand(CommandRun *run, Result<Command> command)
{
    if (!command)
        co_return command;
    const request::Prepare wanted{.command = *command};
    const Result<request::Prepare> prepared = co_await run->prepare(wanted, IfHeld::GoThere);
    co_return prepared ? Result(*prepared->command) : prepared.error();
}

Task<Outcome> giveCommand(CommandRun *run)
{
    const Result<Command> typed = parseCommand(run->invocation().words(), run->vocabulary());
    const Result<Command> command = co_await prepareCommand(run, typed);
    if (!command)
        co_return command.error();
    const bool goesOn = outlivesCaller(*command) && !run->interruption().isFinished();
    const Reply performing =
        goesOn ? firstOf(run, run->backend().execute(*command), run->interruption())
               : run->perform(request::Execute{*command});
    const Outcome outcome = co_await performing;
    if (goesOn && !outcome && !run->backend().activities().isEmpty()
        && run->interruption().isFinished())
        co_return withRemark(outcome, Text::tr("It goes on in the station: see \"activities\"."));
    const auto failedAs = [&outcome](Error::Kind kind) {
        return !outcome && outcome.error().kind == kind;
    };
    // A board that refuses one read has still answered the others.
    if (outcome
        || (failedAs(Error::Kind::Rejected) && std::holds_alternative<command::Status>(*command)))
        showResult(run, *command, outcome ? *outcome : Done());
    const bool isHoldsEnd = std::holds_alternative<command::Hold>(*command)
                            && failedAs(Error::Kind::Cancelled) && run->interruption().isFinished();
    co_return reportBoards(run, outcome || isHoldsEnd ? Done() : outcome);
}

Task<Outcome> printValue(CommandRun *run)
{
    QStringList words = run->arguments();
    const ChannelKind kind = takeChannelKind(words, 1);
    const Result<ChannelList> list = channelsIn(words, kind, run->vocabulary());
    if (!list)
        co_return list.error();
    const std::optional<int> index = singleIndexOf(*list);
    if (!index)
        co_return Error::badInput(Text::tr("Name exactly one channel."));
    const Command own = command::Status{list->first().board};
    const Result<Command> status = co_await prepareCommand(run, own);
    if (!status)
        co_return status.error();
    const Reply reading = run->perform(request::Execute{*status});
    Outcome outcome = co_await reading;

    const Board *board = run->backend().findBoard(boardOf(*status));
    ChannelId id{kind, *index};
    if (board && board->state().channel(id).isCounter)
        id.kind = ChannelKind::Frequency;
    const Channel channel = board && outcome ? board->state().channel(id) : Channel();
    if (channel.isKnown() && isMeasured(id.kind)) {
        run->report(u"value"_s, channel.value);
        run->print(numberText(channel.value));
    } else {
        const QString word = channel.isKnown() ? stateKeyOf(channel) : u"unknown"_s;
        run->report(u"value"_s, word);
        run->print(word);
    }
    if (channel.preferences.normallyClosed && channel.isKnown())
        run->remark(
            Text::tr("It is wired normally closed, so its load is %1.").arg(loadKeyOf(channel)));
    if (outcome && !channel.isKnown())
        outcome = Error::unreachable(channel.noValue
                                         ? channel.noValue->text
                                         : Text::tr("The board has not reported that value."));
    co_return reportBoards(run, outcome ? Done() : outcome);
}

Task<Outcome> switchOffAtHolder(CommandRun *run, Preparation::HeldBoard held)
{
    Clock &clock = run->clock();
    const message::Hello hello{.stay = Stay::AllOff, .wantsBoards = false, .needsWorkspace = false};
    const request::Prepare claim{.board = held.board, .claimsPorts = true};
    const Instant latest = clock.now() + WorkspaceSession::allOffPatience;
    while (!run->invocation().computer && clock.now() < latest) {
        WorkspaceSession holder(clock, hello);
        const Result<QString> board = co_await joinAtHolder(&holder, held);
        const Reply switching =
            board ? holder.backend().execute(command::AllOff{*board}) : Reply::ready(board.error());
        const Outcome outcome = co_await switching;
        const Reply leaving = holder.close();
        [[maybe_unused]] const Outcome holdersOwn = co_await leaving;
        if (board || board.error().kind != Error::Kind::Unreachable)
            co_return outcome;

        const Future<Result<Preparation>> claiming = run->backend().ask(claim);
        const Result<Preparation> claimed = co_await claiming;
        if (!claimed || claimed->held.isEmpty())
            break;
        co_await Sleep(clock, holderTurnStep);
    }
    const Reply here = run->backend().execute(command::AllOff{held.board});
    co_return co_await here;
}

// Each board's port may have a different holder, and no holder may hold up the other boards.
Task<Outcome> switchAllOff(CommandRun *run)
{
    Backend &backend = run->backend();
    request::Execute allOff{command::AllOff{run->board()}};
    const request::Prepare claim{.command = allOff.command, .claimsPorts = true};
    const Future<Result<Preparation>> claiming = backend.ask(claim);
    const Result<Preparation> claimed = co_await claiming;
    const QList<Preparation::HeldBoard> elsewhere = claimed ? claimed->held : Preparation().held;
    for (const Preparation::HeldBoard &held : elsewhere)
        allOff.skippedBoards.append(held.board);

    QList<Reply> replies{backend.ask(allOff)};
    if (run->hasFlag(u"pause-rules"_s) && !backend.workspace().automation().rules.isEmpty()) {
        const QList<Reply> pausing{backend.edit(edit::PauseRules()), backend.ask(request::Save())};
        replies.append(transformed(run, allOf(run, pausing), [](const Outcome &paused) {
            return paused ? paused : paused.error().at(Text::tr("The rules may not stay paused"));
        }));
    }
    std::list<Task<Outcome>> atHolders;
    for (const Preparation::HeldBoard &held : elsewhere)
        atHolders.push_back(switchOffAtHolder(run, held));
    for (Task<Outcome> &task : atHolders) {
        const Outcome outcome = co_await std::move(task);
        replies.append(Reply::ready(outcome));
    }
    const Reply whole = allOf(run, replies);
    const Outcome outcome = co_await whole;
    if (outcome && !outcome->note.isEmpty())
        run->report(u"note"_s, outcome->note);
    co_return reportBoards(run, outcome);
}

Task<Outcome> runFile(CommandRun *run)
{
    const QString file = run->name();
    return runScript(run,
                     {.text = run->invocation().script, .leavesOn = run->hasFlag(u"leave-on"_s)},
                     file == u"-" ? QString() : file);
}

// The trigger may be one argument or several.
Task<Outcome> waitForTrigger(CommandRun *run)
{
    const QStringList words = run->invocation().words().mid(1);
    Result<Script::WaitFor> wait = Script::parseWaitFor(phrasesOf(words), run->vocabulary());
    if (!wait) {
        const Result<TypedLine> line = TypedLine::split(words.join(u' '));
        wait = line ? Script::parseWaitFor(line->words, run->vocabulary()) : line.error();
    }
    if (!wait)
        return finishedTask<Outcome>(wait.error());
    return runScript(run, {.text = Script::printLine(*wait, run->vocabulary()), .isBareLine = true},
                     {});
}

} // namespace

Task<Outcome> runScript(CommandRun *run, request::RunScript script, QString title)
{
    const request::Prepare wanted{.script = script.text};
    const IfHeld ifHeld = script.rule || script.sequence ? IfHeld::Refuse : IfHeld::GoThere;
    const Result<request::Prepare> prepared = co_await run->prepare(wanted, ifHeld);
    if (!prepared)
        co_return prepared.error().at(title);
    script.text = *prepared->script;
    if (!script.rule)
        script.board = prepared->board;

    const QObject listener;
    QObject::connect(&run->backend(), &Backend::progressed, &listener,
                     [run](RequestId, const Progress &progress) {
                         if (const auto *line = std::get_if<LineDone>(&progress))
                             showResult(run, line->command, line->done);
                     });
    const Reply running = run->perform(script);
    const Outcome outcome = co_await running;
    co_return reportBoards(run, outcome ? Outcome(Done()) : outcome.error().at(title));
}

ChannelKind takeChannelKind(QStringList &words, qsizetype wordsAfter)
{
    const std::optional<ChannelKind> kind = fromKey<ChannelKind>(words.value(0).toLower());
    if (words.size() <= wordsAfter || kind == ChannelKind::Relay
        || std::ranges::count(terminalKinds, kind) == 0)
        return ChannelKind::Relay;
    words.removeFirst();
    return *kind;
}

Result<ChannelList> channelsIn(const QStringList &words, ChannelKind kind,
                               const Vocabulary &vocabulary)
{
    return onlyList(readChannels(Phrase::join(phrasesOf(words)), kind, vocabulary), kind,
                    vocabulary);
}

Outcome reportBoards(CommandRun *run, const Outcome &outcome)
{
    if (!run->invocation().json)
        return outcome;
    QJsonArray boards;
    for (const Board *board : run->boards())
        boards.append(toJson(*board));
    run->report(u"boards"_s, boards);
    return outcome;
}

Verbs boardVerbs()
{
    Verbs verbs;
    for (const auto &[usage, help] : commandUsages()) {
        if (usage == u"all-off")
            verbs.append({usage + u" [--pause-rules]"_s, help, switchAllOff, Needs::AllOff});
        else
            verbs.append({.usage = usage, .help = help, .run = giveCommand, .isCommand = true});
    }
    return verbs
           + Verbs{
               {u"get [input|analog-in|analog-out] CHANNEL"_s,
                Text::tr("print only on, off or the number; unknown with exit code 3"), printValue},
               {.usage = u"run FILE [--leave-on]"_s,
                .help = Text::tr(
                    "a script: one command a line, with # comments, \"wait DURATION\", wait-for,\n"
                    "and \"repeat N\" ... \"end\"; all is checked before anything switches; if it\n"
                    "is cut short, the offs further down are still sent. FILE may be -"),
                .run = runFile,
                .readsScript = true},
               {u"wait-for TRIGGER [--timeout DURATION]"_s,
                Text::tr(
                    "wait until the trigger is true, if it is not yet; exit code 1 on timeout"),
                waitForTrigger}};
}

} // namespace relaydeck
