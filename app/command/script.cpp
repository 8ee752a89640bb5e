#include "app/command/script.h"

#include "app/command/parser.h"
#include "app/command/printer.h"
#include "app/command/whentext.h"
#include "app/core/duration.h"

#include <QRegularExpression>

namespace relaydeck {
namespace {

/// A name may contain a `#`, so every place where a comment could start is tried.
Result<Script::Statement> parseWaitForLine(const TypedLine &line, const Vocabulary &vocabulary)
{
    constexpr qsizetype mostEnds = 32;
    Readings<Script::WaitFor> readings;
    for (const qsizetype end : line.ends.mid(0, mostEnds)) {
        const Result<Script::WaitFor> read =
            Script::parseWaitFor(line.words.first(end).sliced(1), vocabulary);
        readings.addEach(read ? Readings<Script::WaitFor>(*read) : read.error(), std::identity());
    }
    const Result<Script::WaitFor> wait = readings.only(
        [&vocabulary](const Script::WaitFor &one) { return Script::printLine(one, vocabulary); });
    return wait ? Result(Script::Statement(*wait)) : wait.error();
}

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
    if (verb == u"wait-for")
        return parseWaitForLine(line, vocabulary);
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
               || std::holds_alternative<WaitFor>(line.statement)
               || (command && lengthOf(*command));
    });
}

Error Script::errorAt(int lineNumber, const Error &error)
{
    return lineNumber == 0 ? error : error.at(Text::tr("line %1").arg(lineNumber));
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
        const Result<Statement> statement = parseLine(line, vocabulary);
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

Result<Script::Statement> Script::parseLine(const QString &line, const Vocabulary &vocabulary)
{
    const Result<TypedLine> typed = TypedLine::split(line);
    if (typed && typed->ends.first() == 0)
        return Error::badInput(Text::tr("There is no command on this line."));
    return typed ? parseStatement(*typed, vocabulary) : typed.error();
}

Result<Script::WaitFor> Script::parseWaitFor(const QList<Phrase> &words,
                                             const Vocabulary &vocabulary)
{
    static const QRegularExpression timeoutFlag(u"^--timeout(?:[ =]|$)(.*)$"_s,
                                                QRegularExpression::CaseInsensitiveOption);
    const qsizetype flags =
        std::ranges::find_if(words,
                             [](const Phrase &word) { return word.startsUnquotedWith(u"--"); })
        - words.begin();
    const auto flag = timeoutFlag.match(Phrase::join(words.sliced(flags)).text());
    if (flags == 0 || (flags < words.size() && !flag.hasMatch()))
        return Error::badInput(Text::tr("Write it as: wait-for TRIGGER [--timeout DURATION]"));
    const QString text = Phrase::join(words.first(flags)).withQuotes();
    const Result<When> when = parseWhen(text, vocabulary);
    if (!when || !flag.hasMatch())
        return when ? Result(WaitFor{*when, {}, text}) : when.error();
    const Result<Millis> timeout = parsePositiveDuration(flag.captured(1));
    return timeout ? Result(WaitFor{*when, *timeout, text}) : timeout.error();
}

QString Script::waitForLine(const QString &trigger, std::optional<Millis> timeout)
{
    return u"wait-for "_s + trigger
           + (timeout ? u" --timeout "_s + durationWord(*timeout) : QString());
}

QString Script::printLine(const Statement &statement, const Vocabulary &vocabulary)
{
    return std::visit(
        Overloaded{
            [&](const Command &command) { return printCommand(command, vocabulary); },
            [](const Wait &wait) { return QString(u"wait "_s + durationWord(wait.duration)); },
            [&](const WaitFor &wait) {
                return waitForLine(printWhen(wait.when, vocabulary), wait.timeout);
            },
            [](const Repeat &repeat) { return u"repeat %1"_s.arg(repeat.times); },
            [](const End &) { return u"end"_s; }},
        statement);
}

// A name may contain a `#`, so the parser decides where the comment starts.
QString Script::commentOf(const QString &line, const Vocabulary &vocabulary)
{
    static const QRegularExpression start(uR"(\s+#)"_s);
    const Result<Statement> whole = parseLine(line, vocabulary);
    for (const QRegularExpressionMatch &match : start.globalMatch(line)) {
        if (const Result<Statement> part = parseLine(line.left(match.capturedStart()), vocabulary);
            whole && part && *part == *whole)
            return line.mid(match.capturedStart());
    }
    return {};
}

std::pair<int, int> ScriptCursor::round() const
{
    return m_loops.isEmpty() ? std::pair(0, 0)
                             : std::pair(m_loops.first().round, m_loops.first().rounds);
}

void ScriptCursor::advance()
{
    if (const auto *repeat = std::get_if<Script::Repeat>(&line().statement)) {
        m_loops.append({m_place, 1, repeat->times});
    } else if (std::holds_alternative<Script::End>(line().statement)) {
        if (m_loops.last().round++ < m_loops.last().rounds)
            m_place = m_loops.last().start;
        else
            m_loops.removeLast();
    }
    ++m_place;
}

} // namespace relaydeck
