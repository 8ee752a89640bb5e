#include "app/backend/jobs/job.h"

#include "app/command/parser.h"
#include "app/command/script.h"

namespace relaydeck {
namespace {

Result<Job> parseWatch(const QStringList &arguments)
{
    job::Watch watch{};
    for (const QString &argument : arguments) {
        if (argument == u"--frames")
            watch.frames = true;
        else if (argument.startsWith(u"--record="))
            watch.capture = argument.section(u'=', 1);
        else
            return Error::badInput(Text::tr("Write it as: watch [--frames] [--record FILE]"));
    }
    return Job(watch);
}

Result<Job> parseGet(QStringList words, const Vocabulary &vocabulary)
{
    const ChannelKind kind = takeChannelKind(words, 1);
    if (words.isEmpty())
        return Error::badInput(Text::tr("Write it as: get [input|analog-in|analog-out] CHANNEL"));
    const Result<ChannelList> list =
        onlyList(readChannels(Phrase::join(phrasesOf(words)), kind, vocabulary), kind, vocabulary);
    if (!list)
        return list.error();
    const std::optional<int> index = singleIndexOf(*list);
    if (!index)
        return Error::badInput(Text::tr("Name exactly one channel."));
    return Job(job::Get{list->first().board, {kind, *index}});
}

Result<Job> parseSaveScene(QStringList words, const Vocabulary &vocabulary)
{
    std::optional<ChannelList> only;
    if (!words.isEmpty() && words.last().startsWith(u"--only=")) {
        const Result<ChannelList> relays = onlyList(
            readChannels(words.takeLast().section(u'=', 1), ChannelKind::Relay, vocabulary),
            ChannelKind::Relay, vocabulary);
        if (!relays)
            return relays.error();
        only = *relays;
    }
    if (std::ranges::any_of(words, [](const QString &word) { return word.startsWith(u"--"); }))
        return Error::badInput(Text::tr("Write it as: scene save NAME [--only RELAYS]"));
    return Job(job::SaveScene{words.join(u' '), only});
}

/// The trigger may be one argument or several.
Result<Script::WaitFor> parseWaitFor(const QStringList &arguments, const Vocabulary &vocabulary)
{
    const Result<TypedLine> line = TypedLine::split(arguments.join(u' '));
    const Result<Script::WaitFor> asLine =
        line ? Script::parseWaitFor(line->words, vocabulary) : line.error();
    const Result<Script::WaitFor> asWords = Script::parseWaitFor(phrasesOf(arguments), vocabulary);
    return asWords ? asWords : asLine;
}

} // namespace

ChannelKind takeChannelKind(QStringList &words, qsizetype wordsAfter)
{
    static const QMap<QString, ChannelKind> kinds{{u"input"_s, ChannelKind::Input},
                                                  {u"analog-in"_s, ChannelKind::AnalogInput},
                                                  {u"analog-out"_s, ChannelKind::AnalogOutput}};
    return words.size() > wordsAfter && kinds.contains(words.first().toLower())
               ? kinds.value(words.takeFirst().toLower())
               : ChannelKind::Relay;
}

Result<Job> parseJob(const JobText &text, const Workspace &workspace, const QString &board)
{
    const Vocabulary vocabulary = workspace.vocabulary(board);
    const QString verb = text.words.value(0).trimmed().toLower();
    const QStringList arguments = text.words.mid(1);
    if (verb == u"watch")
        return parseWatch(arguments);
    if (verb == u"get")
        return parseGet(arguments, vocabulary);
    if (verb == u"serve" || verb == u"diagnose") {
        if (!arguments.isEmpty())
            return Error::badInput(Text::tr("Write it as: %1").arg(verb));
        return verb == u"serve" ? Job(job::Serve()) : Job(job::Diagnose());
    }
    const QString name = arguments.mid(1).join(u' ');
    if (verb == u"scene" && arguments.value(0).toLower() == u"save")
        return parseSaveScene(arguments.mid(1), vocabulary);
    if (verb == u"wait-for") {
        const Result<Script::WaitFor> wait = parseWaitFor(arguments, vocabulary);
        if (!wait)
            return wait.error();
        return Job(job::RunScript{
            {.text = Script::printLine(*wait, vocabulary), .board = board, .isBareLine = true},
            {}});
    }
    if (verb == u"rule") {
        const Result<Rule> rule =
            arguments.value(0).toLower() == u"test"
                ? findNamed(workspace.automation().rules, name)
                : Error::badInput(Text::tr("Write it as: rule add, rule remove, rule enable, rule "
                                           "disable or rule test, with a NAME; or rules list"));
        if (!rule)
            return rule.error();
        return Job(job::RunScript{
            {.text = rule->script, .offWhenStopped = rule->offWhenStopped, .rule = rule->name},
            rule->name});
    }
    if (verb == u"sequence") {
        if (arguments.value(0).toLower() != u"run")
            return Error::badInput(Text::tr("Write it as: sequence run NAME, sequence add NAME "
                                            "FILE, sequence remove NAME, or sequence list"));
        const Result<Sequence> sequence = findNamed(workspace.automation().sequences, name);
        if (!sequence)
            return sequence.error();
        return Job(job::RunScript{
            {sequence->script, board, sequence->name, sequence->offWhenStopped}, sequence->name});
    }
    if (verb == u"run") {
        const bool leavesOn = arguments.value(1) == u"--leave-on";
        if (arguments.size() != (leavesOn ? 2 : 1))
            return Error::badInput(
                Text::tr("Write it as: run FILE [--leave-on], or run - to read standard input."));
        const QString fileName = arguments.first() == u"-" ? QString() : arguments.first();
        return Job(
            job::RunScript{{.text = text.script, .board = board, .leavesOn = leavesOn}, fileName});
    }
    if (!isCommandVerb(verb))
        return Error::badInput(
            Text::tr("There is no command \"%1\": --help lists them.").arg(verb.left(40)));
    const Result<Command> command = parseCommand(text.words, vocabulary);
    return command ? Result(Job(*command)) : command.error();
}

} // namespace relaydeck
