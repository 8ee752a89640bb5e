#include "app/backend/jobs/job.h"

#include "app/command/parser.h"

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

} // namespace

Result<Job> parseJob(const Request &request, const Executor &executor, const Device *board)
{
    const Vocabulary vocabulary = executor.vocabulary(board);
    const QString verb = request.words.value(0).trimmed().toLower();
    const QStringList arguments = request.words.mid(1);
    if (verb == u"watch")
        return parseWatch(arguments);
    if (verb == u"serve" || verb == u"diagnose") {
        if (!arguments.isEmpty())
            return Error::badInput(Text::tr("Write it as: %1").arg(verb));
        return verb == u"serve" ? Job(job::Serve()) : Job(job::Diagnose());
    }
    const QString name = arguments.mid(1).join(u' ');
    if (verb == u"scene" && arguments.value(0).toLower() == u"save") {
        if (std::ranges::any_of(arguments,
                                [](const QString &word) { return word.startsWith(u"--"); }))
            return Error::badInput(Text::tr("Write it as: scene save NAME"));
        return Job(job::SaveScene{name});
    }
    if (verb == u"sequence") {
        if (arguments.value(0).toLower() != u"run")
            return Error::badInput(Text::tr("Write it as: sequence run NAME"));
        const Result<Sequence> sequence = findNamed(executor.automation().sequences, name);
        const Result<Script> script =
            sequence ? Script::parse(sequence->script, vocabulary) : sequence.error();
        return script
                   ? Result(Job(job::RunScript{*script, sequence->name, sequence->offWhenStopped}))
                   : script.error();
    }
    if (verb == u"run") {
        if (arguments.size() != 1)
            return Error::badInput(
                Text::tr("Write it as: run FILE, or run - to read standard input."));
        const QString fileName = arguments.first() == u"-" ? QString() : arguments.first();
        const Result<Script> script = Script::parse(request.script, vocabulary);
        if (!script)
            return script.error().at(fileName);
        return Job(job::RunScript{*script, fileName});
    }
    if (!isCommandVerb(verb))
        return Error::badInput(
            Text::tr("There is no command \"%1\": --help lists them.").arg(verb.left(40)));
    const Result<Command> command = parseCommand(request.words, vocabulary);
    return command ? Result(Job(*command)) : command.error();
}

} // namespace relaydeck
