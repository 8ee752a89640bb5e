#include "app/command/script.h"

#include "app/command/parser.h"
#include "app/core/duration.h"

namespace relaydeck {
namespace {

Result<Script::Statement> parseStatement(const TypedLine &line, const Vocabulary &vocabulary)
{
    const QStringList words = textsOf(line.wordsBeforeComment());
    const QString verb = words.first().toLower();
    const QString rest = words.mid(1).join(u' ');
    if (verb == u"wait") {
        const Result<Millis> duration = parseDuration(rest);
        if (!duration)
            return duration.error();
        return Script::Statement(Script::Wait{*duration});
    }
    if (verb == u"repeat") {
        if (rest.toInt() < 1 || rest.toInt() > Script::repeatLimit)
            return Error::badInput(
                Text::tr("\"repeat\" takes a number from 1 to %1.").arg(Script::repeatLimit));
        return Script::Statement(Script::Repeat{rest.toInt()});
    }
    if (verb == u"end" && rest.isEmpty())
        return Script::Statement(Script::End());
    const Result<Command> command = parseCommand(line, vocabulary);
    if (!command)
        return command.error();
    return Script::Statement(*command);
}

} // namespace

double Script::stepCount() const
{
    QList<double> passes{1};
    double count = 0;
    for (const Line &line : lines) {
        count += passes.last();
        if (const auto *repeat = std::get_if<Repeat>(&line.statement))
            passes.append(passes.last() * repeat->times);
        else if (std::holds_alternative<End>(line.statement))
            passes.removeLast();
    }
    return count;
}

bool Script::waits() const
{
    return std::ranges::any_of(lines, [](const Line &line) {
        const auto *command = std::get_if<Command>(&line.statement);
        return std::holds_alternative<Wait>(line.statement)
               || (command && std::holds_alternative<command::Pulse>(*command));
    });
}

Error Script::errorAt(int lineNumber, const Error &error)
{
    return error.at(Text::tr("line %1").arg(lineNumber));
}

Result<Script> Script::parse(const QString &text, const Vocabulary &vocabulary)
{
    Script script;
    QList<int> openRepeats;
    int number = 0;
    for (const QString &line : text.split(u'\n')) {
        ++number;
        if (line.trimmed().isEmpty() || line.trimmed().startsWith(u'#'))
            continue;
        const Result<TypedLine> typed = TypedLine::split(line);
        const Result<Statement> statement =
            typed ? parseStatement(*typed, vocabulary) : typed.error();
        if (!statement)
            return errorAt(number, statement.error());

        if (std::holds_alternative<Repeat>(*statement)) {
            openRepeats.append(number);
            if (openRepeats.size() > nestingLimit)
                return errorAt(
                    number,
                    Error::badInput(
                        Text::tr("Repeats can be nested %1 deep, no more.").arg(nestingLimit)));
        } else if (std::holds_alternative<End>(*statement)) {
            if (openRepeats.isEmpty())
                return errorAt(number,
                               Error::badInput(Text::tr("This \"end\" has no \"repeat\".")));
            openRepeats.removeLast();
        }
        script.lines.append({number, *statement});
    }
    if (!openRepeats.isEmpty())
        return errorAt(openRepeats.last(),
                       Error::badInput(Text::tr("This \"repeat\" has no \"end\".")));
    return script;
}

} // namespace relaydeck
